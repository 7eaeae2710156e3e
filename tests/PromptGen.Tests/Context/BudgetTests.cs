using System.Diagnostics;
using System.Text.Json;
using CsCheck;
using Microsoft.Extensions.AI;
using PromptGen.Loading;
using PromptGen.Tests.Providers;

namespace PromptGen.Tests.Context;

/// <summary>The budget of a whole request. A character is a token, and each message has four more.</summary>
public class BudgetTests
{
    private const string Agent = """
        ---
        syntax: scriban
        docs(str[]): D
        history(messages): H
        note: N
        input:
          budget:
            max_tokens: 60
            shrink: [{ input: docs, keep: 2 }, history, docs, { input: note, keep: 5 }]
        ---
        system:
        S{{ note }}

        {{ history }}

        user:
        U{{ docs | array.join }}
        """;

    private static readonly Lazy<Hosts> Agents = new(() => new Hosts(Agent));

    [Theory]
    [InlineData("x", "x", "\"abcdefgh\"", "abcdef 10/10 x=2")]
    [InlineData("x", "{ input: x, drop: first }", "\"abcdefgh\"", "cdefgh 10/10 x=2")]
    [InlineData("x", "x", "\"abcde😀\"", "abcde 9/10 x=2")]
    [InlineData("x", "{ input: x, drop: first }", "\"😀abcde\"", "abcde 9/10 x=2")]
    [InlineData("x", "{ input: x, keep: 7 }", "\"abcdefgh\"", "refused: budget")]
    [InlineData("x", "x", "\"abc\"", "abc 7/10 x=0")]
    [InlineData("x(int[])", "x", "[1,2,3,4]", "[1,2] 9/10 x=2")]
    [InlineData("x(int[])", "{ input: x, drop: first }", "[1,2,3,4]", "[3,4] 9/10 x=2")]
    [InlineData("x(int[])", "{ input: x, keep: 3 }", "[1,2,3,4]", "refused: budget")]
    [InlineData("x?(int[])", "x", "null", " 4/10 x=0")]
    [InlineData("x", "", "\"abcdefg\"", "refused: budget")]
    public void A_step_drops_from_its_end(string input, string step, string value, string outcome)
    {
        var hosts = new Hosts($"---\n{input}: X\ninput:\n  budget: {{ max_tokens: 10, shrink: [{step}] }}\n---\n{{x}}");

        Assert.Equal(
            outcome,
            hosts.Agreed(new { x = JsonElement.Parse(value) }, prompt =>
                $"{prompt.Render()} {Describe(prompt.GetBudget())}"
            )
        );
    }

    [Fact]
    public void A_text_keeps_all_of_its_last_token() =>
        Assert.Equal(
            "250 |a",
            new Hosts(
                "---\nx: X\ny(str[]): Y\ninput:\n  budget: { max_tokens: 6, shrink: [{ input: x, keep: 1 }, y] }\n---\n{{ x }}|{{ y | array.join ' ' }}",
                countTokens: text => text.Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries).Length
            ).Render(new { x = "250 euros", y = new[] { "a", "b" } })
        );

    [Theory]
    [InlineData("{{ for d in x }}{{ d }}{{ else }}Nothing was found.{{ end }}{{ y }}", "12yyyy")]
    [InlineData("{{ x[0] }}{{ x | array.join }}{{ y }}", "11yyyy")]
    [InlineData("{{ if y == '' }}{{ x }}{{ end }}{{ y }}{{ y }}", "yyyyyy")]
    public void An_input_is_not_emptied_where_that_does_not_help(string body, string sent) =>
        Assert.Equal(
            sent,
            new Hosts(
                $"---\nsyntax: scriban\nx(int[]): X\ny: Y\ninput:\n  budget: {{ max_tokens: 10, shrink: [x, y] }}\n---\n{body}"
            ).Render(new { x = new[] { 1, 2, 3 }, y = "yyyy" })
        );

    [Fact]
    public void The_request_fits_or_throws_and_no_step_gives_up_more_than_it_must()
    {
        var words = Gen.Int[1, 9].Select(length => new string('x', length));
        var turns = Seeded.Pick("u a", "u c r a", "u").Array[0, 4];

        Seeded.Check(Gen.Select(words.Array[0, 8], turns, Gen.Int[0, 70]), 300, given =>
        {
            var (docs, history, note) = (given.Item1, given.Item2.Select(Turn).ToArray(), new string('n', given.Item3));
            int Size(int kept, int lastTurns, int letters) =>
                10
                + letters
                + docs.Take(kept).Sum(doc => doc.Length)
                + history.TakeLast(lastTurns).Sum(turn => turn.Sum(SizeOf));

            // Every state that the steps can come to, in their order.
            var fewest = Math.Min(2, docs.Length);
            var states = Down(docs.Length, fewest)
                .Select(kept => (kept, turns: history.Length, letters: note.Length))
                .Concat(Down(history.Length, 0).Select(turns => (kept: fewest, turns, letters: note.Length)))
                .Concat(Down(fewest, 0).Select(kept => (kept, turns: 0, letters: note.Length)))
                .Concat(Down(note.Length, Math.Min(5, note.Length)).Select(letters => (kept: 0, turns: 0, letters)));
            var best = states.First(state => Size(state.kept, state.turns, state.letters) <= 60);

            var library = Agents.Value.Direct.Library(new PromptOptions { CountTokens = text => text.Length });
            var all = history.SelectMany(turn => turn).ToList();
            var prompt = (Prompt)library.GetType().GetMethod("P").Invoke(library, [docs, all, note]);

            Assert.Equal(
                $"{Size(best.kept, best.turns, best.letters)}/60 docs={docs.Length - best.kept} history={history.Length - best.turns} note={note.Length - best.letters}",
                Describe(prompt.GetBudget())
            );
            Assert.Equal(
                history.TakeLast(best.turns).SelectMany(turn => turn),
                prompt.ToMessages().Skip(1).SkipLast(1)
            );
            Assert.Equal(
                docs.Take(best.kept),
                (IEnumerable<string>)prompt.GetType().GetProperty("Docs").GetValue(prompt)
            );
            Assert.Equal(prompt.GetBudget().Tokens, prompt.ToMessages().Sum(SizeOf));
        });
    }

    [Theory]
    [InlineData(1000, 12)]
    [InlineData(3, 1)]
    public async Task Fitting_takes_few_renders_and_the_call_takes_none(int documents, int mostRenders)
    {
        var build = new TestProject
        {
            ["p.md"] =
                "---\nsyntax: scriban\ndocs(str[]): D\nprobe(Probe): P\ninput:\n  budget: { max_tokens: 1500, shrink: [docs] }\n---\nuser:\n{{ probe.text }}{{ docs | array.join }}",
            Code = "public class Probe { public int Reads; public string Text { get { Reads++; return \"?\"; } } }",
        }.Build();
        var (probe, counts) = (Activator.CreateInstance(build.Load().GetType("Probe")), 0);
        var library = build.Library(
            new PromptOptions
            {
                CountTokens = text =>
                {
                    counts++;
                    return text.Length;
                },
            }
        );

        var prompt = (Prompt)
            library.GetType().GetMethod("P").Invoke(library, [Enumerable.Repeat("abcd", documents).ToList(), probe]);
        await new ScriptedClient(null, "Fine.").RunTextAsync(prompt);

        Assert.InRange((int)probe.GetType().GetField("Reads").GetValue(probe), 1, mostRenders);
        Assert.InRange(counts, 1, mostRenders);
        Assert.Equal(Math.Max(0, documents - 373), prompt.GetBudget().Dropped["docs"]);
    }

    [Fact]
    public void It_covers_escapes_tools_and_the_schema_and_no_media()
    {
        var prompt = new Hosts(
            """
            ---
            x: X
            m(media): M
            tools: [{ name: find, description: Finds, parameters: { id: string } }]
            input:
              rules: { x: { untrusted: true } }
              budget: { max_tokens: 900 }
            output: { schema: { a: string } }
            ---
            <q>{x}</q>{m}
            """
        ).Compiled(new { x = "<q>", m = "https://example.com/a.png" });

        var tool = (AIFunctionDeclaration)prompt.ToChatOptions().Tools[0];
        Assert.Equal(
            4
                + "<q>&lt;q></q>findFinds".Length
                + tool.JsonSchema.GetRawText().Length
                + prompt.Info.OutputSchema.Value.GetRawText().Length,
            prompt.GetBudget().Tokens
        );
    }

    [Fact]
    public void A_request_that_cannot_fit_says_by_how_much() =>
        Assert.Contains(
            "the request has 12 tokens, which is 2 more than its budget of 10.",
            Assert
                .Throws<PromptInputException>(() =>
                    new Hosts("---\ninput:\n  budget: { max_tokens: 10 }\n---\nabcdefgh").Compiled(new { })
                )
                .Message
        );

    [Fact]
    public void Without_a_counter_the_error_shows_how_to_add_one()
    {
        var project = new TestProject { ["p.md"] = "---\ninput:\n  budget: { max_tokens: 10 }\n---\nHi" };

        Assert.All(["prompts.P()", "new PPrompt()"], call =>
            Assert.Contains(
                "CountTokens = text => tokenizer.CountTokens(text)",
                Assert.Throws<PromptException>(() => project.Text(call)).Message
            )
        );
    }

    [Fact]
    public void A_route_gives_the_prompt_that_fits()
    {
        var project = new TestProject
        {
            ["[lang]/en/p.md"] = "---\nx: X\ninput:\n  budget: { max_tokens: 6, shrink: x }\n---\n{x}",
            ["[lang]/de/p.md"] = "{x}",
        };

        Assert.Equal(
            "ab 2 True",
            project.Run(
                """
                var all = new PromptLibrary(new PromptOptions { CountTokens = text => text.Length });
                var english = all.P(Lang.En, "abcd");
                return $"{english} {english.GetBudget()!.Dropped["x"]} {all.P(Lang.De, "abcd").GetBudget() is null}";
                """
            )
        );
    }

    [Fact]
    public void An_override_counts_and_can_only_lower_the_budget()
    {
        Dictionary<string, string> files = new()
        {
            ["p.md"] = "---\nx: X\ninput:\n  budget: { max_tokens: 10, shrink: x }\n---\n{x}",
        };
        string With(string name, string text) =>
            new Hosts(files, overrides: new() { [name] = text }).Render(new { x = "abcdefgh" });

        Assert.Equal("abcd\n!", With("p-post.md", "!"));
        Assert.Equal("ab!", With("p.md", "---\ninput:\n  budget: { max_tokens: 7 }\n---\n{x}!"));
        Assert.Contains(
            "can only lower it",
            Assert
                .Throws<PromptLoadException>(() => With("p.md", "---\ninput:\n  budget: { max_tokens: 11 }\n---\n{x}"))
                .Message
        );
    }

    [Theory]
    [InlineData(
        "{ max_tokens: 9, shrink: [dcos] }",
        "PG0101: 'dcos' is not an input of this prompt. Did you mean 'docs'?"
    )]
    [InlineData(
        "{ max_tokens: 9, shrink: [n] }",
        "PG0104: A step shortens text, messages or a list written as T[], and 'n' is a number."
    )]
    [InlineData("{ max_tokens: 9, shrnk: [docs] }", "Did you mean 'shrink'?")]
    [InlineData("{ max_tokens: 9, shrink: [{ input: docs, kep: 1 }] }", "Did you mean 'keep'?")]
    [InlineData("{ max_tokens: 9, shrink: [{ input: docs, drop: oldest }] }", "'drop' must be first or last")]
    [InlineData("{ max_tokens: 9, shrink: [docs, { input: docs, keep: 3 }] }", "PG0013: This step has no effect")]
    [InlineData("{ max_tokens: 8k }", "'max_tokens' must be a whole number")]
    [InlineData("8000", "A budget needs its limit")]
    public void A_bad_budget_is_reported(string budget, string message)
    {
        var build = new TestProject
        {
            ["p.md"] = $"---\ndocs(str[]): D\nn(int): N\ninput:\n  budget: {budget}\n---\n{{docs}}{{n}}",
        }.Build();

        Assert.Contains(message, Assert.Single(build.Problems));
        Assert.Empty(build.CSharpProblems);
    }

    [Theory]
    [InlineData("", "budget: { max_tokens: 9 }", "it got a budget")]
    [InlineData("budget: { max_tokens: 9 }", "budget: { max_tokens: 8 }", "its budget fell from 9 to 8")]
    [InlineData("budget: { max_tokens: 9, shrink: x }", "budget: { max_tokens: 9 }", "can no longer cut input 'x'")]
    [InlineData("", "rules: { x.a: { deny: b } }", "input 'x.a' has a new or narrower rule")]
    [InlineData("budget: { max_tokens: 9 }", "budget: { max_tokens: 10, shrink: x }", null)]
    [InlineData("", "rules: { x: { untrusted: true, stable: true } }", null)]
    public void What_may_refuse_a_call_that_passed_breaks_the_lock(string before, string after, string warning)
    {
        static string File(string key) =>
            $"---\ninput:\n  schema: {{ x(array): {{ a: string }} }}\n  {key}\n---\n<q>{{x}}</q>";
        using var folder = new TempFolder { ["prompts/p.md"] = File(before) };
        Shell.Tool(folder.Root, "lock").Ok();

        var problems = new TestProject
        {
            ["p.md"] = File(after),
            Lock = System.IO.File.ReadAllText(folder.At("prompts.lock.json")),
        }
            .Build()
            .Problems;

        Assert.Equal(warning is null ? [] : [true], problems.Select(problem => problem.Contains(warning)));
    }

    [Fact]
    public void An_inputs_own_limit_counts_only_what_is_printed_also_by_an_override()
    {
        const string Text = """
            ---
            syntax: scriban
            input:
              schema: { docs(array): { text: string, embedding(array): number } }
              rules: { docs: { max_tokens: 8, overflow: drop_last } }
            ---
            {{ for d in docs | array.sort 'text' }}{{ if d.embedding.size > 0 }}{{ d.text }}{{ end }}{{ end }}
            """;
        var inputs = new { docs = Enumerable.Repeat(new { text = "abc", embedding = new[] { 0.125 } }, 3) };
        var replaced = new Hosts(
            new() { ["p.md"] = Text },
            overrides: new() { ["p.md"] = "{{ for d in docs }}{{ d.text }}{{ d.embedding }}{{ end }}" }
        );

        Assert.Equal("abcabc", new Hosts(Text).Render(inputs));
        Assert.Equal("abc[0.125]", replaced.Render(inputs));
    }

    [Theory]
    [InlineData("ok", "[ok]")]
    [InlineData("a secret", "refused: deny")]
    [InlineData("much too long", "refused: max_length")]
    public void A_rule_on_a_member_applies_to_each_item(string text, string outcome)
    {
        var hosts = new Hosts(
            "---\nsyntax: scriban\ninput:\n  schema: { docs(array): { text: string } }\n  rules: { docs.text: { deny: secret, max_length: 9 } }\n---\n[{{ docs[1].text }}]"
        );

        Assert.Equal(outcome, hosts.Render(new { docs = new[] { new { text = "fine" }, new { text } } }));
    }

    [Fact]
    public async Task Every_drop_is_traced()
    {
        var id = "p" + Guid.NewGuid().ToString("N");
        var tags = new System.Collections.Concurrent.ConcurrentQueue<string>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "PromptGen",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity =>
            {
                foreach (
                    var (name, value) in activity.TagObjects.Where(tag =>
                        activity.DisplayName.EndsWith(id, StringComparison.Ordinal)
                        && tag.Key.Split('.')[1] is "budget" or "dropped"
                    )
                )
                    tags.Enqueue($"{name}={value}");
            },
        };
        ActivitySource.AddActivityListener(listener);
        var loader = PromptLoader.FromText(
            "---\nx(int[]): X\ninput:\n  rules: { x: { max_items: 3, overflow: drop_last } }\n  budget: { max_tokens: 9, shrink: x }\n---\n{x}",
            id + ".md",
            new() { CountTokens = text => text.Length }
        );

        await new ScriptedClient(null, "Fine.").RunTextAsync(loader.Get(id, new { x = Enumerable.Range(1, 5) }));

        Assert.Equal(
            [
                "promptgen.dropped.x=2",
                "promptgen.budget.tokens=9",
                "promptgen.budget.max_tokens=9",
                "promptgen.dropped.x=1",
            ],
            tags
        );
    }

    private static string Describe(PromptBudget budget) =>
        $"{budget.Tokens}/{budget.MaxTokens} {string.Join(' ', budget.Dropped.Select(input => $"{input.Key}={input.Value}"))}";

    private static IEnumerable<int> Down(int from, int to) => Enumerable.Range(to, from - to + 1).Reverse();

    private static int SizeOf(ChatMessage message) => 4 + Math.Max(1, message.Text.Length);

    private static ChatMessage[] Turn(string kinds) =>
        [
            .. kinds
                .Split(' ')
                .Select(kind =>
                    kind switch
                    {
                        "u" => new ChatMessage(ChatRole.User, "uu"),
                        "a" => new ChatMessage(ChatRole.Assistant, "aaa"),
                        "c" => new ChatMessage(ChatRole.Assistant, [new FunctionCallContent("1", "f")]),
                        _ => new ChatMessage(ChatRole.Tool, [new FunctionResultContent("1", "r")]),
                    }
                ),
        ];
}
