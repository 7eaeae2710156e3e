using System.Text.Json;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;
using PromptGen.Loading;

namespace PromptGen.Tests.Loading;

public class LoaderTests
{
    [Fact]
    public void A_folder_lists_its_prompts_and_one_bad_file_stops_no_other()
    {
        using var folder = new TempFolder
        {
            ["chat/hello.md"] = "Hi {first_name}",
            ["q/[type]/a/user.md"] = "a",
            ["_part.md"] = "x",
            ["bad.md"] = "{{ if }}",
        };
        var loader = PromptLoader.FromDirectory(folder.Root);

        Assert.Equal(["bad", "chat/hello", "q/user"], loader.Ids);
        Assert.Equal("Hi A", loader.Get("chat/hello", new { FirstName = "A" }).Render());
        Assert.Equal(
            "Hi B",
            loader.Get("chat/hello", new Dictionary<string, string> { ["first_name"] = "B" }).Render()
        );
        Assert.Equal(
            "Hi C",
            PromptLoader
                .FromFile(folder.At("chat/hello.md"))
                .Get("hello", JsonElement.Parse("""{"firstName":"C"}"""))
                .Render()
        );
        Assert.Contains("bad.md(1,", Assert.Single(Assert.Throws<PromptLoadException>(loader.Validate).Errors));
        Assert.EndsWith(
            "Did you mean 'chat/hello'?",
            Assert.Throws<PromptNotFoundException>(() => loader.Get("chat/helo")).Message
        );
    }

    [Fact]
    public void Every_input_problem_is_reported_at_once()
    {
        var loader = PromptLoader.FromText(
            "---\nname: N\nage(int):\ntone(a|b):\ndocs(array): { title: string }\n---\n{name}{age}{tone}{docs}"
        );

        Assert.Equal(
            [
                "input 'name' is required, and 'nmae' was given instead.",
                "input 'age': expected a whole number, found a string.",
                "input 'tone': expected one of 'a', 'b'.",
                "input 'docs[0].title': this required field is missing.",
            ],
            Assert
                .Throws<PromptInputException>(() =>
                    loader.Get(
                        "prompt",
                        new
                        {
                            nmae = "N",
                            age = "old",
                            tone = "c",
                            docs = new[] { new { x = 1 } },
                        }
                    )
                )
                .Problems
        );
    }

    [Fact]
    public void A_named_schema_is_any_unless_it_is_registered()
    {
        const string Text = "---\nc(Shop.Customer):\n---\n{{ c.name }}";
        var options = new PromptLoaderOptions
        {
            Schemas =
            {
                ["Shop.Customer"] = JsonElement.Parse("""{"type":"object","properties":{"id":{"type":"string"}}}"""),
            },
        };

        Assert.Equal("A", PromptLoader.FromText(Text).Get("prompt", new { c = new { Name = "A" } }).Render());
        Assert.Contains(
            "PG0103",
            Assert.Throws<PromptLoadException>(PromptLoader.FromText(Text, options: options).Validate).Message
        );
    }

    [Theory]
    [InlineData("{{ include '../secret' }}", "PG0106")]
    [InlineData("{{ include 'link' }}", "PG0106")]
    [InlineData("{{ object.eval 'x' }}", "PG0006")]
    [InlineData("---\nx(any):\n---\n{{ x.GetType.Assembly }}", "no member 'GetType'")]
    [InlineData("{{ while true }}{{ end }}", "limit")]
    [InlineData("{{ func f(n) }}{{ ret f n }}{{ end }}{{ f 1 }}", "limit")]
    [InlineData("{{ s = 'xx' }}{{ for i in 1..40 }}{{ s = s + s }}{{ end }}", "limit")]
    [InlineData("{{ s = 'x' * 1000000 }}{{ for i in 1..100 }}{{ s }}{{ end }}", "limit")]
    public void A_template_reaches_only_its_inputs_and_stops_at_the_limits(string template, string expected)
    {
        using var folder = new TempFolder { ["secret.md"] = "secret", ["root/p.md"] = template };
        File.CreateSymbolicLink(folder.At("root/_link.md"), folder.At("secret.md"));

        Assert.Contains(
            expected,
            Assert
                .ThrowsAny<PromptException>(() =>
                    PromptLoader.FromDirectory(folder.At("root")).Get("p", new { x = new { a = 1 } }).Render()
                )
                .Message
        );
    }

    [Fact]
    public void Only_the_files_that_a_prompt_needs_are_read()
    {
        var read = new List<string>();
        var files = new PromptFiles(["a/p.md", "a/_q.md", "a/other.md", "_defaults.yaml", "b/_defaults.yaml"], path =>
        {
            read.Add(path);
            return new SourceFile(path, path, path == "a/p.md" ? "{{ include 'q' }}" : "");
        });

        Assert.Empty(
            PromptCompiler.Compile(new PromptUnit(files.FindPrompt("a/p.md"), files), new CompileOptions()).Problems
        );
        Assert.Equal(["a/p.md", "a/_q.md", "_defaults.yaml"], read);
    }

    [Fact]
    public void Every_function_in_the_table_exists_at_run_time()
    {
        var named = KnownDialects.All.SelectMany(dialect => dialect.Functions.All);
        var made = new[] { typeof(RuntimeFunctions), typeof(CommonFunctions), typeof(JinjaFunctions) }
            .SelectMany(type => type.GetFields())
            .Select(one => one.GetValue(null))
            .OfType<FunctionSymbol>();
        var names = named.Concat(made).Where(function => function.Role != FunctionRole.Identity);

        Assert.All(names, function =>
            Assert.NotNull(
                function
                    .RuntimeName.Split('.')
                    .Aggregate((object)Builtins(), (module, name) =>
                        ((IDictionary<string, object>)module).TryGetValue(name, out var found) ? found : null
                    )
            )
        );
    }

    private static object Builtins() =>
        typeof(Prompt).Assembly.GetType("PromptGen.Scripting.ScriptFunctions").GetProperty("Builtins").GetValue(null);
}
