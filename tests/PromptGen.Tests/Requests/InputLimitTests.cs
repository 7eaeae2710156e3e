using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

/// <summary>The rules <c>max_items</c> and <c>max_tokens</c>, with a word as a token, and layered environments.</summary>
public class InputLimitTests
{
    private static readonly Dictionary<string, string> Files = new()
    {
        ["first.md"] = File("x(string[])", "max_items: 3, max_tokens: 4, overflow: drop_first, trim: true"),
        ["last.md"] = File("x(int[])", "max_items: 2, overflow: drop_last"),
        ["records.md"] = File("x(array): { t: string } #", "max_tokens: 3, overflow: drop_last"),
        ["strict.md"] = File("x(string[])", "max_items: 2, max_tokens: 3"),
        ["text.md"] = File("x", "max_tokens: 2, overflow: truncate, trim: true"),
        ["[lang]/en/hi.md"] = File("x", "max_tokens: 1"),
        ["chat.md"] = "---\nx(messages): X\ninput:\n  rules: { x: { max_items: 3, overflow: drop_first } }\n---\n{x}",
        ["head.md"] = "---\nx(messages): X\ninput:\n  rules: { x: { max_tokens: 3, overflow: drop_last } }\n---\n{x}",
        ["old.prompt"] = "---\ninput:\n  rules: { history: { max_items: 1, overflow: drop_first } }\n---\n{{history}}",
        ["env.md"] = "---\nmodel: a\nenvironments:\n  prod: { model: b, temperature: 1 }\n  big: { model: c }\n---\nx",
    };

    private static readonly Build Built = new TestProject(Files).Build();
    private static readonly object Library = Built.Library(new PromptOptions { CountTokens = Words });
    private static readonly PromptLoader Loader = PromptLoader.FromTexts(Files, new() { CountTokens = Words });

    [Theory]
    [InlineData("first", """["a","b","c"," d "]""", """["b","c","d"]""")]
    [InlineData("first", """["a","b c d","e f"]""", """["e f"]""")]
    [InlineData("first", """["a b c d e"]""", "[]")]
    [InlineData("last", "[1,2,3]", "[1,2]")]
    [InlineData("records", """[{"t":"a b"},{"t":"c d"},{"t":"e"}]""", """[{"t":"a b"}]""")]
    [InlineData("strict", """["a b","c"]""", """["a b","c"]""")]
    [InlineData("strict", """["a","b","c"]""", "max_items")]
    [InlineData("strict", """["a b","c d"]""", "max_tokens")]
    [InlineData("text", "\"one two three\"", "\"one two\"")]
    [InlineData("hi", "\"one two\"", "max_tokens")]
    public void Only_what_fits_is_sent(string id, string value, string expected)
    {
        var inputs = $$"""{"x":{{value}}{{(id == "hi" ? ",\"lang\":\"en\"" : "")}}}""";
        Func<Prompt>[] hosts =
        [
            () => Built.Call(id, inputs, Library),
            () => ((IPromptCatalog)Library).GetEntry(id).Create(JsonElement.Parse(inputs)),
            () => Loader.Get(id, JsonElement.Parse(inputs)),
            () => Loader.GetEntry(id).Create(JsonElement.Parse(inputs)),
        ];

        Assert.All(hosts, fill => Assert.Equal(expected, Outcome(fill)));
    }

    [Theory]
    [InlineData("chat", "u c1 r1 a u", "u")]
    [InlineData("chat", "u c1 c2 r1 r2", "")]
    [InlineData("chat", "c1 r1 u c1 r1", "u c1 r1")]
    [InlineData("chat", "u a u a", "u a")]
    [InlineData("head", "u a c1 r1", "u a")]
    [InlineData("head", "u c1 r1 a", "u c1 r1")]
    public void A_tool_call_stays_with_its_result(string id, string history, string kept)
    {
        var messages = history.Split(' ').Select(Message).ToList();
        var compiled = (Prompt)Library.GetType().GetMethod(Compiler.Text.Names.Pascal(id)).Invoke(Library, [messages]);

        Assert.All([compiled, Loader.Get(id, new { x = messages })], prompt =>
            Assert.Equal(kept, string.Join(" ", prompt.ToMessages().Select(message => message.MessageId)))
        );
    }

    [Fact]
    public void Dotprompts_own_history_takes_rules() =>
        Assert.Equal(
            "u",
            Assert
                .Single(Loader.Get("old", new { history = new[] { Message("a"), Message("u") } }).ToMessages())
                .MessageId
        );

    [Fact]
    public void Without_a_counter_even_a_short_value_throws()
    {
        Assert.Contains(
            "CountTokens",
            Assert.Throws<PromptException>(() => Built.Call("text", """{"x":""}""")).Message
        );
        Assert.Contains(
            "CountTokens",
            Assert.Throws<PromptException>(() => PromptLoader.FromTexts(Files).Get("text", new { x = "" })).Message
        );
    }

    [Fact]
    public void A_counter_that_throws_is_not_the_callers_fault()
    {
        var catalog = (IPromptCatalog)
            Built.Library(new PromptOptions { CountTokens = _ => throw new TimeoutException() });

        Assert.Throws<TimeoutException>(() => catalog.GetEntry("text").Create(JsonElement.Parse("""{"x":"a"}""")));
    }

    [Fact]
    public void An_override_can_only_tighten_a_budget()
    {
        object With(string rules)
        {
            using var folder = new TempFolder { ["last.md"] = File("x(int[])", rules) };
            return Built.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(folder.Root) });
        }

        Assert.Equal(
            "[2]",
            Built.Call("last", """{"x":[1,2,3]}""", With("max_items: 1, overflow: drop_first")).Render()
        );
        Assert.Contains("only tighten", Assert.Throws<PromptLoadException>(() => With("max_items: 3")).Message);
    }

    [Theory]
    [InlineData("x", "max_items: 1", "Rules on items apply")]
    [InlineData("x(int)", "max_tokens: 1", "Rules on tokens apply")]
    [InlineData("x(int[])", "max_items: 1, trim: true", "Rules apply to text")]
    [InlineData("x(string[])", "max_items: 1, overflow: truncate", "only whole items")]
    [InlineData("x", "max_tokens: 1, overflow: drop_last", "use truncate")]
    [InlineData("x(string[])", "max_items: 1.5", "a whole number")]
    public void A_rule_that_could_do_nothing_is_a_build_error(string input, string rules, string message)
    {
        var build = new TestProject { ["p.md"] = File(input, rules) }.Build();

        Assert.Contains(message, Assert.Single(build.Errors));
        Assert.Empty(build.CSharpProblems);
    }

    [Theory]
    [InlineData(null, "prod big", "c")]
    [InlineData(null, "big PROD none", "b")]
    [InlineData("prod", "big", "c")]
    public void Environments_are_laid_on_in_order(string first, string names, string model)
    {
        Prompt[] prompts =
        [
            Built.Call(
                "env",
                library: Built.Library(new PromptOptions { Environment = first, Environments = names.Split(' ') })
            ),
            PromptLoader.FromTexts(Files, new() { Environment = first, Environments = names.Split(' ') }).Get("env"),
        ];

        Assert.All(prompts, prompt =>
            Assert.Equal((model, 1f), (prompt.ToChatOptions().ModelId, prompt.ToChatOptions().Temperature))
        );
    }

    [Fact]
    public void The_tool_counts_tokens_layers_environments_and_locks_variants_and_budgets()
    {
        const string Varied =
            "---\nx(string[]): X\ns(a|b): S\ninput:\n  vary: { s: { a: 1, b: 0 } }\n  rules: { x: { max_tokens: 2, overflow: drop_last } }\n---\n{{ s }}{{ x | json }}";
        using var folder = new TempFolder { ["prompts/p.md"] = Varied };

        Assert.Equal(
            """a["one","two"]""",
            WarmTool
                .Render(
                    """{"x":["one","two","three"]}""",
                    "p",
                    "--root",
                    folder.At("prompts"),
                    "--environment",
                    "a",
                    "--environment",
                    "b"
                )
                .Ok()
        );
        Shell.Tool(folder.Root, "lock").Ok();
        folder["prompts/p.md"] = Varied.Replace("b: 0", "b: 1").Replace(", overflow: drop_last", "");
        var diff = Shell.Tool(folder.Root, "diff").Output;

        Assert.Contains("the variants of input 's' changed from (a 1, b 0) to (a 1, b 1)", diff);
        Assert.Contains("input 'x' is now refused past max_tokens: 2", diff);
    }

    private static string File(string input, string rules) =>
        $"---\n{input}: X\ninput:\n  rules: {{ x: {{ {rules} }} }}\n---\n{{{{ x | json }}}}";

    private static int Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length;

    private static string Outcome(Func<Prompt> fill)
    {
        try
        {
            return fill().Render();
        }
        catch (PromptInputException breach)
        {
            return breach.Rule;
        }
    }

    /// <summary>A user's or assistant's word, or the call or result with an id.</summary>
    private static ChatMessage Message(string code)
    {
        var message = code[0] switch
        {
            'c' => new ChatMessage(
                ChatRole.Assistant,
                [new FunctionCallContent(code[1..], "f", new Dictionary<string, object> { ["n"] = 1 })]
            ),
            'r' => new ChatMessage(ChatRole.Tool, [new FunctionResultContent(code[1..], "done")]),
            var who => new ChatMessage(who == 'u' ? ChatRole.User : ChatRole.Assistant, "word"),
        };
        message.MessageId = code;
        return message;
    }
}
