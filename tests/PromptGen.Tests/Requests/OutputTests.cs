using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace PromptGen.Tests.Requests;

public class OutputTests
{
    private const string Triage =
        "---\noutput:\n  schema:\n    n: integer, 1 to 5\n    status(enum): [ready, needs_info]\n    due?: date\n    items?(array): { name: string, 'kind?(enum)': [a] }\n---\n{{ output_schema }}";
    private static readonly Prompt Prompt = new TestProject { ["p.md"] = Triage }
        .Build()
        .Call("p");

    [Theory]
    [InlineData("""{"n":2,"status":"needs_info"}""")]
    [InlineData(
        "Sure [1], {not json}:\n```json\n{\"n\": 2.0, \"status\": \"Needs_Info\", \"due\": null, \"extra\": 1,}\n```\nDone."
    )]
    [InlineData("""The form is {"n": "number"}, so: {"status":"needs_info","n":2} Anything else?""")]
    public void A_reply_is_found_within_fences_and_prose(string reply) =>
        Assert.Equal("""{"n":2,"status":"needs_info"}""", Parse(reply).ToString());

    [Theory]
    [InlineData("""{"status":"ready"}""", "$.n", "required field is missing")]
    [InlineData("""{"n":"two","status":"ready"}""", "$.n", "expected a whole number, found a string")]
    [InlineData("""{"n":1,"status":"done"}""", "$.status", "one of 'ready', 'needs_info'")]
    [InlineData("""{"n":1,"status":"ready","items":[{"name":"a"},{"name":null}]}""", "$.items[1].name", "found null")]
    [InlineData("""{"n":1,"status":"ready","due":"soon"}""", "$.due", "expected a date")]
    [InlineData("""Here: {"old": {"n":1,"status":"ready"}, "n": 2, "sta""", "$", "cut off")]
    [InlineData("I cannot.", "$", "holds no JSON")]
    public void A_bad_reply_gives_its_path_and_text(string reply, string path, string problem)
    {
        var fault = Assert.Throws<PromptOutputException>(() => Parse(reply));

        Assert.Equal((path, reply), (fault.Path, fault.RawReply));
        Assert.Contains(problem, fault.Message);
    }

    [Fact]
    public void The_schema_keeps_to_the_providers_rules_and_is_what_the_template_prints()
    {
        var schema = Prompt.Info.OutputSchema.Value;

        Assert.Equal(
            """{"type":"object","properties":{"n":{"type":"integer","description":"1 to 5"},"status":{"type":"string","enum":["ready","needs_info"]},"due":{"type":["string","null"],"format":"date"},"items":{"type":["array","null"],"items":{"type":"object","properties":{"name":{"type":"string"},"kind":{"anyOf":[{"type":"string","enum":["a"]},{"type":"null"}]}},"required":["name","kind"],"additionalProperties":false}}},"required":["n","status","due","items"],"additionalProperties":false}""",
            Prompt.Render()
        );
        Assert.Equal(schema.GetRawText(), Prompt.Render());
        Assert.True(MetaSchemas.Draft202012.Evaluate(JsonNode.Parse(schema.GetRawText())).IsValid);
    }

    [Fact]
    public void A_limit_that_providers_refuse_is_described_and_checked_here()
    {
        var project = new TestProject
        {
            ["p.md"] = "---\noutput:\n  schema: { type: array, items: { type: integer, maximum: 5 } }\n---\nx",
        };

        Assert.Equal(
            """{"type":"object","properties":{"value":{"type":"array","items":{"type":"integer","description":"(maximum: 5)"}}},"required":["value"],"additionalProperties":false}""",
            project.Text("prompts.P().Info.OutputSchema!")
        );
        Assert.Equal(
            "5 3 False",
            project.Text(
                """$"{prompts.P().ParseOutput("{\"value\":[5]}")[0]} {prompts.P().ParseOutput("[3]")[0]} {prompts.P().TryParseOutput("[6]", out _)}" """
            )
        );
    }

    [Fact]
    public void A_CSharp_type_can_be_the_reply()
    {
        var project = new TestProject
        {
            ["p.md"] = "---\noutput:\n  schema: Node\n---\nx",
            Code =
                "public enum Kind { Leaf } public record Node(string Name, Node[] Children) { public required Kind Kind { get; init; } public Dictionary<string, Guid?>? Ids { get; set; } public int Count => Children.Length; }",
        };
        var reply = JsonSerializer.Serialize(
            """{"Name":"a","Kind":"Leaf","Children":[{"name":"b","kind":"leaf","children":[],"ids":{"x":null}}]}"""
        );

        Assert.Equal(
            "1 b x",
            project.Run(
                $"var n = prompts.P().ParseOutput({reply}); return $\"{{n.Count}} {{n.Children[0].Name}} {{n.Children[0].Ids!.Keys.Single()}}\";"
            )
        );
    }

    [Fact]
    public void Examples_give_the_type_and_the_model_sees_a_plain_fence()
    {
        var project = new TestProject
        {
            ["p.md"] =
                "```json output\n{\"score\": 1, \"tags\": []}\n```\n```json output\n{\"score\": 0.5, \"tags\": [\"a\"], \"note\": \"x\"}\n```\n",
        };

        Assert.Equal(
            project["p.md"].Replace("json output", "json"),
            project.Run("string text = prompts.P(); return text;")
        );
        Assert.Equal(
            true,
            project.Run(
                """POutput o = prompts.P().ParseOutput("{\"score\":0.25,\"tags\":[\"t\"]}"); return o.Score == 0.25 && o.Tags[0] == "t" && o.Note == null;"""
            )
        );
    }

    private static object Parse(string reply) =>
        Prompt
            .GetType()
            .GetMethod("ParseOutput")
            .Invoke(Prompt, System.Reflection.BindingFlags.DoNotWrapExceptions, null, [reply], null);
}
