using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Tests.Context;
using PromptGen.Tests.Providers;

namespace PromptGen.Tests.Replies;

/// <summary>JSON Schema that no C# type can say, and the examples of a reply that a template shows.</summary>
public class WrittenSchemaTests
{
    private const string Period = """
        output:
          schema:
            type: object
            required: [end]
            properties:
              end: { anyOf: [{ $ref: '#/$defs/When' }, { const: ongoing }] }
              version: { type: integer, const: 3 }
              step: { type: number, multipleOf: 0.5 }
              tags: { type: array, items: { type: string }, uniqueItems: true }
            $defs:
              When: { type: object, required: [year], properties: { year: { type: integer, minimum: 1900 }, before: { $ref: '#/$defs/When' } } }
        """;

    private const string Statuses = """
        output:
          schema:
            oneOf:
              - { type: object, required: [status, answer], properties: { status: { const: ok }, answer: { type: string } } }
              - { type: object, required: [status, reason], properties: { status: { const: refused }, reason: { enum: [unsafe, unknown] } } }
        """;

    private const string Conditions = """
        output:
          schema:
            type: object
            properties:
              s: { enum: [ok, bad] }
              x: { type: string }
              n: { anyOf: [{ type: integer }, { type: 'null' }], maximum: 5 }
              r: { $ref: '#/$defs/Even', maximum: 5 }
              u: { anyOf: [{ type: array, contains: { const: 1 } }, { type: object, patternProperties: { '^a': { type: integer } }, propertyNames: { maxLength: 2 }, additionalProperties: false }] }
            if: { required: [s], properties: { s: { const: ok } } }
            then: { required: [x] }
            not: { required: [n, r] }
            $defs: { Even: { type: integer, multipleOf: 2 } }
        """;

    [Theory]
    [InlineData(Conditions, """{"s":"ok","x":"a","n":5,"r":null,"u":{"ab":1}}""", null)]
    [InlineData(Conditions, """{"s":"ok","x":null}""", "$.x: this required field is missing")]
    [InlineData(Conditions, """{"s":"OK"}""", "$.x: this required field is missing")]
    [InlineData(Conditions, """{"n":"99"}""", "$.n: expected at most 5")]
    [InlineData(Conditions, """{"r":6}""", "$.r: expected at most 5")]
    [InlineData(Conditions, """{"r":3}""", "$.r: expected a multiple of 2")]
    [InlineData(Conditions, """{"u":[2]}""", "expected an item that fits")]
    [InlineData(Conditions, """{"u":{"a":"x"}}""", "expected integer")]
    [InlineData(Conditions, """{"u":{"b":1}}""", "there is no such field")]
    [InlineData(Conditions, """{"u":{"abc":1}}""", "for its name")]
    [InlineData(Period, """{"end":"ongoing","version":3,"step":1.5,"tags":["a","b"]}""", null)]
    [InlineData(Period, """{"end":{"year":2020,"before":{"year":1999}},"version":null}""", null)]
    [InlineData(
        Period,
        """{"end":42}""",
        "$.end: it fits none of the schema's options: expected object; expected \"ongoing\""
    )]
    [InlineData(Period, """{"end":{"year":2020,"before":{"year":1}}}""", "$.end.before.year: expected at least 1900")]
    [InlineData(Period, """{"end":"ongoing","version":4}""", "$.version: expected 3")]
    [InlineData(Period, """{"end":"ongoing","step":0.7}""", "$.step: expected a multiple of 0.5")]
    [InlineData(Period, """{"end":"ongoing","tags":["a","a"]}""", "$.tags: expected no item twice")]
    [InlineData(Statuses, """{"value":{"status":"ok","answer":"Yes"}}""", null)]
    [InlineData(Statuses, """{"status":"refused","answer":"Yes"}""", "$.reason: this required field is missing")]
    public void A_reply_is_held_to_all_that_the_file_wrote(string header, string reply, string fault)
    {
        var outcome = new Hosts($"---\n{header}\n---\nHi").Agreed(new { }, prompt =>
            Record.Exception(() => TypedPrompt.Parse(prompt, reply))?.GetBaseException().Message
        );

        if (fault is null)
            Assert.Null(outcome);
        else
            Assert.Contains(fault, outcome);
    }

    [Fact]
    public async Task A_union_is_sent_with_what_it_refers_to()
    {
        using var service = new Service(Api.Completions).Says("""{"end":"ongoing"}""");

        await service.WithMiddleware().RunAsync(Files.Typed(Period));

        var sent = JsonElement.Parse(service.NextRequest.At("response_format.json_schema.schema"));
        Assert.Equal(
            ("#/$defs/When", "ongoing"),
            (sent.At("properties.end.anyOf.0.$ref"), sent.At("properties.end.anyOf.1.const"))
        );
        Assert.Equal(
            ("1900", "(const: 3)"),
            (sent.At("$defs.When.properties.year.minimum"), sent.At("properties.version.description"))
        );
    }

    [Fact]
    public void A_recording_from_before_unions_were_sent_whole_still_replays()
    {
        // Version 0.2.0 recorded this.
        using var folder = new TempFolder
        {
            ["prompts/p.md"] = """
                ---
                model: openai/m
                output:
                  schema: { type: object, properties: { end: { anyOf: [{ $ref: '#/$defs/When' }, { const: ongoing }] } }, $defs: { When: { type: integer } } }
                ---
                Fit {output_schema}

                """,
            ["prompts/p.test.yaml"] = "cases:\n  - { name: one, expect: { end: ongoing } }",
            ["prompts/p.recording.json"] =
                """{"formatVersion":1,"replies":[{"case":"one","request":"b70e313c85299cd4e1092d47c6069d96","reply":"{\"end\":\"ongoing\"}"}]}""",
        };

        Assert.EndsWith("1 passed, 0 failed\n", Shell.Tool(folder.Root, "test").Ok());
    }

    [Fact]
    public void A_schema_that_only_refers_to_itself_ends_with_a_fault() =>
        Assert.False(
            Files
                .Typed("output:\n  schema: { anyOf: [{ $ref: '#' }, { $ref: '#' }, { type: string }] }")
                .TryParseOutput("""{"value":1}""", out _)
        );

    [Theory]
    [InlineData("junk", "junk")]
    [InlineData("<think>Good?</think>**Junk**.\n", "junk")]
    [InlineData("It is not junk", null)]
    public void A_reply_that_is_only_a_value_of_the_enum_needs_no_quotes(string reply, string value) =>
        Assert.Equal(
            value,
            Files.Typed("output:\n  schema: { type: string, enum: [junk, good] }").TryParseOutput(reply, out var read)
                ? read.GetString()
                : null
        );

    [Theory]
    [InlineData("""It runs `catch {}`. So: {"city": "Oslo"}""", "Oslo")]
    [InlineData("""It calls `go({"city": "Rome"})`, so it is {"city": "Oslo"} here""", "Oslo")]
    [InlineData("""It is `{"city": "Oslo"}` here""", "Oslo")]
    [InlineData("""Not {"city": "Rome"} but `{"city": "Oslo"}` here""", null)]
    [InlineData("""By `a` it is {"city": "Rome"}, by `b` it is {"city": "Oslo"} here""", null)]
    public void Inline_code_is_no_answer(string reply, string city) =>
        Assert.Equal(
            city,
            Files.Typed("output:\n  schema: { 'city?': string }").TryParseOutput(reply, out var read)
                ? read.At("city")
                : null
        );

    [Theory]
    [InlineData(
        """{"teem": "billing"}""",
        "p.md(9,2): PG0204: This example reply contradicts the output schema at $.teem: there is no such field (did you mean 'team'?)."
    )]
    [InlineData(
        "```json\n{\"team\": \"delivery\"}\n```",
        "PG0204: This example reply contradicts the output schema at $.team: 'delivery' is not one of"
    )]
    [InlineData("""{"team": "billing" """, "PG0204: This example reply is not valid JSON")]
    [InlineData("""{"team": "billing"}""", null)]
    [InlineData("""{"team": "{{ x }}"}""", null)]
    [InlineData("[Understood]", null)]
    public void An_example_turn_is_held_to_the_replys_type(string turn, string warning)
    {
        var problems = new TestProject
        {
            ["p.md"] =
                $"---\nsyntax: scriban\noutput:\n  schema: {{ team(enum): [billing, shipping] }}\n---\nuser:\nHi\nassistant:\n{turn}\nuser:\n{{{{ x }}}}\nassistant:\n{{\"team\":",
        }
            .Build()
            .Problems;

        Assert.Equal(warning is null ? [] : [true], problems.Select(problem => problem.Contains(warning)));
    }

    [Theory]
    [InlineData("scriban", "{{ x | output_json }}")]
    [InlineData("jinja", "{{ x | output_json }}")]
    [InlineData("liquid", "{{ x | output_json }}")]
    [InlineData("handlebars", "{{output_json x}}")]
    public void An_example_can_be_printed_as_the_reply_must_be(string syntax, string body)
    {
        var hosts = new Hosts(
            $"---\nsyntax: {syntax}\ninput:\n  schema: {{ x(array): {{ 'note?': string, team: string }} }}\noutput:\n  schema: {{ type: array, items: {{ properties: {{ team: {{ enum: [a] }}, note: {{ type: string }} }}, required: [team] }} }}\n---\n{body}"
        );

        Assert.Equal(
            """{"value":[{"team":"a","note":null}]}""",
            hosts.Render(new { x = new[] { new { team = "a" } } })
        );
        Assert.Contains(
            "the example is not valid at $[0].team",
            hosts.Agreed(new { x = new[] { new { team = "b" } } }, prompt =>
                Assert.Throws<PromptException>(prompt.Render).Message[^60..]
            )
        );
    }

    [Fact]
    public async Task The_partial_of_a_list_prints_as_JSON()
    {
        var prompt =
            (Prompt<IReadOnlyList<string>, IReadOnlyList<string>>)
                new TestProject { ["p.md"] = "---\noutput:\n  schema: string[]\n---\nHi" }
                    .Build()
                    .Call("p");

        var last = await new ScriptedClient(null, """{"value":["a","b"]}""").StreamAsync(prompt).LastAsync();

        Assert.Equal("""["a","b"]""", last.ToString());
    }

    [Fact]
    public async Task A_supplied_function_is_sent_in_the_files_words_and_can_be_called()
    {
        var function = AIFunctionFactory.Create((string number) => "Shipped " + number, "find_order");
        var prompt = Files.Of(
            "tools: [{ name: find_order, description: Looks up an order, parameters: { number: 'string, As in A-7' } }]"
        );

        var sent = (AIFunction)Assert.Single(prompt.ToChatOptions(function).Tools);

        Assert.Equal(
            ("Looks up an order", "As in A-7"),
            (sent.Description, sent.JsonSchema.At("properties.number.description"))
        );
        Assert.Equal("Shipped A-7", (await sent.InvokeAsync(new() { ["number"] = "A-7" })).ToString());
    }

    [Fact]
    public async Task A_function_with_other_parameters_than_the_files_is_traced_and_fails_a_test()
    {
        const string Mismatch =
            "the file declares find_order(number: string), and the function takes (orderId: integer)";
        using var folder = new TempFolder
        {
            ["p.md"] = "---\ntools: [{ name: find_order, parameters: { number: string } }]\n---\nHi",
            ["p.test.yaml"] = "cases:\n  - { name: one, sends: { contains: Hi } }",
        };
        var loader = PromptGen.Loading.PromptLoader.FromDirectory(
            folder.Root,
            new() { Tools = [AIFunctionFactory.Create((int orderId) => orderId, "find_order")] }
        );
        var traced = new System.Collections.Concurrent.ConcurrentBag<object>();
        using var listener = new System.Diagnostics.ActivityListener
        {
            ShouldListenTo = source => source.Name == "PromptGen",
            Sample = (ref _) => System.Diagnostics.ActivitySamplingResult.AllData,
            ActivityStopped = activity => traced.Add(activity.GetTagItem("promptgen.tools.mismatch")),
        };
        System.Diagnostics.ActivitySource.AddActivityListener(listener);

        await new ScriptedClient(null, "Hi").RunTextAsync(loader.Get("p"));
        var result = await PromptGen.Testing.PromptTests.Load(loader, folder.Root).RunAsync("p: one");

        Assert.Contains(Mismatch, traced);
        Assert.Contains(Mismatch, result.Message);
    }
}
