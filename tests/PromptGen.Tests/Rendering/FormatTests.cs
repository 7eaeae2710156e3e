using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

/// <summary>Members, widths and .NET formats in single braces, and <c>format</c> in Scriban.</summary>
public class FormatTests
{
    private const string Declared =
        "---\ntotal(decimal):\nid(int):\ndue(date):\nat(datetime):\nname(str):\nnote: Plain\nxs(str[]):\ntone(kind|curt):\n"
        + "order(object): { total: decimal, 'customer?': { name: string } }\nignore: [PG0102]\n";

    private const string Inputs = """
        {"total":1234.5,"id":42,"due":"2030-01-31","at":"2030-01-31T21:05:00+02:00","name":"Ann","note":"N",
         "xs":["a","b"],"tone":"kind","order":{"total":2.675}}
        """;

    private const string Shop = """
        namespace Shop
        {
            public record Customer(string Name);
            public record Order(Customer? Customer, decimal Total, DateTime Due, TimeSpan Wait, TimeOnly Opens, Guid Key, short Code, float Rate, List<int> Lines);
        }
        """;

    private static string File(string body, string keys = "") => $"{Declared}{keys}---\n{body}";

    [Theory]
    [InlineData("{total:N2} {id:D5} {id:x} {total:#,##0.0 'kg'}", "1,234.50 00042 2a 1,234.5 kg")]
    [InlineData(
        "[{id,5}] [{name,-5}] [{id, 1}] [{total,9:F1}] [{tone,6}]",
        "[   42] [Ann  ] [42] [   1234.5] [  kind]"
    )]
    [InlineData("{due:yyyy-MM-dd} {due:MMM d} {due:o} {due:d}", "2030-01-31 Jan 31 2030-01-31 01/31/2030")]
    [InlineData("{at:h:mm tt zzz} {at:u}", "9:05 PM +02:00 2030-01-31 19:05:00Z")]
    [InlineData("{order.Total:F2} [{order.Customer?.Name}] [{order.customer.name,2}]", "2.68 [] [  ]")]
    [InlineData("{order!.Total} [{order.Customer?.Name.Length}] [{order.Customer?.Name.Length:N1}]", "2.675 [] []")]
    [InlineData("{xs.Count} {name.Length:00} {note.Length}", "2 03 1")]
    [InlineData("{\"k\":{\"sum\":{order.total}}} ${total:0.00}", "{\"k\":{\"sum\":2.675}} $1234.50")]
    [InlineData("\\{order.total} \\{id,5}", "{order.total} {id,5}")]
    [InlineData("```\n{order.total}\n```", "```\n2.675\n```")]
    [InlineData(
        "{{ total | format 'N1' }} [{{ id | format width: -4 }}] [{{ format id 'X' 4 }}]",
        "1,234.5 [42  ] [  2A]"
    )]
    public void A_declared_input_takes_members_a_width_and_a_format(string body, string expected)
    {
        var prompt = new Everywhere(File(body));

        Assert.Equal(expected, Everywhere.InCulture("de-DE", () => prompt.Render(Inputs)));
        Assert.Empty(prompt.Direct.Problems);
    }

    [Theory]
    [InlineData("{id: number} {id:number} {id:10} {id:0,total:0} {name: 'A'} {name, id} {name:string}")]
    [InlineData("```jsx\n<p>{name.first} {tone.label} {xs.map}</p>\n```")]
    public void What_only_resembles_one_stays_text(string body)
    {
        var file = new CheckedFile(File(body));

        Assert.Equal(("", "[user]" + body), (file.Problems, file.Messages(Inputs)));
    }

    [Theory]
    [InlineData("{order.totl}", "PG0103 totl")]
    [InlineData("{name.first}", "PG0103 first")]
    [InlineData("{total:Q}", "PG0104 Q")]
    [InlineData("{total:D2}", "PG0104 D2")]
    [InlineData("{total:.2f}", "PG0104 .2f")]
    [InlineData("{id:03d}", "PG0104 03d")]
    [InlineData("{total:yyyy-MM}", "PG0104 yyyy-MM")]
    [InlineData("{order.total:money}", "PG0104 money")]
    [InlineData("{total:C}", "PG0104 C")]
    [InlineData("{name:N2}", "PG0104 N2")]
    [InlineData("{due:N2}", "PG0104 N2")]
    [InlineData("{due:YYYY-MM-DD}", "PG0104 YYYY-MM-DD")]
    [InlineData("{due:yyyy-mm-dd}", "PG0104 yyyy-mm-dd")]
    [InlineData("{due:%Y-%m-%d}", "PG0104 %Y-%m-%d")]
    [InlineData("{at:MMM d at HH}", "PG0104 MMM d at HH")]
    [InlineData("{id,100000}", "PG0004 100000")]
    [InlineData("{{ total | format name }}", "PG0104 name")]
    [InlineData("{total:money}", "PG0113 {total:money}")]
    [InlineData("{total: N2}", "PG0113 {total: N2}")]
    [InlineData("`{name.first}`", "PG0113 {name.first}")]
    [InlineData("{note:N2}", "PG0113 {note:N2}")]
    [InlineData("{other.total}", "PG0113 {other.total}")]
    public void A_member_or_format_that_cannot_be_is_reported(string body, string problem) =>
        Assert.Equal(problem, new CheckedFile(File(body)).Problems);

    [Theory]
    [InlineData("config: { culture: en-UK }", "{total:N2}", "PG0104 en-UK")]
    [InlineData("config: { culture: English }", "{total:N2}", "PG0104 English")]
    [InlineData("config: { culture: de }", "{total:C}", "PG0104 C")]
    [InlineData("culture: de-DE", "{total:N2}", "PG0008 culture")]
    [InlineData("environments: { prod: { culture: de-DE } }", "{total:N2}", "PG0008 culture")]
    [InlineData("config: { culture: zh-CN }", "{total:C}", "")]
    [InlineData("config: { culture: relaxed }", "{total}", "")]
    public void A_culture_is_checked_where_it_counts(string key, string body, string problem) =>
        Assert.Equal(problem, new CheckedFile(File(body, key + "\n")).Problems);

    [Fact]
    public void The_culture_comes_from_the_file_or_its_folder_and_is_not_sent()
    {
        var prompts = new Everywhere(
            new()
            {
                ["_defaults.yaml"] = "config: { culture: de-DE }",
                ["p.md"] = "---\ntotal(decimal):\n---\n{{ total }} {{ include 'price' }} {{ include 'dollars' }}",
                ["q.md"] = "---\ntotal(decimal):\nconfig: { culture: en-GB }\n---\n{total:C}",
                ["_price.md"] = "{total:N2}",
                ["_dollars.md"] = "---\nconfig: { culture: en-US }\n---\n{total:C0}",
            }
        );

        Assert.Equal("1234.5 1.234,50 $1,235", prompts.Render(Inputs));
        Assert.Equal("£1,234.50", prompts.Render(Inputs, "q"));
        Assert.Empty(prompts.Direct.Call("q", Inputs).ToChatOptions().PassedOn());
        Assert.Empty(prompts.Direct.Problems);
    }

    [Fact]
    public void An_override_has_the_inputs_and_the_culture_of_its_prompt()
    {
        using var folder = new TempFolder { ["p.md"] = "Now {order.Total:C}" };
        var app = new TestProject { ["p.md"] = File("{total}", "config: { culture: en-US }\n") }.Build();
        var library = app.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(folder.Root) });

        Assert.Equal("Now $2.68", app.Call("p", Inputs, library).Render());
    }

    [Fact]
    public void In_Scriban_a_format_says_what_an_undeclared_input_is() =>
        Assert.Equal(
            "1.50 002 Jan",
            new Everywhere("{{ a | format 'F2' }} {{ b | format 'D3' }} {{ c | format 'MMM' }}").Render(
                """{"a":1.5,"b":2,"c":"2030-01-31T00:00:00Z"}"""
            )
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("scriban")]
    public void The_projects_own_types_print_as_CSharp_prints_them(string renderer)
    {
        const string Holes =
            @"{order.Customer?.Name} {order.Total:N1} {order.Due:f} {order.Due:o} {order.Wait:hh\:mm} {order.Opens:h:mm tt} {order.Key:N} {order.Code:X} {order.Rate:G} {order.Lines.Count} {order.Due.Year}";
        var project = new TestProject { ["p.md"] = "---\norder(Shop.Order):\n---\n" + Holes, Code = Shop }.With(
            "renderer",
            renderer
        );

        var texts = (string[])
            project.Run(
                $$"""
                var order = new Shop.Order(null, 7.25m, new DateTime(2030, 1, 31, 9, 0, 0, DateTimeKind.Utc), TimeSpan.FromMinutes(90), new TimeOnly(13, 5), Guid.NewGuid(), -1, 1e9f, [1]);
                return new[] { FormattableString.Invariant($@"{{Holes}}"), prompts.P(order).Render() };
                """
            );

        Assert.Equal(texts[0], texts[1]);
    }

    [Fact]
    public void A_value_of_no_known_type_is_checked_when_it_is_printed()
    {
        static string Render(string body) =>
            new CheckedFile("---\nv(Shop.Order):\n---\n" + body).Messages(
                """{"v":{"due":"2030-01-31T09:00:00","total":2.5,"wait":"01:30:00","lines":[1],"name":"A","utc":"2030-01-31T09:00:00Z"}}"""
            );

        Assert.Equal(
            "[user]Jan 31 2.50 01:30 1:30 AM 1",
            Render(@"{v.Due:MMM d} {v.Total:F2} {v.Wait:hh\:mm} {v.Wait:h:mm tt} {v.Lines.Count}")
        );
        Assert.Equal("[user]09Z", Render("{v.Utc:HHK}"));
        Assert.All(["{v.Total:yyyy}", "{v.Due:N2}", "{v.Name:N2}", "{v.Total:c}"], body =>
            Assert.Contains("does not suit", Assert.ThrowsAny<PromptException>(() => Render(body)).Message)
        );
    }

    [Theory]
    [InlineData("{total:N2}", "Declare input 'total'", "1,234.50")]
    [InlineData("{name} by {due:MMM d}\r\n", "Declare input 'due'", "Ann by Jan 31\n")]
    [InlineData("---\ntotal: The sum\n---\n{total:F1}", "Declare input 'total'", "1234.5")]
    [InlineData(
        "{name}: {order.total:C}, {order.total:F1}",
        "Declare input 'order', and set the culture en-US",
        "Ann: $2.68, 2.7"
    )]
    [InlineData("---\norder: The order\n---\n{order.total}", "Declare input 'order'", "2.675")]
    public void The_fix_for_an_undeclared_one_declares_it(string text, string title, string sent)
    {
        var mended = new CheckedFile(text).Fixes[title];

        Assert.Equal(("", "[user]" + sent), (mended.Problems, mended.Messages(Inputs)));
    }
}
