namespace PromptGen.Tests.Lsp;

public sealed class LspRenameTests(LspClient client) : IClassFixture<LspClient>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.md", "---\r\nwho(str): N\r\n---\r\n😀 {w‸ho} {who}\r\n")]
    [InlineData("50% é/a.md", "---\nw‸ho(str): N\n---\n{{ who | string.upcase }}")]
    [InlineData("a.prompt", "---\ninput:\n  schema:\n    who: string\n---\n{{#if who}}{{w‸ho}}{{/if}}")]
    [InlineData("a.prompty", "---\ninputs:\n  who:\n    type: string\n---\nuser:\n{{ w‸ho }}")]
    [InlineData("a.liquid", "\uFEFF😀 {{ w‸ho | upcase }}")]
    [InlineData("a.yaml", "name: A\ntemplate: |\n  Hi\n  {{$w‸ho}}\ninput_variables:\n  - name: who\n")]
    public void An_input_is_renamed_in_the_unsaved_text_and_nothing_is_written(string path, string text)
    {
        _folder["prompts/" + path] = "Another text";
        var file = Open(path, text);

        Assert.Equal("who", file.TextIn(file.Ask("prepareRename")));
        Assert.Equal(
            file.Text.Replace("who", "reader"),
            EditorBuffer.Renamed(file.Rename("reader"), file.Uri, file.Text)
        );
        Assert.Equal("Another text", _folder["prompts/" + path]);
    }

    [Fact]
    public void Every_branch_of_a_route_takes_the_new_name()
    {
        _folder["prompts/ask/[tone]/warm/user.md"] = "Dear {who}";
        var reply = Open("ask/[tone]/cold/user.md", "{w‸ho}!").Rename("reader");

        Assert.Equal("Dear {reader}", EditorBuffer.Renamed(reply, UriOf("ask/[tone]/warm/user.md"), "Dear {who}"));
    }

    [Fact]
    public void A_partial_s_includers_keep_their_own_name()
    {
        const string Includer = "{{ who }} {{ include 'sign' }}";
        _folder["prompts/a.md"] = Includer;
        var reply = Open("_sign.md", "{{ w‸ho }}").Rename("reader");

        Assert.Equal(
            "{{ who }} {{ include 'sign' reader: who }}",
            EditorBuffer.Renamed(reply, UriOf("a.md"), Includer)
        );
    }

    [Theory]
    [InlineData("{w‸ho} {what}", "what", "already has an input")]
    [InlineData("{w‸ho}", "two words", "not a new name")]
    [InlineData("H‸i {who}", "reader", "Only an input")]
    [InlineData("{{ w‸ho }} {{ if }}", "reader", "Mend")]
    public void A_rename_that_cannot_be_right_is_refused_with_its_cause(string text, string name, string cause) =>
        Assert.Contains(cause, (string)Open("a.md", text).Rename(name)["error"]["message"]);

    private EditorBuffer Open(string path, string text)
    {
        Directory.CreateDirectory(_folder.At("prompts"));
        return new(client, _folder.At("prompts/" + path), text);
    }

    private string UriOf(string path) => EditorBuffer.UriOf(_folder.At("prompts/" + path));
}
