using PromptGen.Loading.Files;

namespace PromptGen.Tests.Loading;

public sealed class LargeFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Renames_deletions_new_folders_and_swapped_links_give_a_sign()
    {
        (_folder["one/in/a.md"], _folder["one/in/.new"], _folder["one/in/..A/b.md"], _folder["two/in/a.md"]) = (
            "a",
            "b",
            "c",
            "d"
        );
        _folder.Link("root", "one");
        Action[] changes =
        [
            () => File.Move(_folder.At("one/in/.new"), _folder.At("one/in/a.md"), overwrite: true),
            () => File.Delete(_folder.At("one/in/a.md")),
            () => Directory.CreateDirectory(_folder.At("one/in/new")),
            () => _folder.Link("one/in/..data", "..A"),
            () =>
            {
                Directory.Delete(_folder.At("root"));
                _folder.Link("root", "two");
            },
        ];

        foreach (var change in changes)
        {
            using var signs = new ChangeSigns([_folder.At("root")], root => new FileSystemWatcher(root));
            Assert.Equal((true, false), (signs.Take(), signs.Take()));
            change();
            Assert.True(SpinWait.SpinUntil(signs.Take, TimeSpan.FromMinutes(1)));
        }
    }

    [Fact]
    public void Every_poll_scans_where_the_system_refuses_a_watcher()
    {
        using var signs = new ChangeSigns([_folder.Root], _ => throw new IOException("The inotify limit is reached."));

        Assert.Equal((true, true), (signs.Take(), signs.Take()));
    }

    [Fact]
    public async Task Changes_that_raise_no_event_are_still_seen()
    {
        for (var file = 0; file < 50; file++)
            _folder[$"root/in/{file}.md"] = "a";
        var elsewhere = Directory.CreateDirectory(_folder.At("elsewhere")).FullName;
        using var calls = new SemaphoreSlim(0);
        using var watcher = new FolderWatcher(
            [_folder.At("root")],
            () => calls.Release(),
            _ => new FileSystemWatcher(elsewhere)
        );

        foreach (var text in new[] { "longer", "longer still" })
        {
            _folder["root/in/0.md"] = text;
            Assert.True(await calls.WaitAsync(TimeSpan.FromMinutes(1)));
        }
    }
}
