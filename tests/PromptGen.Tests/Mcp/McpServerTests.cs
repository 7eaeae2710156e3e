using System.Text.Json;

namespace PromptGen.Tests.Mcp;

public sealed class McpServerTests(McpSession server) : IClassFixture<McpSession>
{
    [Theory]
    [InlineData("typed", "text count? loud? size? tags?")]
    [InlineData("ask/user", "level topic depth?")]
    [InlineData("hello/user", "language?")]
    public void Prompts_and_routes_list_their_arguments(string id, string expected)
    {
        var arguments = Listed(id).GetProperty("arguments").EnumerateArray();

        Assert.Equal(
            expected,
            string.Join(' ', arguments.Select(one => one.At("name") + (one.At("required") == "true" ? "" : "?")))
        );
    }

    [Fact]
    public void Descriptions_say_what_to_write()
    {
        var typed = Listed("typed");

        Assert.Equal("Has every kind of input", typed.At("description"));
        Assert.Equal("Any words", typed.At("arguments.0.description"));
        Assert.Equal("How many (int; default: 7)", typed.At("arguments.1.description"));
        Assert.Equal("How big (one of: small, smart, large)", typed.At("arguments.3.description"));
        Assert.Contains("nmae", Listed("broken").At("description"));
    }

    [Theory]
    [InlineData("typed", """{"text": "123"}""", "[123] 8")]
    [InlineData("typed", """{"text": "null", "count": "1", "loud": "false"}""", "[null] 2")]
    [InlineData("typed", """{"text": "é\n\"", "loud": "true", "tags": "[\"a\", \"b\"]"}""", "[é\n\"] 8! #a #b")]
    [InlineData("typed", """{"text": "", "count": "", "loud": "", "size": "", "tags": ""}""", "[] 8")]
    [InlineData("ask/user", """{"level": "basic", "topic": "1.50", "depth": ""}""", "Simply: 1.50")]
    [InlineData("ask/user", """{"level": "expert", "topic": "Tides", "depth": "4"}""", "Tides to 8")]
    [InlineData("hello/user", """{"language": ""}""", "Hello")]
    [InlineData("hello/user", """{"language": "fr"}""", "Salut")]
    public void Texts_are_read_by_the_type_of_their_input(string id, string arguments, string expected) =>
        Assert.Equal(expected, server.Get(id, arguments).At("result.messages.0.content.text"));

    [Fact]
    public void An_input_that_holds_all_others_is_one_JSON_argument()
    {
        var arguments = new Dictionary<string, string> { [Listed("whole").At("arguments.0.name")] = """{"a": 1}""" };

        var answer = server.Get("whole", JsonSerializer.Serialize(arguments));

        Assert.Equal("""{"a":1}""", answer.At("result.messages.0.content.text"));
    }

    [Theory]
    [InlineData("typed", "{}", "'text' is required")]
    [InlineData("typed", """{"text": "a", "count": "many"}""", "input 'count'")]
    [InlineData("typed", """{"text": "a", "cuont": "1"}""", "Did you mean 'count'?")]
    [InlineData("typde", "{}", "Did you mean 'typed'?")]
    [InlineData("ask/user", """{"level": "", "topic": "a"}""", "'level' is required")]
    [InlineData("ask/user", """{"level": "guru", "topic": "a"}""", "basic, expert")]
    [InlineData("ask/user", """{"level": "expert", "topic": "a", "depth": ""}""", "'depth' is required")]
    [InlineData("chat", """{"file": "cat.png"}""", "absolute address")]
    [InlineData("broken", """{"name": "a"}""", "broken.md(4,4)")]
    [InlineData("calls", "{}", "has a tool call")]
    public void An_error_names_its_cause(string id, string arguments, string cause) =>
        Assert.Contains(cause, server.Get(id, arguments).At("error.message"));

    [Fact]
    public void Instructions_never_come_as_the_assistants()
    {
        var result = server
            .Get("chat", """{"history": "[{\"role\": \"system\", \"text\": \"Late.\"}]"}""")
            .GetProperty("result");

        Assert.Equal("user user assistant user user", result.Roles());
        Assert.Equal("Rules.", result.At("messages.0.content.text"));
        Assert.Equal("developer", result.At("messages.1.content._meta.promptgen/role"));
        Assert.Contains("no system role", result.At("description"));
        Assert.Contains("render_prompt", result.At("description"));
    }

    [Theory]
    [InlineData("data:image/png;base64,AQID", "image", "data", "AQID")]
    [InlineData("data:audio/wav;base64,AQID", "audio", "data", "AQID")]
    [InlineData("data:application/pdf;base64,AQID", "resource", "resource.blob", "AQID")]
    [InlineData("https://example.com/cat.png", "resource_link", "uri", "https://example.com/cat.png")]
    public void Media_follows_its_text(string file, string type, string path, string expected)
    {
        var answer = server.Get("chat", JsonSerializer.Serialize(new { file }));

        Assert.Equal(type, answer.At("result.messages.4.content.type"));
        Assert.Equal(expected, answer.At("result.messages.4.content." + path));
    }

    [Theory]
    [InlineData("typed", "size", "SM", """["small","smart"]""")]
    [InlineData("typed", "loud", "", """["true","false"]""")]
    [InlineData("typed", "text", "", "[]")]
    [InlineData("ask/user", "level", "e", """["expert"]""")]
    public void Values_are_completed(string id, string name, string value, string expected)
    {
        var request = new { @ref = new { type = "ref/prompt", name = id }, argument = new { name, value } };

        Assert.Equal(expected, server.Ask("completion/complete", request).At("result.completion.values"));
    }

    [Fact]
    public void Rendering_keeps_roles_settings_tools_and_the_schema()
    {
        var chat = server.Call("render_prompt", """{"id": "chat"}""").GetProperty("structuredContent");
        var calls = server.Call("render_prompt", """{"id": "calls"}""").GetProperty("structuredContent");

        Assert.Equal("system developer assistant user", chat.Roles());
        Assert.Equal(("ollama/small", "0.5"), (chat.At("settings.model"), chat.At("settings.temperature")));
        Assert.Contains("get_time", chat.At("tools.0"));
        Assert.Equal("string", chat.At("outputSchema.properties.answer.type"));
        Assert.Equal("2", calls.At("messages.1.calls.0.arguments.days"));
        Assert.Equal("Yes.", calls.At("messages.2.results.0.text"));
    }

    [Theory]
    [InlineData("render_prompt", "{}", "'id' is required")]
    [InlineData("render_prompt", """{"id": "typed", "text": "a"}""", "no argument 'text'")]
    [InlineData("render_prompt", """{"id": "typed", "inputs": [1]}""", "must be a JSON object")]
    [InlineData("render_prompt", """{"id": "typed", "inputs": {"text": "a", "lodu": true}}""", "Did you mean 'loud'?")]
    [InlineData("describe_prompt", """{"id": "broken"}""", "nmae")]
    [InlineData("describe_prompt", """{"id": "absent"}""", "There is no prompt")]
    public void A_tool_tells_the_model_what_was_wrong(string tool, string arguments, string cause)
    {
        var result = server.Call(tool, arguments);

        Assert.Equal("true", result.At("isError"));
        Assert.Contains(cause, result.At("content.0.text"));
    }

    [Fact]
    public void It_ends_with_its_input_and_prints_nothing_unasked()
    {
        using var folder = new TempFolder();
        var missing = Shell.Tool(folder.Root, "mcp");
        folder["prompts/a.md"] = "A";

        Assert.Equal((2, ""), (missing.Code, missing.Output));
        Assert.Contains("--root", missing.Error);
        Assert.Equal("", Shell.Dotnet(folder.Root, Shell.ToolPath, "mcp").Ok());
    }

    private JsonElement Listed(string id) =>
        server
            .Ask("prompts/list", new { })
            .GetProperty("result")
            .GetProperty("prompts")
            .EnumerateArray()
            .Single(prompt => prompt.At("name") == id);
}
