namespace PromptGen.Tests.Tool;

/// <summary>The commands that write, in a prompt folder with symbolic links.</summary>
public sealed class LinkedFileTests : IDisposable
{
    private readonly TempFolder _folder = new()
    {
        ["shared/x.md"] = "X {who}",
        ["shared/_tone.md"] = "kind",
        ["prompts/team/a.md"] = "A {who}",
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("crew", "../../shared")]
    [InlineData("deep/crew", "../../../shared")]
    [InlineData("team/old", "../../../shared")]
    public void A_folder_takes_its_links_along_and_what_they_lead_to_stays(string newId, string target)
    {
        _folder.Link("prompts/team/common", "../../shared");
        _folder.Link("prompts/team/fixed", _folder.At("shared"));
        _folder.Link("prompts/team/b.md", "a.md");
        _folder.Link("prompts/team/round", ".");
        _folder.Link("prompts/team/gone", "nowhere");
        _folder.Link("prompts/team/loop", "loop");
        _folder["prompts/p.md"] = "{{ include 'team/common/tone' }}";

        Tool("rename", "team", newId).Ok();

        Assert.Equal(
            [
                "prompts/p.md: {{ include 'crew/common/tone' }}",
                "prompts/crew/a.md: A {who}",
                "prompts/crew/b.md -> a.md",
                $"prompts/crew/common -> {target}",
                $"prompts/crew/fixed -> {_folder.At("shared")}",
                "prompts/crew/gone -> nowhere",
                "prompts/crew/loop -> loop",
                "prompts/crew/round -> .",
                "shared/_tone.md: kind",
                "shared/x.md: X {who}",
            ],
            Entries().Select(entry => entry.Replace(newId + "/", "crew/")).ToHashSet()
        );
    }

    [Theory]
    [InlineData("common", "../shared", "common", "sub/ours", "sub/ours -> ../../shared")]
    [InlineData("x.md", "../shared/x.md", "x", "team/y", "team/y.md -> ../../shared/x.md")]
    [InlineData("b.md", "team/a.md", "team/a", "c", "b.md -> c.md")]
    [InlineData("alias", "team", "team", "crew", "alias -> crew")]
    public void A_link_leads_to_the_same_file_whichever_of_them_moves(
        string link,
        string target,
        string id,
        string newId,
        string expected
    )
    {
        _folder.Link("prompts/" + link, target);

        Tool("rename", id, newId).Ok();

        Assert.Equal("prompts/" + expected, Assert.Single(Entries(), entry => entry.Contains(" -> ")));
        Assert.Equal("X {who}", _folder["shared/x.md"]);
        Tool("check").Ok();
    }

    [Theory]
    [InlineData("prompts/common", "../shared", "rename common/x x", "'common' is a link to '../shared'")]
    [InlineData("prompts/common", "../shared", "rename team/a common/a", "'common' is a link to '../shared'")]
    [InlineData("prompts/common", "../shared", "rename team common", "'common' is a link to '../shared'")]
    [InlineData("prompts/alias", "team", "rename team/a b", "also reached through the link 'alias'")]
    [InlineData("prompts/taken", "nowhere", "rename team/a taken/a", "'taken' is a link to 'nowhere'")]
    [InlineData("prompts/chat", "../shared", "init", "chat' is a link")]
    [InlineData("prompts/chat/system.md", "../../shared/x.md", "init --force", "system.md' is a link")]
    [InlineData("prompts.lock.json", "prompts.lock.json", "lock", "round in a circle")]
    [InlineData("prompts.lock.json", "nowhere", "diff", "It is a link to 'nowhere'")]
    public void What_would_reach_through_a_link_is_refused(string link, string target, string command, string reason)
    {
        _folder.Link(link, target);

        AssertRefused(command, reason);
    }

    [Theory]
    [InlineData("rename team/a b")]
    [InlineData("rename-input team/a who boss")]
    public void An_includer_outside_the_root_is_not_edited(string command)
    {
        _folder["shared/x.md"] = "{{ include 'team/a' }}";
        _folder.Link("prompts/x.md", "../shared/x.md");

        AssertRefused(command, "the link 'x.md' leads out of the prompt root");
    }

    [Fact]
    public void A_file_with_two_paths_is_not_edited_to_suit_only_one()
    {
        (_folder["prompts/team/p.md"], _folder["prompts/team/_sign.md"], _folder["prompts/_sign.md"]) = (
            "{{ include 'sign' }}",
            "team",
            "root"
        );
        _folder.Link("prompts/q.md", "team/p.md");

        AssertRefused("rename team/sign other", "'q.md' would include other files");
    }

    [Fact]
    public void A_move_that_breaks_a_link_outside_the_root_is_undone()
    {
        _folder.Link("prompts/common", "../shared");
        _folder.Link("shared/back.md", "../prompts/team/a.md");
        _folder.Link("prompts/team/near.md", "../../shared/x.md");
        _folder["prompts/p.md"] = "{{ include 'team/a' }}";

        AssertRefused("rename team deep/crew", "'common/back.md' is reached through a link");
    }

    [Theory]
    [InlineData("../shared/x.md", "shared/x.md: X {boss}")]
    [InlineData("team/a.md", "prompts/team/a.md: A {boss}")]
    public void An_input_is_renamed_in_the_file_that_a_link_leads_to(string target, string expected)
    {
        _folder.Link("prompts/p.md", target);

        Tool("rename-input", "p", "who", "boss").Ok();

        Assert.Contains(expected, Entries());
        Assert.Contains("prompts/p.md -> " + target, Entries());
    }

    [Fact]
    public void A_root_can_be_a_link()
    {
        _folder.Link("app/prompts", "../prompts");
        _folder["prompts/_defaults.yaml"] = "model: from-the-root";

        Tool("rename", "team/a", "crew/b", "--root", "app/prompts").Ok();

        Assert.Contains("app/prompts -> ../prompts", Entries());
        Assert.Contains("from-the-root", Tool("show", "prompts/crew/b.md", "--root", "app/prompts").Ok());
    }

    [Fact]
    public void A_file_outside_the_root_stands_alone_though_the_root_links_to_it()
    {
        _folder["shared/x.md"] = "{{ include 'tone' }}";
        _folder.Link("prompts/x.md", "../shared/x.md");

        Assert.Equal("kind", Tool("render", "shared/x.md").Ok().TrimEnd());
    }

    [Fact]
    public void A_linked_lock_file_stays_a_link()
    {
        _folder["shared/lock.json"] = "";
        _folder.Link("prompts.lock.json", "shared/lock.json");
        _folder.Link("prompts.lock.json.tmp", "shared/x.md");

        Tool("lock").Ok();

        Assert.Contains("prompts.lock.json -> shared/lock.json", Entries());
        Assert.Contains("team/a", _folder["shared/lock.json"]);
        Assert.Equal("X {who}", _folder["shared/x.md"]);
    }

    private void AssertRefused(string command, string reason)
    {
        var before = Entries();

        var outcome = Tool(command.Split(' '));

        Assert.Equal(1, outcome.Code);
        Assert.Contains(reason, outcome.Error);
        Assert.Equal(before, Entries());
    }

    private HashSet<string> Entries(string folder = "") =>
        [
            .. new DirectoryInfo(_folder.At(folder))
                .EnumerateFileSystemInfos()
                .SelectMany(entry =>
                    entry.LinkTarget is { } target ? [$"{folder}{entry.Name} -> {target}"]
                    : entry is DirectoryInfo
                        ? Entries($"{folder}{entry.Name}/").DefaultIfEmpty($"{folder}{entry.Name}/")
                    : [$"{folder}{entry.Name}: {File.ReadAllText(entry.FullName)}"]
                ),
        ];

    private Outcome Tool(params string[] arguments) => Shell.Tool(_folder.Root, arguments);
}
