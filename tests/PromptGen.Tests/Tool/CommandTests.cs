using System.Text.Json;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Loading;

namespace PromptGen.Tests.Tool;

public sealed class CommandTests : IDisposable
{
    private readonly TempFolder _folder = new()
    {
        ["prompts/hello.md"] = "---\ndescription: Greets\nname: N\ntimes?(int): T\n---\nHi {name}{times}\n",
        ["prompts/q/[type]/basic/user.md"] = "---\ndescription: D\n---\nuser:\nbasic {name}",
    };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Render_takes_json_variables_files_and_route_values_despite_a_broken_neighbour()
    {
        (_folder["in.json"], _folder["name.txt"], _folder["prompts/bad.md"]) = (
            """{"name":"A","times":1,"extra":0}""",
            "@é\n",
            "{{ if }}"
        );

        Assert.Equal("Hi A2\n", Tool("render", "hello", "--input", "in.json", "--var", "times=2").Ok());
        Assert.Equal("Hi @é\n\n", Tool("render", "prompts/hello.md", "--var-file", "name=name.txt").Ok());
        Assert.True(
            JsonElement.DeepEquals(
                JsonElement.Parse("""{"messages":[{"role":"user","text":"basic 007","media":[]}]}"""),
                JsonElement.Parse(
                    Tool("render", "q/user", "--var", "type=Basic", "--var", "name=007", "--format", "json").Ok()
                )
            )
        );
    }

    [Theory]
    [InlineData("render hello", 1, "input 'name' is required")]
    [InlineData("render hello --var nmae=A", 1, "Did you mean 'name'?")]
    [InlineData("render hello --var name=A --var times=x", 1, "expected a whole number")]
    [InlineData("render helo", 1, "Did you mean 'hello'?")]
    [InlineData("render hello --input prompts/hello.md", 1, "is not valid JSON, at line 1")]
    [InlineData("render hello --format xml", 2, "xml")]
    [InlineData("run hello --var name=A", 2, "names no model")]
    [InlineData("run hello --var name=A --model anthropic/m", 2, "Set ANTHROPIC_API_KEY")]
    [InlineData("check --root nowhere", 2, "There is no folder 'nowhere'")]
    [InlineData("diff", 1, "promptgen lock")]
    public void A_failure_has_its_exit_code_and_says_why_on_standard_error(string line, int code, string message)
    {
        var outcome = Tool(line.Split(' '));

        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Check_prints_what_a_build_would_and_what_it_cannot_see()
    {
        _folder["prompts/typed.md"] = "---\nc(Shop.Customer): C\n---\n{{ c.name }}";
        var (lenient, strict) = (Tool("check"), Tool("check", "--strict"));
        _folder["prompts/hello.md"] = "---\nname: N\n---\nHi {nme}\n";
        var broken = Tool("check");

        Assert.Equal((0, 1, 1), (lenient.Code, strict.Code, broken.Code));
        Assert.Contains("left unchecked, because C# types need the project: input 'c' (Shop.Customer)", lenient.Error);
        Assert.Contains("PG0112", strict.Output);
        Assert.Equal(
            "prompts/hello.md(4,5): error PG0101: 'nme' is not an input of this prompt. Did you mean 'name'?\n    4 | Hi {nme}\n      |     ^^^\n",
            broken.Output.ReplaceLineEndings("\n").Replace('\\', '/')
        );
    }

    [Fact]
    public void Init_writes_examples_that_build_and_never_overwrites()
    {
        Tool("init", "fresh").Ok();
        Tool("check", "--strict", "--root", "fresh").Ok();
        var build = new TestProject(Repository.ReadTree(_folder.At("fresh"))).Build();
        _folder["fresh/chat/system.md"] = "mine";

        Assert.Empty(build.Problems.Concat(build.CSharpProblems));
        Assert.Equal((1, "mine"), (Tool("init", "fresh").Code, _folder["fresh/chat/system.md"]));
        Tool("init", "fresh", "--force").Ok();
        Assert.NotEqual("mine", _folder["fresh/chat/system.md"]);
    }

    [Fact]
    public void List_and_show_give_signatures_and_tokens()
    {
        var shown = JsonElement.Parse(Tool("show", "hello", "--format", "json").Ok());

        Assert.Equal(
            "ID      TOKENS  C#\nhello        2  prompts.Hello(string name, int? times = null)\nq/user       3  prompts.Q.User(QType type, string name)\n",
            Tool("list").Ok()
        );
        Assert.Equal(
            ("Greets", 2, "o200k_base"),
            (
                shown.GetProperty("description").GetString(),
                shown.GetProperty("tokens").GetInt32(),
                shown.GetProperty("encoding").GetString()
            )
        );
    }

    [Fact]
    public void The_input_that_holds_all_others_can_be_given_by_its_name()
    {
        using var folder = new TempFolder { ["p.prompt"] = "{{json this}}" };

        Assert.Equal(
            """{"a":1}""",
            WarmTool.Render("{}", "p", "--root", folder.Root, "--var", """input={"a":1}""").Ok()
        );
    }

    [Theory]
    [InlineData("QuickStart")]
    [InlineData("Agents")]
    [InlineData("SupportTriage")]
    [InlineData("NativeAot")]
    public void Generated_code_the_loader_and_the_tool_agree_on_every_sample_prompt(string sample)
    {
        const string Inputs =
            """{"role":"R","personality":"P","language":"L","code":"C","focus_areas":["a"],"tone":"blunt","type":"advanced","name":"N","context":"X"}""";
        var root = Repository.At($"samples/{sample}/prompts");
        var files = Repository.ReadTree(root);
        var build = new TestProject(files)
        {
            Code =
                "#pragma warning disable\nusing System.Collections.Generic;\n"
                + File.ReadAllText(Repository.At("samples/NativeAot/Order.cs")),
        }.Build();
        var loader = PromptLoader.FromDirectory(root);

        Assert.NotEmpty(loader.Ids);
        foreach (var id in loader.Ids)
        {
            var inputs =
                files.TryGetValue(id + ".md", out var text)
                && ParsedPrompt.Parse(new SourceFile("p.md", "p.md", text)).Document.Sample
                    is { Entries.Count: > 0 } given
                    ? given.ToString()
                    : Inputs;
            var expected = Everywhere.Show(build.Call(id, inputs).ToMessages());
            var printed = JsonElement.Parse(WarmTool.Render(inputs, id, "--root", root, "--format", "json").Ok());

            Assert.Equal(
                Everywhere.Dump(build.Call(id, inputs).ToMessages()),
                Everywhere.Dump(loader.Get(id, JsonElement.Parse(inputs)).ToMessages())
            );
            Assert.Equal(
                expected,
                string.Concat(
                    printed
                        .GetProperty("messages")
                        .EnumerateArray()
                        .Select(message => $"[{message.GetProperty("role")}]{message.GetProperty("text")}")
                )
            );
        }
    }

    private Outcome Tool(params string[] arguments) => Shell.Tool(_folder.Root, arguments);
}
