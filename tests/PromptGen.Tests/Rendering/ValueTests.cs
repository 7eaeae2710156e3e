using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

/// <summary>What the differential tests cannot draw: .NET's own values, time zones, memory and limits.</summary>
public class ValueTests
{
    private const string Jinja = "---\nsyntax: jinja\n---\n";

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm", "Write '%Y-%m-%d %H:%M'.")]
    [InlineData("D", "Use codes")]
    [InlineData("%H:%M %z", "'%z' is no code")]
    [InlineData("%d MMM", "are not .NET's")]
    [InlineData("%Hh%M on day %j, 100%%", null)]
    public void A_date_pattern_that_would_print_itself_warns(string pattern, string advice)
    {
        var problems = new TestProject { ["p.md"] = $"{{{{ due | date.to_string '{pattern}' }}}}" }
            .Build()
            .Problems;

        Assert.Equal(advice is null ? 0 : 1, problems.Count);
        Assert.All(problems, problem =>
            Assert.Matches("PG0113.*" + System.Text.RegularExpressions.Regex.Escape(advice), problem)
        );
    }

    [Fact]
    public void Dates_keep_their_own_offset_in_any_time_zone()
    {
        using var folder = new TempFolder();
        folder["prompts/p.md"] = """
            ---
            at(datetime):
            day(date):
            ---
            {{ at | date.to_string '%Z %s' }} {{ day | date.to_string '%Z %s' }} {{ at + (timespan.from_hours 1) }} {{ at | object.format 'HH:mm zzz' }}
            {{ date.parse '2025-03-05T23:30:00-05:00' }} {{ date.parse '2025-03-05 23:30' }} {{ date.parse '2025-03-05T23:30:00Z' }}
            """;
        string[] arguments =
        [
            Shell.ToolPath,
            "render",
            "p",
            "--var",
            "at=2025-03-05T23:30:00-05:00",
            "--var",
            "day=1970-01-02",
        ];

        Assert.All(["UTC", "Asia/Kolkata"], zone =>
            Assert.Equal(
                "-05:00 1741235400 +00:00 86400 2025-03-06T00:30:00-05:00 23:30 -05:00\n2025-03-05T23:30:00-05:00 2025-03-05T23:30:00 2025-03-05T23:30:00+00:00",
                Shell.Run("dotnet", folder.Root, arguments, "", ("TZ", zone)).Ok().TrimEnd()
            )
        );
    }

    [Theory]
    [InlineData("scriban", "2024-03-06T16:30:00 1.03:00:00 true 2024")]
    [InlineData("jinja", "2024-03-06T16:30:00 1.03:00:00 True 2024")]
    public void A_TimeSpan_is_a_length_of_time(string syntax, string expected) =>
        Assert.Equal(
            expected,
            new TestProject
            {
                Code = "public record Trip(DateTime Start, TimeSpan Length, TimeSpan Rest);",
                ["p.md"] =
                    $"---\nsyntax: {syntax}\nt(Trip):\n---\n"
                    + "{{ t.start + t.length }} {{ t.length + t.rest }} {{ t.length > t.rest }} {{ t.start.year }}",
            }.Text(
                "prompts.P(new Trip(new DateTime(2024, 3, 5, 14, 30, 0), TimeSpan.FromHours(26), TimeSpan.FromHours(1)))"
            )
        );

    [Fact]
    public void Dates_and_pairs_work_through_any() =>
        Assert.Equal(
            "2024-03-07 10 a=1",
            PromptLoader
                .FromText(
                    Jinja
                        + "{{ o.a + o.span }} {{ (o.b - o.a).days }} {% for k, v in pairs %}{{ k }}={{ v }}{% endfor %}"
                )
                .Get(
                    "prompt",
                    new
                    {
                        o = new
                        {
                            a = new DateOnly(2024, 3, 5),
                            b = new DateOnly(2024, 3, 15),
                            span = TimeSpan.FromDays(2),
                        },
                        pairs = new[] { KeyValuePair.Create("a", 1) },
                    }
                )
                .Render()
        );

    [Fact]
    public void Dates_sort_by_their_moment() =>
        Assert.Equal(
            """["2025-01-01T03:00:00+05:00","2025-01-01T01:00:00+00:00"]""",
            new Everywhere("---\nxs(datetime[]):\n---\n{{ xs | array.sort }}") { NeedsScriban = true }.Render(
                """{"xs":["2025-01-01T01:00:00Z","2025-01-01T03:00:00+05:00"]}"""
            )
        );

    [Theory]
    [InlineData("d(any):")]
    [InlineData("input:\n  schema:\n    d: { (*): string }")]
    public void A_dictionary_keeps_its_comparer(string header)
    {
        var file =
            $"---\n{header}\n---\n{{{{ d['ACCEPT'] }}}} {{{{ d | object.has_key 'accept' }}}} {{{{ d | object.has_key 'x' }}}}";
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            ["Host"] = "h",
            ["Accept"] = "a",
        };
        const string Call =
            """prompts.P(new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase) { ["Host"] = "h", ["Accept"] = "a" })""";

        Assert.Equal("a true false", new TestProject { ["p.md"] = file }.Text(Call));
        Assert.Equal("a true false", PromptLoader.FromText(file).Get("prompt", new { d = headers }).Render());
    }

    [Theory]
    [InlineData("any")]
    [InlineData("Dictionary<int, string>")]
    public void A_dictionary_keeps_its_type_of_key(string type)
    {
        var file =
            $"---\nsyntax: jinja\n'd({type})':\n---\n"
            + "{% for k in d|sort %}{{ k + 1 }}{{ d[k] }} {% endfor %}{{ 9 in d }} {{ d|dictsort }}";
        const string Expected = "10b 11a True [(9, 'b'), (10, 'a')]";

        Assert.Equal(
            Expected,
            new TestProject { ["p.md"] = file }.Text(
                """prompts.P(new Dictionary<int, string> { [10] = "a", [9] = "b" })"""
            )
        );
        Assert.Equal(
            Expected,
            PromptLoader
                .FromText(file)
                .Get("prompt", new { d = new Dictionary<int, string> { [10] = "a", [9] = "b" } })
                .Render()
        );
    }

    [Theory]
    [InlineData(
        "price(decimal):",
        "{{ price }} {{ price * 3 }} {{ price + 1 }}",
        """{"price":19.90}""",
        "19.90 59.70 20.90"
    )]
    [InlineData(
        "price(decimal):",
        "{{ '$' ~ price }} {{ price | trim }} {{ [price] | join }} {{ price | tojson }}",
        """{"price":12345678901234567.90}""",
        "$12345678901234567.90 12345678901234567.90 12345678901234567.90 12345678901234567.90"
    )]
    [InlineData("n(number):\nx(float):", "{{ n }} {{ x }} {{ n // 2 }}", """{"n":30,"x":30}""", "30 30.0 15")]
    public void Jinja_prints_a_number_by_its_declared_type(
        string header,
        string body,
        string inputs,
        string expected
    ) => Assert.Equal(expected, new Everywhere($"---\nsyntax: jinja\n{header}\n---\n{body}").Render(inputs));

    [Fact]
    public void Handlebars_keeps_a_decimals_digits_in_json() =>
        Assert.Equal(
            "2.50 2.50",
            new Everywhere("---\nsyntax: handlebars\nd(decimal):\n---\n{{d}} {{json d}}").Render("""{"d":2.50}""")
        );

    [Theory]
    [InlineData("{{ for i in 0..<(b.items.size) }}{{ b.items[i] }}{{ end }}")]
    [InlineData("{{ for x in b.items }}{{ b.items[for.index] }}{{ end }}")]
    public void Reading_a_members_items_in_a_loop_takes_linear_memory(string body)
    {
        var build = new TestProject
        {
            ["p.md"] = "---\ninput:\n  schema:\n    b: { items: 'integer[]' }\n---\n" + body,
        }.Build();

        AssertLinear(count => build.Call("p", JsonSerializer.Serialize(new { b = new { items = new int[count] } })));
    }

    [Fact]
    public void A_filtered_loop_takes_linear_memory()
    {
        var loader = PromptLoader.FromText(Jinja + "{% for x in xs if x == 0 %}{{ loop.last }}{% endfor %}");

        AssertLinear(count => loader.Get("prompt", new { xs = new int[count] }));
    }

    [Theory]
    [InlineData("{% set x = [1] %}", "{% set x = x + x %}", "5,000,000 items")]
    [InlineData("{% set x = 'ab' %}", "{% set x = x + x %}", "characters")]
    [InlineData("{% set x = 3 %}", "{% set x = x * x %}", "4,300 digits")]
    [InlineData("{% set x = 'a' * 100000 %}", "{% set x = x|replace('a', x) %}", "characters")]
    [InlineData("{% set x = 'a' * 1000000 %}", "{% set x = [x, x] %}", "characters")]
    [InlineData("", "{% set x = [1] * 2000000000 %}", "5,000,000 items")]
    [InlineData("", "{% set x = 'a\nb'|indent(2000000000) %}", "characters")]
    public void A_loaded_template_that_keeps_growing_meets_a_limit(string start, string step, string limit) =>
        Assert.Contains(
            limit,
            Assert
                .Throws<PromptException>(() =>
                    PromptLoader
                        .FromText(Jinja + start + string.Concat(Enumerable.Repeat(step, 40)) + "{{ x }}")
                        .Get("prompt")
                        .Render()
                )
                .Message
        );

    private static void AssertLinear(Func<int, Prompt> fill)
    {
        long Allocated(int count)
        {
            var prompt = fill(count);
            var before = GC.GetAllocatedBytesForCurrentThread();
            prompt.Render();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1);
        Assert.InRange(Allocated(8000), 0, 16 * Allocated(1000));
    }
}
