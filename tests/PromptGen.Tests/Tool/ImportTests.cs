using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Loading;

namespace PromptGen.Tests.Tool;

public class ImportTests
{
    private const string Inputs = """{"a":"A"}""";

    [Theory]
    [InlineData(
        "$system$\n\n  Be %a%.\n\n$user$ \n100% {a} %E2%80%93 $user$\n",
        "[system]Be A.[user]100% {a} %E2%80%93 $user$"
    )]
    [InlineData("---\nmeta: { var_map: { '%b%': B } }\n---\n$user$\n%b%%a%", "[user]BA")]
    [InlineData("---\nmodel: m\n---\n\nuser:\n%a%\n", "[user]user:\nA")]
    [InlineData(
        "$assistant$\n$$reasoning_content$$\nHm.\n\n$$content$$\n%a%\n$user$\n$$a$$ b",
        "[assistant]A[user]$$a$$ b"
    )]
    [InlineData("---\nmeta: { api: completions }\n---\n$user$\nHi", "[user]$user$\nHi")]
    [InlineData("$user$ {array}\n- { type: text, text: \"\\n%a%\\r\\n\" }", "[user]\nA\r\n")]
    [InlineData(
        "$assistant$\nSo.\n$assistant$ {tool}\n- { id: c, function: { name: f, arguments: '{\"x\": \"{a}\"}' } }\n$tool$ {tool_call_id='c'}\n%a%\nresult[id=c]:",
        "[assistant]So.[assistant]<c: f {\"x\":\"{a}\"}>[tool]<c: A\nresult[id=c]:>"
    )]
    public void HandyLLM_files_send_the_same(string text, string expected) =>
        Assert.Equal(expected, Imported.From(text, "p.hprompt").Messages(Inputs));

    [Theory]
    [InlineData("## Developer Message\n  One\n\n### Two {a}\n", "[developer]One\n### Two A")]
    [InlineData("## System Message\n{{{a}}} {{a}}\n```\n{a} {{\n```", "[system]{A} {a}\n```\n{a} {{\n```")]
    [InlineData("## System Message\n{\"k\": {\"j\": 1}}", "[system]{\"k\": {\"j\": 1}}")]
    [InlineData(
        "## System Message\nS\n## Conversation\n**User (Ann):**\nOne\n\n Two\n\n**Assistant:**\n{a}",
        "[system]S[user]One  Two[assistant]A"
    )]
    [InlineData(
        "## System Message\nS\n## Conversation\n| Role | Content |\n|---|---|\n| User | Hi {a} |\n| Assistant | Yes |",
        "[system]S[user]Hi A[assistant]Yes"
    )]
    public void Promptdown_files_send_the_same(string text, string expected) =>
        Assert.Equal(expected, Imported.From("# T\n\n" + text, "p.prompt.md").Messages(Inputs));

    [Theory]
    [InlineData("<system>\n  Be {a}.\n</system>\n<user>{{a}} {1} { a }</user>", "[system]  Be A.[user]{A} {1} { a }")]
    [InlineData("<user>\n \nHi\n  </user><assistant>\n Yes \n</assistant>", "[user] \nHi\n  [assistant]Yes")]
    [InlineData(
        "<assistant>\nWait.\n  <tool name=\"f\" id=\"c\">\n  {\"x\": 1}\n  </tool>\n</assistant>\n<tool name=\"f\" id=\"c\">\n{a}\n</tool>",
        "[assistant]Wait.<c: f {\"x\":1}>[tool]<c: {a}>"
    )]
    [InlineData("<assistant><tool name=\"f\" id=\"c\"></tool></assistant>", "[assistant]<c: f {}>[tool]<c: R>")]
    public void Prompt_parser_files_send_the_same(string text, string expected) =>
        Assert.Equal(expected, Imported.From(text, "p.md").Messages("""{"a":"A","fResult":"R"}"""));

    [Fact]
    public void Any_literal_text_survives()
    {
        string[] scraps =
        [
            "%a%",
            "%a%",
            "{",
            "}",
            "{{",
            "}}",
            "{%{",
            "}%}",
            "{a}",
            "{b}",
            "{{ a }}",
            "{a.b}",
            "{a:N2}",
            "{if a}",
            "{end}",
            "\\",
            "\n",
            " ",
            "\nuser:\n",
            "\n\\user:\n",
            "\nSystem:\n",
            "\ncall[name=f, id=c]:\n",
            "\n---\n",
            "\n```json output\n",
            "- ",
            "~",
            "\"",
            "é👍",
            "{% if x %}",
        ];
        var random = new Random((int)Seeded.Seed);
        for (var i = 0; i < 400; i++)
        {
            var parts = random.GetItems(scraps, random.Next(1, 7));
            var (text, sent) = (
                string.Concat(parts).Trim(),
                string.Concat(parts.Select(part => part == "%a%" ? "A" : part)).Trim()
            );
            var header = i % 3 == 0 ? "---\n---\n" : "$user$\n";
            if (text.Length > 0)
                Assert.Equal("[user]" + sent, Imported.From(header + text, "p.hprompt").Messages(Inputs));
        }
    }

    [Fact]
    public async Task Settings_and_tools_reach_the_service()
    {
        var imported = Imported.From(
            """
            ---
            model: anthropic/large
            temperature: 0.25
            stop: ["a: b", "yes"]
            parallel_tool_calls: no
            tools: [{ type: function, function: { name: f, description: "D, #1", parameters: { type: object, properties: { password: { type: string } } } } }]
            ---
            $user$
            Hi
            """,
            "p.hprompt"
        );

        var sent = await Wire.SentAsync(PromptLoader.FromText(imported.Text, "p.md").Get("p"));

        Assert.Equal(
            ["anthropic/large", "0.25", """["a: b","yes"]""", "false", "D, #1", "string"],
            (
                (string[])
                    [
                        "model",
                        "temperature",
                        "stop",
                        "parallel_tool_calls",
                        "tools.0.function.description",
                        "tools.0.function.parameters.properties.password.type",
                    ]
            ).Select(path => sent.At(path))
        );
    }

    [Theory]
    [InlineData(
        "p.hprompt",
        "---\napi_key: HUSH\napi_base: HUSH\n---\n$user$\nHi",
        "'api_key' belongs to the connection"
    )]
    [InlineData(
        "p.hprompt",
        "---\nendpoints: [{ api_key: HUSH }]\nextra: { access_token: HUSH }\n---\n$user$\nHi",
        "'access_token'"
    )]
    [InlineData(
        "p.hprompt",
        "---\nmeta: { credential_path: HUSH }\n---\n$user$ {api_key='HUSH'}\nHi",
        "'meta.credential_path'"
    )]
    [InlineData("p.hprompt", "api_key: HUSH\n$user$\nHi", "no text before the first role")]
    [InlineData("p.hprompt", "---\napi_key: a: HUSH\n---\n$user$\nHi", "Line 2: This is not valid YAML")]
    [InlineData(
        "p.hprompt",
        "$user$ {array}\n- { type: image_url, image_url: { url: 'https://example.com/a?sig=HUSH' } }",
        "input 'image'"
    )]
    [InlineData(
        "p.md",
        "---\ntools: [{ type: mcp, headers: { a: HUSH } }]\nx: sk-HUSHHUSH\n---\n<user>Hi</user>",
        "no function"
    )]
    public void Keys_are_listed_and_never_written(string name, string text, string listed)
    {
        var imported = Imported.From(text, name);

        Assert.Contains(listed, imported.Notes);
        Assert.DoesNotContain("HUSH", imported.Text + imported.Notes);
    }

    [Theory]
    [InlineData(
        "p.prompt.md",
        "# T\n## System Message\nS\n## Rules\nLost",
        "Line 4: Promptdown does not send this section"
    )]
    [InlineData(
        "p.prompt.md",
        "# T\n## System Message\nS\n## Conversation\n**Tool:**\nLost",
        "Line 5: Promptdown knows only"
    )]
    [InlineData("p.md", "<user>One</user>\n<user>Lost</user>", "Line 2: prompt-parser reads only the first")]
    [InlineData("p.hprompt", "$user$ {name='Lost'}\nHi", "Line 1: A native message has no 'name'")]
    public void What_is_not_sent_is_listed_and_kept_as_a_comment(string name, string text, string listed)
    {
        var imported = Imported.From(text, name);

        Assert.Contains(listed, imported.Notes);
        Assert.Matches("(?m)^#.*Lost", imported.Text);
        Assert.DoesNotContain("Lost", imported.Messages());
    }

    [Theory]
    [InlineData("p.md", "Hello", "It has none of")]
    [InlineData("p.md", "$user$\n<user>Hi</user>", "more than one format")]
    [InlineData("p.md", "<system>Answer the <user>x</user></system>", "sent twice")]
    [InlineData("p.prompt.md", "## System Message\nS\n## Developer Message\nD", "either")]
    [InlineData("p.hprompt", "---\nmodel: m\n$user$\nHi", "never closed")]
    [InlineData("p.hprompt", "$user$\n", "no message")]
    [InlineData("p.hprompt", "$tool$\n24", "tool_call_id")]
    [InlineData("p.hprompt", "$assistant$ {tool}\n- { id: c, function: { name: f } }", "This call has no result")]
    [InlineData("p.hprompt", "---\ntemperature: warm\n---\n$user$\nHi", "must be a number")]
    public void A_file_without_a_native_form_is_refused_with_its_cause(string name, string text, string cause)
    {
        var imported = Imported.From(text, name);

        Assert.Null(imported.Text);
        Assert.Contains(cause, imported.Notes);
    }

    [Fact]
    public void The_command_prints_or_writes_and_never_overwrites()
    {
        using var folder = new TempFolder
        {
            ["old.hprompt"] = "---\nstream: true\n---\n$user$\nHi %name%",
            ["mine.md"] = "Mine",
        };
        Outcome Import(params string[] options) => Shell.Tool(folder.Root, ["import", "old.hprompt", .. options]);

        var printed = Import();
        Import("--out", "prompts/chat/new.md").Ok();

        Assert.EndsWith("---\nuser:\nHi {name}\n", printed.Ok());
        Assert.Contains("old.hprompt: Line 2: 'stream' is left out.", printed.Error);
        Assert.Equal(printed.Ok(), folder["prompts/chat/new.md"]);
        Assert.Equal((1, "Mine"), (Import("--out", "mine.md").Code, folder["mine.md"]));
        Assert.Equal(2, Import("--out", "new.prompt").Code);
    }

    [Theory]
    [InlineData("p.prompt.md", "# T\n\n## System Message\nS", "PG0114 ## System Message")]
    [InlineData(
        "p.md",
        "# T\n## Developer Message\nS\n## Conversation\n\n**User:**\nHi",
        "PG0114 ## Developer Message"
    )]
    [InlineData("p.md", "---\nmodel: m\n---\n<system>S</system>\n<user>\nHi\n</user>\n", "PG0114 <system>")]
    [InlineData("p.md", "# T\n\n## System Message\nS", "")]
    [InlineData("p.md", "<system>S</system>\n<user>Hi</user>\nAnswer.", "")]
    public void The_build_points_an_unconverted_file_to_the_command(string name, string text, string problems) =>
        Assert.Equal(problems, new CheckedFile(text, name).Problems);

    [SharedFact]
    public void No_file_of_the_corpus_is_pointed_to_the_command()
    {
        var files = Repository
            .ReadTree(Corpus.Root)
            .Where(file => new PromptPath(file.Key).Format == NativeFormat.Instance)
            .ToList();

        Assert.NotEmpty(files);
        Assert.All(files, file =>
            Assert.DoesNotContain(
                DocumentReader.Read(new SourceFile(file.Key, file.Key, file.Value), null).Problems,
                problem => problem.Message.Contains("promptgen import")
            )
        );
    }

    [SharedFact]
    public void Every_public_file_converts_and_builds_with_its_messages()
    {
        var originals = Repository
            .ReadTree(Path.Combine(Repository.Shared, "adoption", "import"))
            .Where(file => !Path.GetFileName(file.Key).StartsWith("LICEN", StringComparison.Ordinal))
            .ToDictionary(
                file => Path.GetFileName(file.Key).Split('.')[0],
                file => (Source: file.Value, Native: Imported.From(file.Value, file.Key))
            );
        var build = new TestProject(
            originals.ToDictionary(file => file.Key + ".md", file => file.Value.Native.Text ?? file.Value.Native.Notes)
        ).Build();
        var shapes = new List<string>();

        Assert.All(originals.Values, file => Assert.True(file.Native.Text is not null, file.Native.Notes));
        Assert.Empty(build.Problems);
        foreach (var (id, (source, native)) in originals.OrderBy(file => file.Key, StringComparer.Ordinal))
        {
            // Given its own placeholder as its value, each input leaves the text as the original has it.
            var inputs = PromptLoader
                .FromText(native.Text, "p.md")
                .GetInfo("p")
                .Inputs.ToDictionary(
                    input => input.Name,
                    input => input.Type == "media" ? "http://127.0.0.1/m" : $"%{input.Name}%"
                );
            var messages = build.Call(id, JsonSerializer.Serialize(inputs)).ToMessages();
            var parts = messages.Select(message =>
                $"{message.Role}({string.Join(' ', message.Contents.Select(Shape))})"
            );

            Assert.All(messages, message => Assert.Contains(message.Text, source.ReplaceLineEndings("\n")));
            shapes.Add(
                $"{id}: {string.Join(' ', parts)}; {native.Notes.Split('\n').Count(note => note.StartsWith("Line ", StringComparison.Ordinal))} listed"
            );
        }

        Assert.Equal(
            """
            audio: user(15 Uri); 1 listed
            chat: user(34); 3 listed
            chat_tool: system(28) user(54); 3 listed
            completions: user(18); 3 listed
            extra_properties: user(54); 3 listed
            file: user(32 Uri); 1 listed
            image: user(19 Uri); 1 listed
            magic: system(28) user(63) assistant(44) user(195) assistant(FunctionCall FunctionCall) tool(FunctionResult) tool(FunctionResult); 6 listed
            no_frontmatter: user(22); 0 listed
            reason: user(157); 2 listed
            test: system(28) user(20) assistant(44) user(32) assistant(51) user(60) assistant(166); 0 listed
            """,
            string.Join('\n', shapes)
        );
    }

    private static string Shape(AIContent content) =>
        content is TextContent text ? $"{text.Text.Length}" : content.GetType().Name.Replace("Content", "");
}
