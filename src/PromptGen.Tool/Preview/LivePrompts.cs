using PromptGen.Compiler.Diagnostics;
using PromptGen.Loading;
using PromptGen.Loading.Files;
using PromptGen.Tool.Commands;

namespace PromptGen.Tool.Preview;

/// <summary>The prompts at one moment. <paramref name="Replaced"/> completes when there is a newer one.</summary>
internal sealed record PromptSnapshot(PromptLoader Loader, Lazy<List<Problem>> Problems, TaskCompletionSource Replaced);

/// <summary>Follows a prompt folder as its files are saved.</summary>
internal sealed class LivePrompts : IDisposable
{
    private readonly Func<PromptFolder> _open;
    private readonly FolderWatcher _watcher;
    private volatile PromptSnapshot _current;

    public LivePrompts(string root, Func<PromptFolder> open)
    {
        Root = root;
        _open = open;
        _watcher = new FolderWatcher([root], Reload);
        _current = Snapshot(open());
    }

    public string Root { get; }

    public PromptSnapshot Current => _current;

    public void Dispose() => _watcher.Dispose();

    private static PromptSnapshot Snapshot(PromptFolder folder) =>
        new(
            new PromptLoader(folder, null, tracesOrigins: true),
            new(() => folder.Check(Cli.AsBuild).Problems),
            new(TaskCreationOptions.RunContinuationsAsynchronously)
        );

    private void Reload()
    {
        var old = _current;
        try
        {
            _current = Snapshot(_open());
        }
        catch (Exception fault) when (fault is ToolException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(fault.Message);
            _current = Snapshot(PromptFolder.Of(new Dictionary<string, string>()));
        }

        old.Replaced.SetResult();
    }
}
