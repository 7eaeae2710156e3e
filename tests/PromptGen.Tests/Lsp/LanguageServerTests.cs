#nullable enable
using System.Text.Json.Nodes;

namespace PromptGen.Tests.Lsp;

public sealed class LanguageServerTests(LspClient client) : IClassFixture<LspClient>, IDisposable
{
    private const string Name = "---\nname(str): Who is greeted\n---\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.md", "---\r\nname(str): N\r\n---\r\n{name}\r\n😀 é {nmae}\r\n")]
    [InlineData("50% [c#] é/a.md", Name + "{{ name }} {{ nmae }}")]
    [InlineData("a.prompt", "---\ninput:\n  schema:\n    name: string\n---\n{{name}} {{nmae}}")]
    [InlineData("a.prompty", "---\ninputs:\n  name:\n    type: string\n---\nuser:\n{{ name | nmae }}")]
    [InlineData("a.liquid", "\uFEFF😀 {{ name | nmae }}")]
    [InlineData("a.yaml", "name: A\ntemplate_format: liquid\ntemplate: |\n  Hi\n  {{ name | nmae }}\n")]
    public void A_problem_in_unsaved_text_is_marked_where_it_stands(string path, string text)
    {
        var file = Open(path, text);
        Assert.Contains("nmae", file.Diagnostics().Select(problem => file.TextIn(problem["range"])));

        file.Type(text.Replace("| nmae", "").Replace("nmae", "name"));
        Assert.DoesNotContain(file.Diagnostics(), problem => Text(problem["message"]).Contains("nmae"));
    }

    [Fact]
    public void An_unsaved_partial_changes_its_includers_diagnostics_until_it_is_closed()
    {
        _folder["prompts/_tone.md"] = "Hi {{ name }}";
        _folder["prompts/a.md"] = Name + "{{ include 'tone' }}";
        var partial = Open("_tone.md", "Hi");
        var unused = Assert.Single(client.Diagnostics(UriOf("a.md"), null, found => found.Count > 0));
        Assert.Equal(("PG0102", 2), (Text(unused!["code"]), (int)unused["severity"]!));

        partial.Close();
        Assert.Empty(client.Diagnostics(UriOf("a.md"), null, found => found.Count == 0));
    }

    [Fact]
    public void An_unsaved_test_file_is_held_to_its_unsaved_prompt()
    {
        var prompt = Open("a.md", Name + "{name}");
        var tests = Open("a.test.yaml", "cases:\n  - input: { nmae: Ann }");
        var problem = Assert.Single(tests.Diagnostics());
        Assert.Equal(("PG0401", "nmae"), (Text(problem["code"]), tests.TextIn(problem["range"])));

        prompt.Type("{nmae}");
        Assert.Empty(client.Diagnostics(tests.Uri, 1, found => found.Count == 0));
    }

    [Fact]
    public void A_file_that_another_program_writes_is_seen()
    {
        var file = Open("a.md", "{{ include 'tone' }}");
        Assert.Equal("PG0106", Text(Assert.Single(file.Diagnostics())["code"]));

        _folder["prompts/_tone.md"] = "Hi";
        Assert.Empty(client.Diagnostics(file.Uri, 1, found => found.Count == 0));
    }

    [Fact]
    public void Settings_files_and_clashing_names_are_checked()
    {
        _folder["prompts/a_b.md"] = "One";
        _folder["prompts/a-b.md"] = "Two";
        Assert.NotEmpty(Open("_defaults.yaml", "temperature: [").Diagnostics());
        Assert.Equal("PG0005", Text(Assert.Single(Open("a_b.md", "One").Diagnostics())["code"]));
    }

    [Fact]
    public void Markdown_outside_a_root_is_ignored()
    {
        EditorBuffer[] others = [new(client, _folder.At("docs/a.md"), "{{ if ‸"), Open("README.md", "{{ if ‸")];
        Assert.NotEmpty(Open("a.md", "{{ if ").Diagnostics());
        Assert.All(others, other => Assert.Null(other.Ask("completion")));
        Assert.All(others, other => Assert.False(client.HasHeardOf(other.Uri)));
    }

    [Fact]
    public void Root_and_syntax_can_be_given_and_a_shutdown_ends_well()
    {
        _folder["texts/a.md"] = "";
        using var own = new LspClient(["--root", _folder.At("texts"), "--syntax", "jinja"]);
        var file = new EditorBuffer(own, _folder.At("texts/a.md"), "{% if a %}");
        Assert.Equal("PG0002", Text(Assert.Single(file.Diagnostics())["code"]));
        Assert.NotNull(own.Capabilities["renameProvider"]);

        Assert.Null(own.Ask("shutdown"));
        own.Tell("exit");
        Assert.Equal(0, own.ExitCode());
    }

    [Fact]
    public void It_ends_when_the_editor_is_gone()
    {
        using var own = new LspClient();
        own.HangUp();
        Assert.Equal(1, own.ExitCode());
    }

    [Fact]
    public void Unknown_methods_bad_parameters_and_cancelled_requests_do_no_harm()
    {
        var file = Open("a.md", Name + "{na‸me}");
        client.Tell("workspace/unheardOf", new { });
        client.Tell(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri = "untitled:1",
                    version = 1,
                    text = "{{",
                },
            }
        );
        Assert.Equal(-32601, (int)client.Reply(client.Begin("textDocument/moniker", file.AtCursor))["error"]!["code"]!);
        Assert.NotNull(client.Reply(client.Begin("textDocument/hover", new { position = 3 }))["error"]);

        var id = client.Begin("textDocument/references", file.AtCursor);
        client.Tell("$/cancelRequest", new { id });
        var reply = client.Reply(id);
        Assert.True(reply["result"] is JsonArray || (int?)reply["error"]?["code"] == -32800, reply.ToJsonString());

        var farAway = new { textDocument = new { uri = file.Uri }, position = new { line = 99, character = 99 } };
        Assert.Null(client.Ask("textDocument/hover", farAway));
        Assert.Equal(2, file.List("references").Count);
    }

    [Fact]
    public void Half_a_surrogate_pair_does_not_lose_a_change()
    {
        var file = Open("a.md", "Hi");
        client.SendText(
            $$$"""{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":"{{{file.Uri}}}","version":2},"contentChanges":[{"text":"\"\\\n{{ if \ud83d"}]}}"""
        );
        Assert.NotEmpty(client.Diagnostics(file.Uri, 2, _ => true));
    }

    [Theory]
    [InlineData("a.md", "---\nd(array): {t: string}\n---\nuser:\n# H\n{{ for x in d }}{{ x.t | join \"a\" }}{{ end }}")]
    [InlineData("a.prompt", "{{role \"user\"}}{{#each d as |x|}}{{../y}}{{>p}}{{/each}}")]
    [InlineData("a.yaml", "template_format: liquid\ntemplate: \"{% for x in d %}\\n{{ x.t }}{% endfor %}\"")]
    public void Every_request_is_answered_while_a_file_is_typed(string path, string text)
    {
        var file = Open(path, "");
        for (var length = 0; length <= text.Length; length++)
        {
            file.Type(text[..length] + "‸");
            foreach (var feature in new[] { "completion", "references", "definition", "documentSymbol", "codeAction" })
                Assert.True(file.Ask(feature) is null or JsonArray);
        }

        Assert.NotEmpty(file.List("documentSymbol"));
    }

    [Fact]
    public void Definitions_and_references_cross_includes()
    {
        _folder["prompts/_tone.md"] = "Be kind\nto {{ name }}";
        _folder["prompts/b.md"] = "---\n\nname(str): N\n---\n{{ include 'tone' }}";
        var file = Open("a.md", Name + "{{ na‸me }} {{ include 'tone' }}");
        Assert.Equal(["a.md:1:0"], Places(file, "definition"));
        Assert.Equal(["_tone.md:1:6", "a.md:1:0", "a.md:3:3"], Places(file, "references"));

        file.Type(Name + "{{ name }} {{ include 'to‸ne' }}");
        Assert.Equal(["_tone.md:0:0"], Places(file, "definition"));
        Assert.Equal(["a.md:3:23", "b.md:4:12"], Places(file, "references"));
        Assert.Equal(["a.md:1:0", "b.md:2:0"], Places(Open("_tone.md", "Be kind\nto {{ na‸me }}"), "definition"));
    }

    [Fact]
    public void Hover_gives_the_type_the_description_and_the_tokens()
    {
        var file = Open("a.md", Name + "Hello there{na‸me}");
        var hover = file.Ask("hover")!;
        Assert.Equal("name", file.TextIn(hover["range"]));
        Assert.Equal(
            "```text\n(input) name: string\n```\nWho is greeted\n\nThis prompt: 2 tokens (o200k_base, without values)",
            Text(hover["contents"]!["value"])
        );
    }

    [Fact]
    public void The_outline_has_inputs_messages_headings_and_includes()
    {
        _folder["prompts/_tone.md"] = "Hi";
        var file = Open("a.md", Name + "system:\n# Rules\n{{ include 'tone' }}\nuser:\n{{ name }}");
        Assert.Equal(
            ["name", "system", "Rules", "tone", "user"],
            file.List("documentSymbol").Select(item => Text(item["name"]))
        );
    }

    [Theory]
    [InlineData("Change to 'name'", "{name}\r\n😀 {nm‸ae}", "---\r\nname(str): N\r\n---\r\n{name}\r\n😀 {name}")]
    [InlineData(
        "Declare input 'all'",
        "{{ for a in a‸ll }}{{ a.b }}{{ name }}{{ end }}",
        "---\r\nname(str): N\r\nall(any):\r\n---\r\n{{ for a in all }}{{ a.b }}{{ name }}{{ end }}"
    )]
    [InlineData("Declare input 'city'", "{name} {ci‸ty}", "---\r\nname(str): N\r\ncity(str):\r\n---\r\n{name} {city}")]
    public void A_quick_fix_mends_its_problem(string title, string body, string mended)
    {
        var file = Open("a.md", "---\r\nname(str): N\r\n---\r\n" + body);
        var fix = Assert.Single(file.List("codeAction"), action => Text(action["title"]) == title);
        file.Type(file.With(fix["edit"]!["changes"]![file.Uri]![0]!));
        Assert.Equal(mended, file.Text);
        Assert.Empty(file.Diagnostics());
    }

    private static string Text(JsonNode? node) => node!.GetValue<string>();

    private static IEnumerable<string> Places(EditorBuffer file, string feature) =>
        from place in file.List(feature)
        let start = place["range"]!["start"]!
        select $"{Text(place["uri"]).Split('/')[^1]}:{start["line"]}:{start["character"]}";

    private string UriOf(string path) => EditorBuffer.UriOf(_folder.At("prompts/" + path));

    private EditorBuffer Open(string path, string text) => new(client, _folder.At("prompts/" + path), text);
}
