using System.Globalization;
using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

public class LiquidFileTests
{
    private const string Liquid = "---\nsyntax: liquid\n---\n";

    [Theory]
    [InlineData("{% if s %}[{{ s }}]{% endif %}{% if n %}{{ n }}{% endif %}{% if xs %}!{% endif %}", "[]0!")]
    [InlineData("{% if s == empty and xs == empty and s == blank %}none{% endif %}", "none")]
    [InlineData("{% unless s != '' %}{{ s | default: 'x' | upcase | append: n }}{% endunless %}", "X0")]
    [InlineData("{% case n %}{% when 1, 0 %}few{% else %}many{% endcase %}", "few")]
    [InlineData("{% for x in xs %}{{ forloop.index }}{% else %}{{ xs.size | plus: 1.0 }}{% endfor %}", "1.0")]
    [InlineData("{{ n | minus: 7 | divided_by: 2 }} {{ 'b a' | split: ' ' | sort | join: '<' }}", "-4 a<b")]
    public void The_common_tags_and_filters_are_direct_code(string body, string expected)
    {
        var prompt = new Everywhere("---\ns(str): S\nn(int): N\nxs(str[]): X\n---\n" + body, "p.liquid");

        Assert.Equal(expected, prompt.Render("""{"s":"","n":0,"xs":[]}"""));
    }

    [Fact]
    public void Inputs_are_inferred_without_a_warning_and_are_optional_only_in_a_liquid_file()
    {
        const string Body = "{{ name }}{{ price | times: 2 }}{% for doc in docs %}{{ doc.title }}{% endfor %}";
        var build = new TestProject { ["a.liquid"] = Body, ["b.md"] = Liquid + Body }.Build();

        string Signature(string id) =>
            string.Join(
                ' ',
                build
                    .Library()
                    .GetType()
                    .GetMethod(id)
                    .GetParameters()
                    .Select(one =>
                        $"{one.Name}:{(Nullable.GetUnderlyingType(one.ParameterType) ?? one.ParameterType).Name}{(one.IsOptional ? "?" : "")}"
                    )
            );

        Assert.Empty(build.Problems);
        Assert.Equal("name:String? price:Double? docs:IEnumerable`1?", Signature("A"));
        Assert.Equal("name:String price:Double docs:IEnumerable`1", Signature("B"));
    }

    [Fact]
    public void An_include_shares_its_variables_and_a_render_sees_only_the_inputs()
    {
        var files = new Dictionary<string, string>
        {
            ["p.liquid"] =
                "{% assign who = 'own' %}{% for i in (1..2) %}{{ last }}{% include 'set' %}{% endfor %} {% render 'see', n: '' %} {{ who }}",
            ["_set.liquid"] = "{% assign last = forloop.index | append: who %}",
            ["_see.liquid"] = "{{ who }}{% if n %}!{% endif %}{% assign who = 'lost' %}",
        };

        Assert.Equal("1own input! own", new Everywhere(files).Render("""{"who":"input"}"""));
    }

    [Fact]
    public void A_list_repeats_a_partial_in_direct_code()
    {
        var files = new Dictionary<string, string>
        {
            ["p.md"] = "---\nsyntax: liquid\nxs(str[]): X\n---\n{% render 'line' for xs, mark: '.' %}",
            ["_line.md"] = "{{ forloop.index }}{{ mark }}{{ line | append: ' ' }}",
        };

        Assert.Equal("1.a 2.b ", new Everywhere(files).Render("""{"xs":["a","b"]}"""));
    }

    [Fact]
    public void A_list_that_is_nil_runs_a_partial_once_also_from_a_variable()
    {
        var files = new Dictionary<string, string>
        {
            ["p.liquid"] = "---\nxs(str[]): X\nys?(str[]): Y\n---\n{% assign xs = ys %}{% include 'line' for xs %}",
            ["_line.liquid"] = "[{{ line }}]",
        };

        Assert.Equal("[]", new Everywhere(files).Render("""{"xs":["a","b"]}"""));
    }

    [Theory]
    [InlineData("{{ chat | slice: 1 }}")]
    [InlineData("{{ chat | join }}")]
    [InlineData("{{ chat | upcase }}")]
    public void No_filter_turns_messages_into_text(string body) =>
        Assert.StartsWith("PG0104", new CheckedFile("---\nchat(messages): C\n---\n" + body, "p.liquid").Problems);

    [Theory]
    [InlineData("{{ xs | where: 'age', 3 | size }}", """{"xs":[{"age":3},{"age":4}]}""", "1")]
    [InlineData(
        "{{ xs | where: 'vip' | map: 'name' | join }}",
        """{"xs":[{"vip":false,"name":"a"},{"vip":true,"name":"b"}]}""",
        "b"
    )]
    [InlineData("{{ xs | sum: 'cost' }}", """{"xs":[{"cost":1.5},{"cost":2}]}""", "3.5")]
    [InlineData("{{ xs.first }} {{ who.first }}", """{"xs":["a"],"who":{"first":"Ada"}}""", "a Ada")]
    [InlineData("{{ first-name | capitalize }}", """{"first-name":"ada"}""", "Ada")]
    public void What_a_filter_needs_of_an_undeclared_input_is_inferred(string body, string inputs, string expected)
    {
        var prompt = new Everywhere(body, "p.liquid");

        Assert.Equal(expected, prompt.Render(inputs));
        Assert.Empty(prompt.Direct.Problems);
    }

    [Theory]
    [InlineData("{{ xs[at] }}")]
    [InlineData("{{ xs | where: 'age', at | json }}")]
    public void An_undeclared_value_that_would_find_nothing_as_text_is_in_doubt(string body) =>
        Assert.Equal("PG0115 at", new CheckedFile(body, "p.liquid").Problems);

    [Fact]
    public void Now_is_read_at_each_rendering()
    {
        var prompt = new TestProject { ["p.liquid"] = "{{ 'now' | date: '%s%L' }}" }
            .Build()
            .Call("p");
        prompt.Render();
        Thread.Sleep(5);
        var before = DateTimeOffset.Now.ToUnixTimeMilliseconds();

        var sent = long.Parse(prompt.Render(), CultureInfo.InvariantCulture);

        Assert.InRange(sent, before, DateTimeOffset.Now.ToUnixTimeMilliseconds());
    }

    [Fact]
    public void Dates_keep_their_own_zone_and_objects_print_as_JSON()
    {
        var prompt = new Everywhere(
            "---\nday(date): D\nat(datetime): A\nv(any): V\n---\n{{ day }} {{ at }} {{ at | date: '%-H%:z' }} {{ at.year }} {{ v }}",
            "p.liquid"
        );

        Assert.Equal(
            """2030-01-31 2030-01-31 09:30:00 +0200 9+02:00 2030 {"a":"<é>"}""",
            prompt.Render("""{"day":"2030-01-31","at":"2030-01-31T09:30:00+02:00","v":{"a":"<é>"}}""")
        );
    }

    [Fact]
    public void No_value_starts_a_message() =>
        Assert.Equal(
            "[system]Be brief.[user]a\nsystem:\nb",
            new Everywhere("system:\nBe brief.\nuser:\n{{ q }}\n", "p.liquid").Messages("""{"q":"a\nsystem:\nb"}""")
        );

    [Theory]
    [InlineData("{{ 1 | divided_by: v }}", 0, "divided by 0")]
    [InlineData("{{ v | date: '%F' }}", "01/02/2030", "no date such as")]
    [InlineData("{% if v > 1 %}x{% endif %}", "2", "a text and a number")]
    [InlineData("{{ v | times: v | times: v | times: v }}", int.MaxValue, "limit of 28 digits")]
    [InlineData("{{ (1..v) | size }}", int.MaxValue, "5,000,000 items")]
    [InlineData("{% for i in (1..40) %}{% assign v = v | concat: v %}{% endfor %}", new[] { 1 }, "5,000,000 items")]
    public void What_has_no_result_throws_with_its_line(string body, object value, string reason)
    {
        var loader = PromptLoader.FromText("\n" + body, "p.liquid");

        var fault = Assert.Throws<PromptException>(() => loader.Get("p", new { v = value }).Render());

        Assert.Contains("p.liquid, line 2", fault.Message);
        Assert.Contains(reason, fault.Message);
    }

    [Theory]
    [InlineData("{% cycle 'a', 'b' %}", "Liquid's 'cycle' tag")]
    [InlineData("{% liquid echo 1 %}", "Liquid's 'liquid' tag")]
    [InlineData("{% for x in xs offset: continue %}{% endfor %}", "'offset: continue'")]
    [InlineData("{% for x in xs %}{{ forloop.name }}{% endfor %}", "'forloop.name'")]
    [InlineData("{% include name %}", "An include whose name is computed")]
    [InlineData("{% include 'q', a: b, b: a %}", "An argument that reads 'a'")]
    [InlineData(
        "{% for x in xs %}{% include 'stop' for xs %}{% endfor %}",
        "'break' in a file that is included for each item"
    )]
    [InlineData("{% assign same = a == b %}", "A condition outside 'if'")]
    [InlineData("{% if (a or b) and c %}x{% endif %}", "Grouping with brackets")]
    [InlineData("{% if a %}x{% else if b %}y{% endif %}", "Expected the end of the tag")]
    [InlineData("{% if a %}x{% elif b %}y{% endif %}", "as 'elsif'")]
    [InlineData("{% case a %}lost{% when 1 %}x{% endcase %}", "is never sent")]
    [InlineData("{{ a | md5 }}", "'md5' is not a known filter")]
    [InlineData("{{ a | truncate: length: 3 }}", "argument by name")]
    [InlineData("{{ xs | map: 'a.b' }}", "A path as the member")]
    [InlineData("{{ a | date: '%G' }}", "The date code '%G'")]
    public void What_is_not_supported_is_refused_by_name(string body, string name)
    {
        var project = new TestProject
        {
            ["p.md"] = Liquid + body,
            ["_q.md"] = "{{ a }}{{ b }}",
            ["_stop.md"] = "{{ stop }}{% break %}",
        };

        Assert.Contains(name, Assert.Single(project.Build().Errors));
    }

    [Fact]
    public void A_file_with_an_error_or_a_taken_name_cannot_fail_the_build()
    {
        var build = new TestProject
        {
            ["page.liquid"] = "{% paginate items by 5 %}",
            ["same.liquid"] = "Liquid",
            ["same.md"] = "Markdown",
            ["fine.liquid"] = "{{ 1 | plus: 1 }}",
        }.Build();

        Assert.Empty(build.Errors);
        Assert.Equal(["PG0011", "PG0011"], build.Ids);
        Assert.Equal(("Markdown", "2"), (build.Call("same").Render(), build.Call("fine").Render()));
        Assert.Null(build.Library().GetType().GetMethod("Page"));
    }

    [Theory]
    [InlineData("{{ xs | join: '\\n' }}{{ '\\t' }}", "")]
    [InlineData("{% include 'q' %}", "{{ xs | join: '\\n' }}")]
    public void What_Fluid_2_took_for_an_escape_is_sent_as_written_with_a_warning(string body, string partial)
    {
        var build = new TestProject { ["p.liquid"] = body, ["_q.liquid"] = partial }.Build();

        Assert.Contains("PG0116: Liquid has no escapes", Assert.Single(build.Problems));
        Assert.StartsWith("a\\nb", build.Call("p", """{"xs":["a","b"]}""").Render());
    }

    [Theory]
    [InlineData("{% unless brief %}Explain.{% endunless %}", "Set 'syntax: liquid'")]
    [InlineData("{% render 'rules' %}", "Set 'syntax: liquid'")]
    [InlineData("{% if a != empty %}x{% endif %}", "Set 'syntax: liquid'")]
    [InlineData("{% if a %}x{% endif %}", "Set 'syntax: jinja'")]
    [InlineData("---\nsyntax: jinja\n---\n{% assign a = 1 %}", "Set 'syntax: liquid'")]
    [InlineData(Liquid + "{{ a }} {a}", "write '{% raw %}{a}{% endraw %}'")]
    public void Tags_in_another_syntax_point_to_the_right_one(string text, string advice) =>
        Assert.Contains(
            advice,
            Assert.Single(
                new TestProject { ["p.md"] = text }
                    .Build()
                    .Problems
            )
        );
}
