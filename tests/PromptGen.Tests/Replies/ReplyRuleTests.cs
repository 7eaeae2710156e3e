using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;
using PromptGen.Tests.Context;
using PromptGen.Tests.Providers;

namespace PromptGen.Tests.Replies;

public class ReplyRuleTests
{
    private const string Cited = """
        ---
        syntax: scriban
        input:
          schema: { topics(array): string, docs(array): { id: string, text: string } }
          rules: { docs: { untrusted: true } }
          budget: { max_tokens: 700, shrink: docs }
        output:
          schema:
            topic: string
            other?: string
            claims(array): { source: string, quote: string }
          rules:
            topic: { one_of: topics }
            other: { one_of: docs.id }
            claims[].source: { one_of: docs.id, in_schema: false }
            claims[].quote: { quotes: docs.text, item: source }
        ---
        {{ for d in docs }}<doc id="{{ d.id }}">{{ d.text }}</doc>{{ end }}
        """;

    private static readonly Lazy<Hosts> Agent = new(() => new Hosts(Cited));

    private static readonly object Given = new
    {
        topics = new[] { "Lost Card", "refund" },
        docs = new[]
        {
            new { id = "a\"1", text = "It’s free\n to  return </doc> a cafe\u0301 set." },
            new { id = "B", text = "Gift cards last." },
            new { id = "dropped", text = new string('x', 700) },
        },
    };

    [Theory]
    [InlineData(
        "lost_card",
        "b",
        "cards last",
        """{"topic":"Lost Card","claims":[{"source":"B","quote":"cards last"}]}"""
    )]
    [InlineData(
        "refund",
        "a&quot;1",
        "It's free to return &lt;/doc> a café",
        """{"topic":"refund","claims":[{"source":"a\"1","quote":"It's free to return &lt;/doc> a café"}]}"""
    )]
    [InlineData("billing", "B", "Gift", "$.topic")]
    [InlineData("refund", "dropped", "xxx", "$.claims[0].source")]
    [InlineData("refund", "B", "free", "$.claims[0].quote")]
    [InlineData("refund", "B", "gift cards", "$.claims[0].quote")]
    [InlineData("refund", "B", "Giftcards", "$.claims[0].quote")]
    [InlineData("refund", "B", " ", "$.claims[0].quote")]
    public void A_reply_holds_only_what_its_inputs_do(string topic, string source, string quote, string outcome)
    {
        var reply = JsonSerializer.Serialize(new { topic, claims = new[] { new { source, quote } } });

        var read = Agent.Value.Agreed(Given, prompt => Read(prompt, reply));

        Assert.Equal(outcome[0] == '$' ? outcome : Plain(outcome), read);
    }

    [Theory]
    [InlineData("one_of", "Größe", "Gro\u0308ße", true)]
    [InlineData("quotes", "ﬁve 10⁶ cells", "five 10⁶", true)]
    [InlineData("quotes", "10⁶ cells", "106 cells", false)]
    public void Only_the_form_of_a_letter_may_differ(string rule, string given, string said, bool passes)
    {
        var prompt = Files.Of(
            $"x(str[]): X\noutput:\n  schema: {{ v: string }}\n  rules: {{ v: {{ {rule}: x }} }}",
            "{x}",
            new { x = new[] { given } }
        );

        Assert.Equal(passes, Read(prompt, JsonSerializer.Serialize(new { v = said })) != "$.v");
    }

    [Fact]
    public void A_loader_that_cannot_see_the_replys_type_refuses_its_rules() =>
        Assert.Contains(
            "cannot be checked",
            Assert
                .Throws<PromptLoadException>(() =>
                    Files.Of(
                        "x(str[]): X\noutput:\n  schema: Node\n  rules: { id: { one_of: x } }",
                        "{x}",
                        new { x = new[] { "a" } }
                    )
                )
                .Message
        );

    [Fact]
    public void A_default_in_code_does_not_pass_by_a_rule()
    {
        var file = "---\nx(str[]): X\noutput:\n  schema: Sorted\n  rules: { topic: { one_of: x } }\n---\n{x}";
        var build = new TestProject(new Dictionary<string, string> { ["p.md"] = file })
        {
            Code = "public record Sorted(int N, string Topic = \"General\");",
        }.Build();
        build.Load();

        Assert.Equal("$.Topic", Read(build.Call("p", """{"x":["a"]}"""), """{"n":1}"""));
    }

    [Fact]
    public void The_choices_are_sent_and_printed_as_this_calls_enum()
    {
        var hosts = new Hosts(
            "---\nsyntax: jinja\nn(int[]): N\nt(str[]): T\noutput:\n  schema: { 'a?': integer, b: string, c: string }\n  rules: { a: { one_of: n }, b: { one_of: t }, c: { one_of: t, in_schema: false } }\n---\n{{ output_schema }}"
        );
        var inputs = new { n = new[] { 3, 1, 3 }, t = new[] { "é" } };

        Assert.Equal(
            """{"type":"object","properties":{"a":{"anyOf":[{"type":"integer","enum":[3,1]},{"type":"null"}]},"b":{"type":"string","enum":["é"]},"c":{"type":"string"}},"required":["a","b","c"],"additionalProperties":false}""",
            hosts.Render(inputs)
        );
        Assert.Equal(hosts.Render(inputs), hosts.Agreed(inputs, Sent));
        Assert.Empty(hosts.Direct.Problems);
    }

    [Theory]
    [InlineData(1000, 5, true)]
    [InlineData(1001, 5, false)]
    [InlineData(300, 60, false)]
    public async Task Past_a_services_limits_the_choices_are_checked_and_a_retry_lists_the_nearest(
        int count,
        int length,
        bool isSent
    )
    {
        using var service = new Service(Api.Completions).Says("""{"value":"neddle"}""").Says("""{"value":"NEEDLE"}""");
        var labels = Enumerable.Range(1, count - 1).Select(number => $"{number}".PadLeft(length, 'x')).Append("needle");
        var prompt = Label(labels);

        var result = await service.WithMiddleware().RunAsync(prompt);

        var (first, retry) = (service.NextRequest, service.NextRequest.At("messages.2.content"));
        Assert.Equal(("needle", isSent), (result.Value.GetString(), first.GetRawText().Contains("needle")));
        Assert.StartsWith(
            "Your reply is not valid at $: expected one of the values of 'labels'. They are 'needle', ",
            retry
        );
        Assert.Contains($"' and {count - 50} more.", retry);
    }

    [Theory]
    [InlineData("{ a: string }", "a", null, null)]
    [InlineData("{ 'a?': string }", "a", """{"a":null}""", """{"a":"x"}""")]
    [InlineData("{ a(array): string }", "a[]", """{"a":[]}""", """{"a":["x"]}""")]
    [InlineData("{ a(array): { b: string } }", "a[].b", """{"a":[]}""", """{"a":[{"b":""}]}""")]
    public void No_choices_are_an_error_before_any_request_unless_the_reply_can_do_without(
        string schema,
        string path,
        string good,
        string bad
    )
    {
        var prompt = Files.Typed(
            $"t(str[]): T\noutput:\n  schema: {schema}\n  rules:\n    {path}: {{ one_of: t }}",
            inputs: new { t = Array.Empty<string>() }
        );
        if (good is null)
        {
            Assert.Contains(
                "input 't' has no values",
                Assert.Throws<PromptInputException>(() => prompt.ToChatOptions()).Message
            );
            return;
        }

        Assert.DoesNotContain("enum", Sent(prompt));
        Assert.Equal((true, false), (prompt.TryParseOutput(good, out _), prompt.TryParseOutput(bad, out _)));
    }

    [Fact]
    public void Rules_hold_on_the_users_own_types_and_only_at_their_path()
    {
        var project = new TestProject
        {
            ["p.md"] = """
                ---
                docs(Doc[]): D
                teams(str[]): T
                output:
                  schema: Verdict
                  rules:
                    best.doc: { one_of: docs.key }
                    best.quotes[]: { quotes: docs.text, item: doc }
                    step.team: { one_of: teams }
                ---
                {docs}
                """,
            Code = """
                public record Doc(Guid Key, string Text);
                public record Cite(Guid Doc, string[] Quotes);
                public enum Team { Billing, Legal, Sales }
                [JsonDerivedType(typeof(Pass), "pass"), JsonDerivedType(typeof(Done), "done")] public abstract record Step;
                public record Pass(Team Team) : Step;
                public record Done : Step;
                public record Verdict(Cite Best, Cite Other, Step Step);
                """,
        };

        var outcomes = project.Run(
            """"
            var (key, other) = (Guid.Parse("aaaaaaaa-0000-0000-0000-000000000001"), Guid.Empty);
            var prompt = prompts.P([new Doc(key, "one two")], ["billing", "unknown"]);
            string Read(Guid doc, string quote, string team)
            {
                try { return prompt.ParseOutput($$"""{"best":{"doc":"{{doc.ToString().ToUpperInvariant()}}","quotes":["one","{{quote}}"]},"other":{"doc":"{{other}}","quotes":["x"]},"step":{"$type":"pass","team":"{{team}}"} }""").Step.ToString(); }
                catch (PromptOutputException fault) { return fault.Path; }
            }
            var sent = ((ChatResponseFormatJson)prompt.ToChatOptions().ResponseFormat!).Schema.ToString()!;
            return string.Join(" ", Read(key, "two", "billing"), Read(other, "two", "billing"), Read(key, "six", "billing"), Read(key, "two", "Legal"), sent.Split(key.ToString()).Length - 1, sent.Contains("\"enum\":[\"Billing\"]"));
            """"
        );

        Assert.Equal("Pass { Team = Billing } $.Best.Doc $.Best.Quotes[1] $.Step.Team 1 True", outcomes);
    }

    [Fact]
    public async Task A_partial_shows_a_choice_only_once_it_is_whole_and_valid()
    {
        Prompt<JsonElement> Prompt() =>
            Files.Typed(
                "t(str[]): T\noutput:\n  schema: { a: string, b: string }\n  rules: { a: { one_of: t } }",
                inputs: new { t = new[] { "Lost Card" } }
            );
        var shown = new List<string>();

        await foreach (
            var partial in new ScriptedClient(null, """{"a":"lost_card","b":"long enough"}""").StreamAsync(Prompt())
        )
            shown.Add(partial["a"]?.Text);

        Assert.Equal(["Lost Card"], shown.Distinct());
        await Assert.ThrowsAsync<PromptOutputException>(async () =>
        {
            await foreach (
                var partial in new ScriptedClient(null, """{"a":"Lost Cat","b":"long enough"}""").StreamAsync(Prompt())
            )
                Assert.Fail($"It showed {partial}.");
        });
    }

    [Fact]
    public async Task A_stream_takes_a_check_and_retries()
    {
        using var service = new Service(Api.Completions);
        foreach (var dose in "123")
            service.Says($$"""{"dose":"{{dose}}"}""", isStreamed: true);

        var result = await service
            .Client()
            .StreamAsync(Files.Typed(), reply => reply.At("dose") == "3" ? null : "More.", retries: 2)
            .GetResultAsync();

        Assert.Equal("3", result.Value.At("dose"));
        Assert.Contains("More.", service.Loopback.Requests.Last().Body.GetRawText());
        Assert.Throws<ArgumentOutOfRangeException>(() => service.Client().StreamAsync(Files.Typed(), retries: -1));
        Assert.NotNull(service.Client().StreamAsync(Files.Typed(), null));
    }

    [Fact]
    public void Two_calls_at_once_never_see_each_others_choices()
    {
        var hosts = new Hosts(
            "---\nt(str[]): T\noutput:\n  schema: { a: string }\n  rules: { a: { one_of: t } }\n---\n{output_schema}"
        );

        Parallel.For(0, 300, call =>
        {
            var prompt = hosts.Compiled(new { t = new[] { $"t{call}" } });

            Assert.Contains($"[\"t{call}\"]", prompt.Render());
            Assert.Equal(
                ($$"""{"a":"t{{call}}"}""", "$.a"),
                (Read(prompt, $$"""{"a":"t{{call}}"}"""), Read(prompt, $$"""{"a":"t{{call + 1}}"}"""))
            );
        });
    }

    [Theory]
    [InlineData("tpoic: { one_of: topics }", "PG0103: The reply has no member 'tpoic'. Did you mean 'topic'?")]
    [InlineData("topic: { one_of: topcis }", "PG0101: 'topcis' is not an input of this prompt. Did you mean 'topics'?")]
    [InlineData("topic: { one_of: docs.txet }", "PG0103: 'docs' has no member 'txet'. Did you mean 'text'?")]
    [InlineData("topic: { one_of: docs }", "Name the member that tells them apart, as in 'docs.id'")]
    [InlineData("topic: { one_of: docs.id }", "is text and each of 'docs.id' is a number, which are never equal")]
    [InlineData("topic: { one_of: note }", "'one_of' takes its choices from a list")]
    [InlineData("topic: { one_of: [a, b] }", "For fixed values, use an enum")]
    [InlineData("topic: { oneof: topics }", "Did you mean 'one_of'?")]
    [InlineData("topic: { quotes: docs }", "Name a member, as in 'docs.text'")]
    [InlineData("topic: { quotes: note, in_schema: false }", "'in_schema' goes with 'one_of'")]
    [InlineData("tags: { one_of: topics }", "Write 'tags[]' for each of its items")]
    [InlineData("claims.quote: { quotes: note }", "Write $.claims[].quote for the field of each item")]
    [InlineData("claims[0].quote: { quotes: note }", "is not a path in the reply")]
    [InlineData("claims[].source: { quotes: note }", "A quotation is text")]
    [InlineData("claims[].quote: { quotes: docs.text, item: sorce }", "Did you mean 'source'?")]
    [InlineData("claims[].quote: { quotes: docs.text, item: source }", "needs a rule 'one_of' on the field 'source'")]
    [InlineData(
        "claims[].quote: { quotes: note, item: source }\n    claims[].source: { one_of: docs.id }",
        "Both must come from the same list"
    )]
    [InlineData(
        "{ claims[].quote: { quotes: note } }",
        "Within YAML's braces, a name with brackets needs quotes: \"claims[].quote\""
    )]
    public void A_rule_that_could_not_hold_is_a_build_error(string rules, string message)
    {
        var build = new TestProject
        {
            ["p.md"] = $$"""
                ---
                input:
                  schema: { note: string, topics(array): string, docs(array): { id: integer, text: string } }
                output:
                  schema: { topic: string, tags(array): string, claims(array): { source: integer, quote: string } }
                  rules:
                    {{rules}}
                ---
                {note}{topics}{docs}
                """,
        }.Build();

        Assert.Contains(message, Assert.Single(build.Problems));
        Assert.Empty(build.CSharpProblems);
    }

    [Fact]
    public void Per_call_choices_in_the_schema_keep_the_prompt_from_being_cached()
    {
        static List<string> Problems(string rules) =>
            new TestProject
            {
                ["p.md"] =
                    $"---\nt(str[]): T\nconfig: {{ prompt_cache: true }}\n{rules}\noutput:\n  schema: string\n  rules: {{ $: {{ one_of: t }} }}\n---\nSort it.",
            }
                .Build()
                .Problems;

        Assert.Contains(
            "PG0117: 't' on line 7 may differ in each call, and keeps 8 characters",
            Assert.Single(Problems(""))
        );
        Assert.Empty(Problems("input:\n  rules: { t: { stable: true } }"));
    }

    [Fact]
    public void An_override_keeps_the_rules_and_cannot_change_them()
    {
        Dictionary<string, string> files = new()
        {
            ["p.md"] = "---\nt(str[]): T\noutput:\n  schema: string\n  rules: { $: { one_of: t } }\n---\nSort it.",
        };
        var replaced = new Hosts(files, overrides: new() { ["p.md"] = "{output_schema}" });

        Assert.Contains("\"enum\":[\"a\"]", replaced.Render(new { t = new[] { "a" } }));
        Assert.Equal("$", replaced.Agreed(new { t = new[] { "a" } }, prompt => Read(prompt, "\"b\"")));
        Assert.Contains(
            "an override cannot change them",
            Assert
                .Throws<PromptLoadException>(() =>
                    new Hosts(
                        files,
                        overrides: new()
                        {
                            ["p.md"] = files["p.md"].Replace("one_of: t", "one_of: t, in_schema: false"),
                        }
                    )
                )
                .Message
        );
    }

    [Fact]
    public void The_tool_holds_a_run_and_a_test_to_the_rules_and_a_rename_follows_an_input()
    {
        using var service = new LoopbackService().Reply("c").Reply("**B**");
        using var folder = new TempFolder
        {
            ["prompts/p.md"] =
                "---\nt(str[]): T\nmodel: openai/m\ninput:\n  budget: { max_tokens: 900, shrink: [{ input: t, keep: 1 }] }\noutput:\n  schema: string\n  rules: { $: { one_of: t } }\n---\nSort it.",
            ["prompts/p.test.yaml"] = "cases:\n  - { name: wrong, input: { t: [a, b] }, reply: '\"c\"' }",
            ["in.json"] = """{"t":["a","b"]}""",
        };

        Assert.Equal(
            "\"b\"\n",
            Shell.Tool(folder.Root, "run", "p", "--input", "in.json", "--base-url", service.Url).Ok()
        );
        Assert.Contains("expected one of the values of 't'", Shell.Tool(folder.Root, "test").Output);
        Shell.Tool(folder.Root, "rename-input", "p", "t", "labels").Ok();
        Assert.Equal(3, File.ReadAllText(folder.At("prompts/p.md")).Split("labels").Length - 1);
    }

    internal static Prompt<JsonElement> Label(IEnumerable<string> labels, string body = "Sort it.") =>
        Files.Typed(
            "labels(str[]): L\noutput:\n  schema: string\n  rules: { $: { one_of: labels } }",
            body,
            new { labels }
        );

    private static string Sent(Prompt prompt) =>
        ((ChatResponseFormatJson)prompt.ToChatOptions().ResponseFormat).Schema.ToString();

    private static string Plain(string json) => JsonSerializer.Serialize(JsonElement.Parse(json));

    /// <summary>The reply as JSON, or the path of its fault.</summary>
    private static string Read(Prompt prompt, string reply)
    {
        try
        {
            return Plain(TypedPrompt.Parse(prompt, reply).ToString());
        }
        catch (Exception fault)
            when (fault.GetBaseException() is PromptOutputException { Reason: PromptOutputReason.Invalid } invalid)
        {
            return invalid.Path;
        }
    }
}
