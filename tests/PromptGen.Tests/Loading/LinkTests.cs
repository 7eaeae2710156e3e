using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Loading;

public sealed class LinkTests : IDisposable
{
    private readonly TempFolder _folder = new()
    {
        ["shared/_tone.md"] = "outside",
        ["shared/deep/_x.md"] = "deep",
        ["root/_tone.md"] = "inside",
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("_far.md", "../shared/_tone.md", "p.md", "{{ include 'far' }}")]
    [InlineData("common", "../shared", "p.md", "{{ include 'common/deep/x' }}")]
    [InlineData("a/_tone.md", "../../shared/_tone.md", "a/p.md", "{{ include 'tone' }}")]
    [InlineData("_far.md", "../shared/_tone.md", "p.prompt", "{{#> far}}stand-in{{/far}}")]
    public void An_include_through_a_link_out_of_the_root_names_the_link(
        string link,
        string target,
        string path,
        string text
    )
    {
        _folder.Link("root/" + link, target);
        _folder["root/" + path] = text;

        var error = Assert.Single(Assert.Throws<PromptLoadException>(() => Render(path.Split('.')[0])).Errors);

        Assert.Contains("PG0106", error);
        Assert.Contains(
            $"the link '{link}', which leads out of the prompt root to '{Links.RealPath(_folder.At("shared"))}",
            error
        );
    }

    [Fact]
    public void A_step_up_from_a_linked_folder_starts_at_its_target()
    {
        _folder.Link("root/.deep", "../shared/deep");
        _folder.Link("root/_far.md", ".deep/../_tone.md");
        _folder["root/p.md"] = "{{ include 'far' }}";

        Assert.Contains("the link '_far.md'", Assert.Throws<PromptLoadException>(() => Render("p")).Message);
    }

    [Fact]
    public void Links_that_end_within_the_root_are_followed_and_so_is_a_linked_root()
    {
        _folder.Link("alias", "root");
        _folder.Link("root/_near.md", "../alias/_tone.md");
        _folder.Link("root/round", ".");
        _folder["root/p.md"] = "{{ include 'near' }}";
        var loader = PromptLoader.FromDirectory(_folder.At("alias"));

        Assert.Equal(["p"], loader.Ids);
        Assert.Equal("inside", loader.Get("p").Render());
    }

    [Theory]
    [InlineData("gone.md")]
    [InlineData("_bad.md")]
    [InlineData("_bad.md/_bad.md")]
    public void A_link_to_nothing_or_to_itself_is_named(string target)
    {
        _folder.Link("root/_bad.md", target);
        _folder["root/p.md"] = "{{ include 'bad' }}";

        Assert.Contains($"It is a link to '{target}'.", Assert.Throws<PromptLoadException>(() => Render("p")).Message);
    }

    [Fact]
    public void A_root_can_be_the_root_of_the_file_system() =>
        Assert.Null(
            Links.LeadingOut(
                Path.GetPathRoot(_folder.Root),
                Path.GetRelativePath(Path.GetPathRoot(_folder.Root), _folder.At("root/_tone.md")).Replace('\\', '/')
            )
        );

    [Theory]
    [InlineData(@"D:\", @"D:\_tone.md", true)]
    [InlineData(@"c:\app\prompts", @"C:\App\Prompts\a.md", true)]
    [InlineData(@"\\server\share\", @"\\server\share\a.md", true)]
    [InlineData(@"C:\app\prompts", @"C:\app\prompts2\a.md", false)]
    [InlineData(@"D:\", @"D:\", false)]
    public void Windows_paths_ignore_case_and_can_start_at_a_drive(string folder, string path, bool isBelow) =>
        Assert.Equal(isBelow, PathRules.Windows.IsBelow(folder, path));

    [Fact]
    public void Linux_paths_keep_their_case() =>
        Assert.False(PathRules.Linux.IsBelow("/app/prompts", "/app/Prompts/a.md"));

    private string Render(string id) => PromptLoader.FromDirectory(_folder.At("root")).Get(id).Render();
}
