using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace PromptGen.Tests.Catalog;

/// <summary>Inputs of the project's own types, made from JSON without reflection.</summary>
public class OwnTypeInputTests
{
    private static readonly Build Built = new TestProject
    {
        ["order.md"] =
            "---\norder(Order): The order\n---\n{{ order.total }} {{ order.note }} {{ order.pay | json }} {{ order.next.total }}",
        ["nested.md"] =
            "---\ninput:\n  schema:\n    box: { line: Line, extra?: any }\n---\n{{ box.line.price }} {{ box.extra }}",
        ["whole.md"] = "---\ninput:\n  schema: Line\n---\n{{ price }}",
        ["ask.md"] = "---\noutput:\n  schema: Contact\n---\nWho?",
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
            public class Contact : IJsonOnDeserialized
            {
                public string Name { get; set; } = "";
                public int Priority { get; set; } = 3;
                public string? Secret { private get; set; }
                public void OnDeserialized() => Name = Name.Trim();
            }
            public class Locked { private Locked() { } public string Key => "k"; }
            public static class Caller
            {
                public static string Id() => new App.Prompts.PromptLibrary().GetEntry<App.Prompts.OrderPrompt>().Info.Id;
            }
            """,
    }.Build();

    private static readonly IPromptCatalog Catalog = (IPromptCatalog)Built.Library();

    [Fact]
    public void An_entry_is_found_by_its_class() =>
        Assert.Equal("order", Built.Load().GetType("Caller").GetMethod("Id").Invoke(null, null));

    [Theory]
    [InlineData(
        "order",
        """{"order":{"Lines":[{"Price":1.50},{"Price":2}],"Pay":{"kind":"card","Last":"42"}}}""",
        """3.50 none {"kind":"card","Last":"42"} """
    )]
    [InlineData("nested", """{"box":{"line":{"Price":3},"extra":true}}""", "3 true")]
    [InlineData("whole", """{"Price":4}""", "4")]
    [InlineData("optional", "{}", "key ")]
    public void The_types_own_code_runs_and_the_schema_agrees(string id, string inputs, string expected)
    {
        var entry = Catalog.GetEntry(id);

        Assert.Equal(expected, entry.Create(JsonElement.Parse(inputs)).Render());
        Assert.True(
            JsonSchema.FromText(entry.InputSchema.GetRawText()).Evaluate(JsonNode.Parse(inputs)).IsValid,
            entry.InputSchema.GetRawText()
        );
    }

    [Theory]
    [InlineData(
        "order",
        """{"order":{"Lines":[],"Total":9,"Pay":{"kind":"card","Last":"1"}}}""",
        "'order.Total': there is no such field"
    )]
    [InlineData(
        "order",
        """{"order":{"Lines":[],"Pay":{"kind":"cash"}}}""",
        "'order.Pay.kind': expected one of \"card\""
    )]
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
    public async Task An_answer_is_what_the_replys_own_type_makes_of_it()
    {
        var tool = Catalog
            .GetEntry("ask")
            .AsAIFunction(new Web.EchoModel { Reply = """{"name":" Bob ","secret":"s"}""" });

        Assert.Equal("""{"Name":"Bob","Priority":3}""", (await tool.InvokeAsync()).ToString());
        Assert.DoesNotContain("Secret", tool.ReturnJsonSchema.ToString());
    }

    [Fact]
    public void A_prompt_that_json_cannot_fill_is_no_tool()
    {
        using var service = new LoopbackService();

        var fault = Assert.Throws<PromptException>(() =>
            Catalog.GetEntry("sealed").AsAIFunction(service.Client(anthropic: false))
        );

        Assert.Contains("input 'lock' cannot be given as JSON", fault.Message);
    }

    [Theory]
    [InlineData(
        "public class T { [System.Obsolete(\"No\", true)] public T() { } public T(int other) { } public int A { get; set; } }"
    )]
    [InlineData(
        "public class T { [System.Diagnostics.CodeAnalysis.Experimental(\"X1\")] public T() { } public int A { get; set; } }"
    )]
    [InlineData("public class T { public int A { get; [System.Obsolete(\"No\", true)] set; } }")]
    [InlineData(
        "public class T { public int A { get; set; } [System.Text.Json.Serialization.JsonIgnore] public required string B { get; set; } }"
    )]
    [InlineData("public class T { public int A { get; set; } public required System.Action B { get; set; } }")]
    [InlineData("public class T { public int A { get; set; } public required int B { private get; set; } }")]
    [InlineData("public class T { public T(ref int a) { } public int A { get; } }")]
    [InlineData("public class T { public T(long a) { } public int A { get; } }")]
    [InlineData("public class T { public T(short a) { } public int A { get; } }")]
    [InlineData("public class T { public T(int a) { } public int? A { get; } }")]
    [InlineData(
        "public class T { public T(params int[] a) { A = a; } public System.Collections.Generic.IEnumerable<int> A { get; } }"
    )]
    [InlineData(
        "public class T { public (int X, string Y) A { get; set; } public System.Collections.Generic.KeyValuePair<string, int> B { get; set; } }"
    )]
    [InlineData(
        "public class T { public int[,] A { get; set; } = null!; public System.ReadOnlyMemory<int> B { get; set; } public byte[] C { get; set; } = []; }"
    )]
    [InlineData(
        "public class T { public System.Exception? A { get; set; } public System.Type? B { get; set; } public System.Globalization.CultureInfo? C { get; set; } }"
    )]
    [InlineData(
        "public class T { public System.Collections.Immutable.ImmutableArray<int>? A { get; set; } public System.Collections.Generic.ISet<T>? B { get; set; } }"
    )]
    [InlineData(
        "public class T { public System.Collections.Generic.Dictionary<int, T>? A { get; set; } public System.Text.Json.Nodes.JsonNode? B { get; set; } }"
    )]
    [InlineData("public class T { public Microsoft.Extensions.AI.ChatMessage[]? A { get; set; } }")]
    [InlineData(
        "public class T { public System.Collections.Generic.List<Microsoft.Extensions.AI.ChatMessage>? B { get; set; } public Microsoft.Extensions.AI.DataContent? C { get; set; } public int A; }"
    )]
    [InlineData("public readonly record struct T(int A, T[]? @class);")]
    [InlineData("public interface T { int A { get; } }")]
    [InlineData(
        "public class B<X> { public X? A { get; init; } } public class T : B<B<int>> { public new string A { get; } = \"\"; }"
    )]
    [InlineData("public class T : System.Collections.Generic.List<int> { public T(int a) { } }")]
    [InlineData(
        "public class T : System.Collections.Generic.Dictionary<string, object> { public required int A { get; set; } }"
    )]
    public void No_type_that_is_only_an_input_breaks_the_build(string code)
    {
        var build = new TestProject
        {
            ["p.md"] = "---\na(T): A\nb?(T): B\n---\n{{ if a && b }}Both{{ end }}",
            Code = code,
        }.Build();

        Assert.Empty(build.Errors);
        Assert.Empty(build.CSharpProblems);
    }
}
