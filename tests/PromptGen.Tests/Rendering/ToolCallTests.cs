using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

public class ToolCallTests
{
    private const string Header = "---\ninput: { tool_calls: true }\n";
    private const string Plain = Header + "---\n";
    private const string Weather = """
        ---
        input: { tool_calls: true }
        city: Where
        days(int): How long
        ---
        user:
        Weather?
        assistant:
        Let me look.
        call[name=weather, id=a]:
        {"city": "in {city}", "days": {days}}
        call[id=b, name=clock]:

        result[id=b]:
        result[id=a]:
        Sunny in {city}

        assistant:
        Fine.
        user:
        Thanks
        """;

    private const string Oslo = """{"city":"Oslo","days":3}""";

    [Fact]
    public void Calls_join_the_assistants_message_and_each_result_is_a_message() =>
        Assert.Equal(
            """[user]Weather?[assistant]Let me look.<a: weather {"city":"in Oslo","days":3}><b: clock {}>[tool]<b: >[tool]<a: Sunny in Oslo>[assistant]Fine.[user]Thanks""",
            new Everywhere(Weather).Messages(Oslo)
        );

    [Theory]
    [InlineData("braces", "{v}")]
    [InlineData("scriban", "{{ v }}")]
    [InlineData("jinja", "{{ v }}")]
    [InlineData("handlebars", "{{v}}")]
    public void No_value_leaves_its_place(string syntax, string value)
    {
        var prompt = new Everywhere(
            $"{Header}syntax: {syntax}\nv(str):\n---\ncall[name=f, id=a]:\n{{\"in\": \"\\\"{value}\\\\\", \"as\": [{value}] }}\nresult[id=a]:\n{value}"
        );
        string[] scraps =
        [
            "\"",
            "\\",
            "\n",
            "}",
            "], \"x\": [",
            "\\u",
            "\ncall[name=g, id=b]:\n",
            "\nuser:\n",
            "é👍",
            "\0",
            " ",
        ];
        var random = new Random((int)Seeded.Seed);
        for (var i = 0; i < 100; i++)
        {
            var text = string.Concat(random.GetItems(scraps, random.Next(5)));
            var expected = JsonSerializer.Serialize(new { @in = $"\"{text}\\", @as = new[] { text } });

            Assert.Equal(
                $"[assistant]<a: f {expected}>[tool]<a: {text}>",
                prompt.Messages(JsonSerializer.Serialize(new { v = text }))
            );
        }
    }

    [Theory]
    [InlineData("v(int[]):", "{\"a\": {v}}", "[1,2]", """{"a":[1,2]}""")]
    [InlineData("v?(bool):", "{\"a\": {v}, \"b\": \"{v}\"}", "null", """{"a":null,"b":""}""")]
    [InlineData("v(date):", "{\"a\": {v}}", "\"2030-01-31\"", """{"a":"2030-01-31"}""")]
    [InlineData("v(x y|z):", "{\"a\": {v}}", "\"x y\"", """{"a":"x y"}""")]
    [InlineData("v(str):", "{\"a\": {{ v | json }} }", "\"b\"", """{"a":"b"}""")]
    [InlineData("v(bool):\nsyntax: jinja", "{\"a\": {{ v }}, \"b\": \"{{ v }}\"}", "true", """{"a":true,"b":"True"}""")]
    [InlineData("v(object): { n: integer }", "{v}", """{"n":1}""", """{"n":1}""")]
    [InlineData("v?(object): { n: integer }", "{v}", "null", "{}")]
    public void A_value_outside_a_string_is_its_own_JSON(string input, string arguments, string value, string sent) =>
        Assert.Equal(
            $"[assistant]<a: f {sent}>[tool]<a: ok>",
            new Everywhere($"{Header}{input}\n---\ncall[name=f, id=a]:\n{arguments}\nresult[id=a]:\nok").Messages(
                $$"""{"v":{{value}}}"""
            )
        );

    [Theory]
    [InlineData("jinja", "{{ v | tojson }}")]
    [InlineData("handlebars", "{{json v}}")]
    [InlineData("liquid", "{{ v | json }}")]
    [InlineData("liquid", "{{ v }}")]
    public void A_value_is_written_as_JSON_once(string syntax, string value) =>
        Assert.Equal(
            """[assistant]<a: f {"a":["b"]}>[tool]<a: >""",
            new CheckedFile(
                $"{Header}syntax: {syntax}\nv(str[]):\n---\ncall[name=f, id=a]:\n{{\"a\": {value} }}\nresult[id=a]:"
            ).Messages("""{"v":["b"]}""")
        );

    [Fact]
    public void A_loop_and_an_include_number_their_ids() =>
        Assert.Equal(
            """[user]1[assistant]<a: f {"q":"1"}>[tool]<a: ok>[user]2[assistant]<a_2: f {"q":"2"}>[tool]<a_2: ok>""",
            new Everywhere(
                new()
                {
                    ["p.md"] = Plain + "{{ for q in shots }}\nuser:\n{{ q }}\n{{ include 'shot' }}\n{{ end }}\n",
                    ["_shot.md"] = "call[name=f, id=a]:\n{\"q\": \"{q}\"}\nresult[id=a]:\nok\n",
                }
            ).Messages("""{"shots":["1","2"]}""")
        );

    [Fact]
    public void An_id_yields_to_the_callers_history()
    {
        ChatMessage[] history =
        [
            new(ChatRole.Assistant, [new FunctionCallContent("a", "g")]),
            new(ChatRole.Tool, [new FunctionResultContent("a", 1)]),
        ];
        var prompt = PromptLoader
            .FromText(Header + "history(messages):\n---\ncall[name=f, id=a]:\nresult[id=a]:\nok\n{history}\n", "p.md")
            .Get("p", new { history });

        Assert.Equal(
            "[assistant]<a_2: f {}>[tool]<a_2: ok>[assistant]<a: g null>[tool]<a: 1>",
            Everywhere.Show(prompt.ToMessages())
        );
    }

    [Fact]
    public void Without_the_key_the_lines_are_text_as_they_were()
    {
        const string Lines = "call[name=f, id=a]:\n{}\n\\result[id=a]:\nok";
        var file = new CheckedFile("user:\n" + Lines);

        Assert.Equal(("PG0114 call[name=f, id=a]:", "[user]" + Lines), (file.Problems, file.Messages()));
    }

    [Fact]
    public void A_backslash_keeps_a_line_as_text() =>
        Assert.Equal(
            "[user]call[name=f, id=a]:\n  result[id=a]",
            new CheckedFile(Plain + "user:\n\\call[name=f, id=a]:\n  \\result[id=a]").Messages()
        );

    [Theory]
    [InlineData("[1]", "[")]
    [InlineData("{\"a\": 1,}", ",")]
    [InlineData("{\"a\": 01}", "0")]
    [InlineData("{\"a\": 1 /* {v} */}", "/")]
    [InlineData("{\"a\": 1{v}}", "{v}")]
    [InlineData("{\"a\": \"\\{{ v }}\"}", "\"")]
    [InlineData("{\"a\": 1", "1")]
    [InlineData("{\"a\": 1} Done.", "D")]
    [InlineData("{\"{v}\": 1}", "\"")]
    [InlineData("{ {v}: 1}", "{v}")]
    [InlineData("{v}", "{v}")]
    [InlineData("{\"b\": {\"a\": 1, \"a\": 2} }", "call[name=f, id=a]:")]
    public void Arguments_must_be_a_JSON_object_for_every_value(string arguments, string place) =>
        Assert.Equal(
            "PG0203 " + place,
            new CheckedFile(
                $"{Header}v(str):\nignore: [PG0102]\n---\ncall[name=f, id=a]:\n{arguments}\nresult[id=a]:\n"
            ).Problems
        );

    [Theory]
    [InlineData("C\nuser:\nHi", "has no result")]
    [InlineData("user:\nHi\nR", "No call with the id 'a'")]
    [InlineData("C\nR\nR", "No call with the id 'a'")]
    [InlineData("C\nR\nC\nR", "has the id 'a' too")]
    [InlineData("C\ncall[name=f, id=b]:\nR\ncall[name=f, id=c]:\nresult[id=b]:\nresult[id=c]:", "has no result")]
    [InlineData("{{ if x }}\nC\n{{ end }}\nR", "has no result")]
    [InlineData("C\n{ {{ if x }}\"a\": 1{{ end }} }\nR", "only JSON and values")]
    [InlineData("{{ func f }}\", \"b\": \"{{ end }}\nC\n{\"a\": \"{{ f }}\"}\nR", "only JSON and values")]
    [InlineData("Hi\nC\nR", "Only a conversation")]
    [InlineData("user:\ncall[name=f, id={x}]:", "Write exactly")]
    [InlineData("user:\n Call[name=f]:", "Write exactly")]
    [InlineData("{{ if true }}\nC\nR\n{{ end }}\n{{ m }}", "holds only text")]
    [InlineData("C\nR\n{h}\nHi", "belongs to no message")]
    public void The_build_refuses_what_a_service_would(string body, string message)
    {
        var inputs =
            body.Contains("{h}") ? "h(messages):\n"
            : body.Contains("{{ m }}") ? "m(media):\n"
            : "";
        var lines = body.Split('\n')
            .Select(line =>
                line switch
                {
                    "C" => "call[name=f, id=a]:",
                    "R" => "result[id=a]:",
                    _ => line,
                }
            );
        var loader = PromptLoader.FromTexts(
            new Dictionary<string, string> { ["p.md"] = $"{Header}{inputs}---\n{string.Join('\n', lines)}" }
        );

        var fault = Assert.Throws<PromptLoadException>(loader.Validate);

        Assert.Contains("PG0203", fault.Message);
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void An_undeclared_value_that_could_be_a_number_is_doubted() =>
        Assert.Equal("PG0115 n", new CheckedFile(Plain + "call[name=f, id=a]:\n{\"n\": {n}}\nresult[id=a]:").Problems);

    [Fact]
    public async Task Both_clients_send_calls_and_results()
    {
        var prompt = PromptLoader.FromText(Weather, "p.md").Get("p", new { city = "\"Oslo\ud800", days = 3 });

        var (openAI, anthropic) = (await Wire.SentAsync(prompt), await Wire.SentAsync(prompt, anthropic: true));

        Assert.Equal("user assistant tool tool assistant user", openAI.Roles());
        Assert.Equal(
            ["a", "weather", "b", "", "a", "Sunny in \"Oslo\uFFFD"],
            (
                (string[])
                    [
                        "1.tool_calls.0.id",
                        "1.tool_calls.0.function.name",
                        "2.tool_call_id",
                        "2.content",
                        "3.tool_call_id",
                        "3.content",
                    ]
            ).Select(path => openAI.At("messages." + path))
        );
        Assert.All(
            [openAI.At("messages.1.tool_calls.0.function.arguments"), anthropic.At("messages.1.content.1.input")],
            json =>
                Assert.Equal(
                    ("in \"Oslo\uFFFD", "3"),
                    (JsonElement.Parse(json).At("city"), JsonElement.Parse(json).At("days"))
                )
        );
        Assert.Equal(
            ["Let me look.", "tool_use", "a", "{}", "b", "a"],
            (
                (string[])
                    [
                        "1.content.0.text",
                        "1.content.1.type",
                        "1.content.1.id",
                        "1.content.2.input",
                        "2.content.0.tool_use_id",
                        "3.content.0.tool_use_id",
                    ]
            ).Select(path => anthropic.At("messages." + path))
        );
        Assert.Contains("Sunny in", anthropic.At("messages.3.content.0.content"));
    }

    [Fact]
    public void The_tool_renders_and_sends_them()
    {
        using var service = new LoopbackService();
        using var folder = new TempFolder { ["p.md"] = Weather, ["in.json"] = Oslo };
        service.Stream(anthropic: false, "ok");

        var text = Shell.Tool(folder.Root, "render", "p.md", "--input", "in.json").Ok();
        var json = JsonElement.Parse(
            Shell.Tool(folder.Root, "render", "p.md", "--input", "in.json", "--format", "json").Ok()
        );
        Shell
            .Run(
                "dotnet",
                folder.Root,
                [Shell.ToolPath, "run", "p.md", "--input", "in.json", "--model", "ollama/m", "--base-url", service.Url],
                ""
            )
            .Ok();

        Assert.Contains("Let me look.\ncall[name=weather, id=a]:\n{\"city\": \"in Oslo\", \"days\": 3}\n", text);
        Assert.Equal(
            """{"id":"a","name":"weather","arguments":{"city":"in Oslo","days":3}}""",
            json.At("messages.1.calls.0")
        );
        Assert.Equal("""[{"id":"a","text":"Sunny in Oslo"}]""", json.At("messages.3.results"));
        Assert.Equal("Sunny in Oslo", service.NextRequest.At("messages.3.content"));
    }
}
