namespace PromptGen.Tests.Formats;

/// <summary>PG0114: what looks like role lines in a prompt that is one message.</summary>
public class RoleLookalikeTests
{
    [Theory]
    [InlineData("System:\nBe kind.\nUser:\nHi", "System:", "[system]Be kind.[user]Hi")]
    [InlineData("SYSTEM:\r\nBe kind.\r\n\r\nUSER:\r\nHi\r\n", "SYSTEM:", "[system]Be kind.[user]Hi")]
    [InlineData("system: You are kind.\nuser: Hi", "system:", "[system]You are kind.[user]Hi")]
    [InlineData("System: You are kind.\n\nUser: Hi", "System:", "[system]You are kind.[user]Hi")]
    [InlineData("Be kind.\n\nuser:\nHi", "user:", "[system]Be kind.[user]Hi")]
    [InlineData("# Title\nsystem:\nBe kind.\nuser:\nHi", "system:", "[system]# Title\nBe kind.[user]Hi")]
    [InlineData("  system:\nBe kind.\nuser:\nHi", "system:", "[system]Be kind.[user]Hi")]
    [InlineData("# system:\nBe kind.\n# user:\nHi", "# system:", "[system]Be kind.[user]Hi")]
    [InlineData("system:\u00A0\nBe kind.", "system:", "[system]Be kind.")]
    [InlineData("system:\nBe kind.\nuser: Hi", "user:", "[system]Be kind.[user]Hi")]
    [InlineData("system:\nBe kind.\nUser:\nHi", "User:", "[system]Be kind.[user]Hi")]
    [InlineData("System:\n```\nuser:\n```\nUser:\nHi", "System:", "[system]```\nuser:\n```[user]Hi")]
    [InlineData("---\nmodel: m\n---\nSystem: Be kind.\nUser: Hi", "System:", "[system]Be kind.\n[user]Hi", "p.prompt")]
    [InlineData(
        "---\nsyntax: jinja\n---\nsystem:\nBe kind.\nuser:\nHi",
        "system:",
        "[system]Be kind.[user]Hi",
        "p.prompt"
    )]
    [InlineData("system: Be kind.\nuser: Hi", "system:", "[system]Be kind.[user]Hi", "p.prompty")]
    [InlineData("system:\nBe kind.\nuser:\nHi", "system:", "[system]Be kind.[user]Hi", "p/skprompt.txt")]
    public void Role_lines_that_start_nothing_get_a_warning_and_fixes(
        string text,
        string at,
        string conversation,
        string name = "p.md"
    )
    {
        var file = new CheckedFile(text, name);
        var fixes = file.Fixes;

        Assert.Equal($"PG0114 {at}", file.Problems);
        Assert.All(fixes.Values, mended => Assert.Equal("", mended.Problems));
        Assert.Equal(conversation, fixes["Make it a conversation"].Messages());
        Assert.All(fixes.Where(fix => fix.Key.StartsWith("Keep", StringComparison.Ordinal)), fix =>
            Assert.Equal(file.Messages(), fix.Value.Messages())
        );
    }

    [Theory]
    [InlineData("Examples:\nUser: 1 + 1\nAssistant: 2\n\nUser: {question}\nAssistant:")]
    [InlineData("User: {question}\nassistant:")]
    [InlineData("Answer.\nHuman: {question}\n\nAssistant:\n")]
    [InlineData("System: {os}\nDeveloper: Acme Ltd")]
    [InlineData("Facts:\nsystem: Linux\nuser: root")]
    [InlineData("Config:\n  user:\n    name: a")]
    [InlineData("Config:\n```yaml\nuser:\n  name: a\n```")]
    [InlineData("# System\nBe kind.\n# User\nHi")]
    [InlineData("{{ a }}\n{%{\nuser:\n}%}")]
    [InlineData("system:\nExample:\nuser: Hi\nassistant: Hello")]
    [InlineData("system:\nBe kind.\n\\user:\nHi")]
    [InlineData("system:\nBe kind.\nuser:\nUser:\nHi")]
    [InlineData("system:\nBe kind.")]
    [InlineData("Be kind.\n  # User:\nHi", "p.prompty")]
    public void Transcripts_data_and_real_conversations_get_none(string text, string name = "p.md") =>
        Assert.Equal("", new CheckedFile(text, name).Problems);

    [Fact]
    public void A_backslash_that_would_be_sent_is_named()
    {
        var file = new CheckedFile("Quote:\n\\user:\nHi");
        var mended = Assert.Single(file.Fixes.Values);

        Assert.Equal("PG0114 \\user:", file.Problems);
        Assert.Equal(("", "[user]Quote:\nuser:\nHi"), (mended.Problems, mended.Messages()));
    }

    [Fact]
    public void A_partial_is_judged_where_it_is_included()
    {
        var project = new TestProject
        {
            ["_turn.md"] = "Hi\nassistant:\nHello",
            ["p.md"] = "user:\n{{ include 'turn' }}",
        };
        Assert.Empty(project.Build().Problems);

        project["p.md"] = "{{ include 'turn' }}";
        Assert.StartsWith("_turn.md(2,1): PG0114", Assert.Single(project.Build().Problems));
    }
}
