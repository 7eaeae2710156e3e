namespace PromptGen.Tests.Generator;

public class ProjectTypeTests
{
    private const string Shop = """
        namespace Shop
        {
            public enum Tier { Free, Gold }
            public record struct Money(decimal Amount);
            public class Person { public string FirstName { get; set; } = "Ann"; }
            public class Customer : Person
            {
                public Tier Tier { get; init; } = Tier.Gold;
                public Customer? Referrer { get; init; }
                public Money? Credit { get; init; }
                public float Score = 0.1f;
                public Guid Id { get; } = Guid.Empty;
                public DateTime Since { get; } = new(2030, 1, 31, 9, 0, 0, DateTimeKind.Utc);
                public System.Collections.Immutable.ImmutableArray<int> Orders { get; } = [1, 2];
                public IEnumerable<string?> Tags => new[] { "a", null }.Select(tag => tag);
                public Dictionary<Tier, Money> Prices { get; } = new() { [Tier.Free] = new(0) };
                [System.Text.Json.Serialization.JsonPropertyName("e_mail")] public string? Mail { get; init; }
                [System.Text.Json.Serialization.JsonIgnore] public string Password => "secret";
            }
        }
        """;

    [Theory]
    [InlineData("{{ c.first_name }} {{ c.FirstName }} {{ c.score }} {{ c.since }}", "Ann Ann 0.1 2030-01-31T09:00:00Z")]
    [InlineData(
        "{{ if c.tier == 'Gold' }}{{ c.tier }}{{ end }}|{{ c.referrer.referrer.credit.amount }}|{{ c.referrer.credit.amount }}",
        "Gold||1.50"
    )]
    [InlineData(
        "{{ for o in c.orders }}{{ o }}{{ end }} {{ c.tags }} {{ c.referrer.orders.size }} {{ c.prices }}{{ if c.prices }}!{{ end }}",
        """12 ["a",null] 2 {"Free":{"Amount":0}}!"""
    )]
    [InlineData(
        "{{ c.referrer }}",
        """{"Tier":"Gold","Referrer":null,"Credit":{"Amount":1.50},"Score":0.1,"Id":"00000000-0000-0000-0000-000000000000","Since":"2030-01-31T09:00:00Z","Orders":[1,2],"Tags":["a",null],"Prices":{"Free":{"Amount":0}},"e_mail":null,"FirstName":"Ann"}"""
    )]
    public void Templates_read_the_projects_own_types(string body, string expected)
    {
        foreach (var renderer in (string[])["auto", "scriban"])
        {
            var project = new TestProject { ["p.md"] = "---\nc(Shop.Customer): C\n---\n" + body, Code = Shop }.With(
                "renderer",
                renderer
            );
            Assert.Equal(
                expected,
                project.Text("prompts.P(new Shop.Customer { Referrer = new() { Credit = new(1.50m) } })")
            );
        }
    }

    [Theory]
    [InlineData("Customer[]", "[new()]", "{{ x[0].first_name }}", "Ann")]
    [InlineData("Dictionary<string, Shop.Money>", "new() { [\"a\"] = new(2) }", "{{ x.a.amount }}", "2")]
    [InlineData("Tier", "Shop.Tier.Free", "{{ x }}", "Free")]
    public void A_type_can_be_a_bare_name_an_array_or_generic(
        string type,
        string value,
        string body,
        string expected
    ) =>
        Assert.Equal(
            expected,
            new TestProject { ["p.md"] = $"---\nx({type}): X\n---\n{body}", Code = Shop }.Text($"prompts.P({value})")
        );

    [Fact]
    public void Renaming_a_property_breaks_the_build_at_the_templates_line() =>
        Assert.Equal(
            ["p.md(5,6): PG0103: 'c' (Customer) has no member 'first_name'. It has 'GivenName'."],
            new TestProject
            {
                ["p.md"] = "---\nc(Customer): C\n---\nHi\n{{ c.first_name }}",
                Code = "public record Customer(string GivenName);",
            }
                .Build()
                .Problems
        );

    [Theory]
    [InlineData("any", true)]
    [InlineData("Shop.Customer", false)]
    [InlineData("System.Text.Json.JsonElement", false)]
    public void Only_any_is_marked_as_needing_reflection(string type, bool expected) =>
        Assert.Equal(
            expected,
            new TestProject
            {
                ["p.md"] = $"---\nx({type}): X\n---\n{{x}}",
                Code = "using System; using System.Linq; using System.Collections.Generic;\n" + Shop,
            }
                .Build()
                .Library()
                .GetType()
                .GetMethod("P")
                .IsDefined(typeof(System.Diagnostics.CodeAnalysis.RequiresUnreferencedCodeAttribute), inherit: false)
        );

    [Fact]
    public void An_internal_type_makes_its_prompt_internal() =>
        Assert.Equal(
            "1",
            new TestProject
            {
                ["p.md"] = "---\nc(Secret): C\n---\n{{ c.n }}",
                Code = "internal record Secret(int N);",
            }.Text("prompts.P(new Secret(1))")
        );

    [Fact]
    public void An_object_that_holds_itself_is_an_error_and_no_overflow()
    {
        var project = new TestProject
        {
            ["p.md"] = "---\nn(Node): N\n---\n{n}",
            Code = "public class Node { public Node Self => this; }",
        };

        Assert.Contains(
            "refers to itself",
            Assert.ThrowsAny<PromptException>(() => project.Text("prompts.P(new Node())")).Message
        );
    }
}
