using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace PromptGen.Tests.Catalog;

/// <summary>Inputs of the project's own types, made from JSON without reflection.</summary>
public class OwnTypeInputTests
{
    private static readonly Build Built = new TestProject
    {
        ["order.md"] = "---\norder(Order): The order\n---\n{{ order.total }} {{ order.note }} {{ order.pay | json }} {{ order.next.total }}",
        ["nested.md"] = "---\ninput:\n  schema:\n    box: { line: Line, extra?: any }\n---\n{{ box.line.price }} {{ box.extra }}",
        ["whole.md"] = "---\ninput:\n  schema: Line\n---\n{{ price }}",
        ["sealed.md"] = "---\nlock(Locked): No way in\n---\n{{ lock.key }}",
        ["optional.md"] = "---\nlock?(Locked): No way in\n---\nkey {{ lock.key }}",
        Code = """
            using System.Collections.Generic;
            using System.Linq;
            using System.Text.Json.Serialization;
            using PromptGen;
            public record Order(List<Line> Lines, Pay Pay, string Note = "none", Order? Next = null)
            {
                public decimal Total => Lines.Sum(line => line.Price);
            }
            public record Line
            {
                public Line(decimal price) => Price = price >= 0 ? price : throw new System.ArgumentException("Not " + price);
                public decimal Price { get; }
            }
            [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind"), JsonDerivedType(typeof(Card), "card")]
            public abstract record Pay;
            public record Card(string Last) : Pay;
            public class Locked { private Locked() { } public string Key => "k"; }
            public static class Caller
            {
                public static string Id() => new App.Prompts.PromptLibrary().GetEntry<App.Prompts.OrderPrompt>().Info.Id;
            }
            """,
    }.Build();

    private static readonly IPromptCatalog Catalog = (IPromptCatalog)Built.Library();

    [Fact]
    public void An_entry_is_found_by_its_class() => Assert.Equal("order", Built.Load().GetType("Caller").GetMethod("Id").Invoke(null, null));

    [Theory]
    [InlineData("order", """{"order":{"Lines":[{"Price":1.50},{"Price":2}],"Pay":{"kind":"card","Last":"42"}}}""", """3.50 none {"kind":"card","Last":"42"} """)]
    [InlineData("nested", """{"box":{"line":{"Price":3},"extra":true}}""", "3 true")]
    [InlineData("whole", """{"Price":4}""", "4")]
    [InlineData("optional", "{}", "key ")]
    public void The_types_own_code_runs_and_the_schema_agrees(string id, string inputs, string expected)
    {
        var entry = Catalog.GetEntry(id);

        Assert.Equal(expected, entry.Create(JsonElement.Parse(inputs)).Render());
        Assert.True(JsonSchema.FromText(entry.InputSchema.GetRawText()).Evaluate(JsonNode.Parse(inputs)).IsValid, entry.InputSchema.GetRawText());
    }

    [Theory]
    [InlineData("order", """{"order":{"Lines":[],"Total":9,"Pay":{"kind":"card","Last":"1"}}}""", "'order.Total': there is no such field")]
    [InlineData("order", """{"order":{"Lines":[],"Pay":{"kind":"cash"}}}""", "'order.Pay.kind': expected one of \"card\"")]
    [InlineData("whole", """{"Price":-77}""", "was refused by its C# type")]
    [InlineData("whole", """{"Price":"x"}""", "input 'Price': expected a number")]
    [InlineData("optional", """{"lock":{}}""", "cannot be given as JSON, because it holds Locked")]
    public void What_cannot_reach_the_type_is_refused(string id, string inputs, string problem)
    {
        var fault = Assert.Throws<PromptInputException>(() => Catalog.GetEntry(id).Create(JsonElement.Parse(inputs)));

        Assert.Contains(problem, fault.Message);
        Assert.DoesNotContain("77", fault.Message);
    }

    [Fact]
    public void A_prompt_that_json_cannot_fill_is_no_tool()
    {
        using var service = new LoopbackService();

        var fault = Assert.Throws<PromptException>(() => Catalog.GetEntry("sealed").AsAIFunction(service.Client(anthropic: false)));

        Assert.Contains("input 'lock' cannot be given as JSON", fault.Message);
    }
}
