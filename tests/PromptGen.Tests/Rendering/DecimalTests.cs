using System.Globalization;
using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

/// <summary>A decimal stays exact however many zeros it ends in, and JSON's floats stay floats.</summary>
public class DecimalTests
{
    private const string TwoDecimals = "---\nsyntax: jinja\na(decimal):\nb(decimal):\n---\n";

    [Theory]
    [InlineData("{{ a + b }} {{ [a, b] | sum }} {{ a + b == 1.14 }}", "1.0", "0.14", "1.14 1.14 True")]
    [InlineData("{{ a + b }}", "1.0", "1234567890123456789.12", "1234567890123456790.12")]
    [InlineData("{{ a // b }} {{ a % b }} {{ -a }} {{ -a | abs }}", "1.0", "0.1", "10 0.0 -1.0 1.0")]
    [InlineData("{{ a + 0.1 }} {{ 0.1 + a }} {{ a + 0.1 == b }} {{ b % 0.1 }}", "0.20", "0.3", "0.30 0.30 True 0.0")]
    [InlineData("{{ a + true }} {{ [a, b, 0.1] | sum }}", "0.10", "0.1", "1.10 0.30")]
    [InlineData("{{ [a, b, 1] | unique | list }}", "1.0", "1.00", "[1.0]")]
    [InlineData(
        "{{ [a, 1] | min }} {{ [1, b] | max }}",
        "1.00000000000000000001",
        "1.00000000000000000001",
        "1 1.00000000000000000001"
    )]
    [InlineData("{{ a + 1e300 > b }} {{ a % 1e-30 < b }}", "1.0", "2.0", "True True")]
    public void Jinja_calculates_exactly(string body, string a, string b, string expected) =>
        Assert.Equal(expected, new Everywhere(TwoDecimals + body).Render($$"""{"a":{{a}},"b":{{b}}}"""));

    [Fact]
    public void Jinjas_arithmetic_is_that_of_CSharp_whether_or_not_the_type_is_declared()
    {
        const string Body =
            "{{ o.a + o.b }} {{ o.a - o.b }} {{ o.a * o.b }} {{ o.a % o.b }} {{ o.a + 0.1 }} {{ o.a * 0.1 }}";
        var declared = new Everywhere("---\nsyntax: jinja\no(object): { a: decimal, b: decimal }\n---\n" + Body);
        var open = PromptLoader.FromTexts(
            new Dictionary<string, string> { ["p.md"] = "---\nsyntax: jinja\no(any):\n---\n" + Body }
        );
        var random = new Random(19);
        decimal Draw() => new(random.Next(1, 40) * 5, 0, 0, isNegative: false, scale: (byte)random.Next(4));

        foreach (var (a, b) in Enumerable.Range(0, 200).Select(_ => (Draw(), Draw())))
        {
            var remainder = a - (b * Math.Floor(a / b));
            var expected = string.Create(
                CultureInfo.InvariantCulture,
                $"{a + b} {a - b} {a * b} {remainder} {a + 0.1m} {a * 0.1m}"
            );
            var inputs = new { o = new { a, b } };

            Assert.Equal(expected, declared.Render(System.Text.Json.JsonSerializer.Serialize(inputs)));
            Assert.Equal(expected, open.Get("p", inputs).Render());
        }
    }

    [Fact]
    public void A_JSON_number_of_no_type_is_still_a_float_in_Jinja() =>
        Assert.Equal(
            "1.1400000000000001 0.30000000000000004 9.0 0.30000000000000004",
            new Everywhere(
                "---\nsyntax: jinja\no(any):\n---\n{{ o.a + 0.14 }} {{ o.b + 0.1 }} {{ o.a // 0.1 }} {{ o.b * 1 + 0.1 }}"
            ).Render("""{"o":{"a":1.0,"b":0.20}}""")
        );

    [Fact]
    public void Handlebars_drops_the_zero_of_a_float_and_not_of_a_decimal() =>
        Assert.Equal(
            "2.0 2.0 2.0,2.50 [2] 2",
            new Everywhere(
                "---\nsyntax: handlebars\nd(decimal):\nds(decimal[]):\no(any):\n---\n{{d}} {{json d}} {{ds}} {{json o}} {{o}}"
            ).Render("""{"d":2.0,"ds":[2.0,2.50],"o":[2.0]}""")
        );

    [Fact]
    public void An_unsigned_long_calculates_with_a_float() =>
        Assert.Equal(
            "1.0 4.5",
            new TestProject
            {
                ["p.md"] = "---\nsyntax: jinja\nf(Size):\n---\n{{ f.Bytes * 0.25 }} {{ f.Bytes + 0.5 }}",
                Code = "public record Size(ulong Bytes);",
            }.Text("prompts.P(new Size(4))")
        );
}
