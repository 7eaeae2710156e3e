using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

public class InferenceTests
{
    private const string Jinja = "---\nsyntax: jinja\n---\n";
    private const string Handlebars = "---\nsyntax: handlebars\n---\n";

    [Theory]
    [InlineData("{{ a + b }}", """{"a":2,"b":3}""", "5", "'a' has no declared type, and is taken for text")]
    [InlineData("{{ a // b }}", """{"a":7,"b":2}""", "3", "'b(float)' or 'b(int)'")]
    [InlineData(
        "{{ if n }}{{ n }}{{ else }}none{{ end }}",
        """{"n":0}""",
        "none",
        "'n?(str)' or 'n?(int)' or 'n?(bool)'"
    )]
    [InlineData("{{ xs | array.sort | join ' ' }}", """{"xs":[10,9]}""", "9 10", "Each item of 'xs'")]
    [InlineData(
        "{{ for p in (ps | array.sort 'age') }}{{ p.age }} {{ end }}",
        """{"ps":[{"age":10},{"age":9}]}""",
        "9 10 ",
        "'ps[].age'"
    )]
    [InlineData("{{ shirt.size }}", """{"shirt":{"size":"XL"}}""", "XL", "taken for a list")]
    [InlineData(Jinja + "{{ xs|max }}", """{"xs":[9,10]}""", "10", "'xs(str[])' or 'xs(int[])'")]
    [InlineData(Jinja + "{{ ps|map(attribute='age')|min }}", """{"ps":[{"age":10},{"age":9}]}""", "9", "'ps[].age'")]
    [InlineData(Jinja + "{{ n in [1, 2] }}", """{"n":2}""", "True", "'n' has no")]
    [InlineData(Jinja + "{{ name|first }}", """{"name":"Ada"}""", "A", "taken for a list")]
    [InlineData(
        Jinja + "{% for p in ps|sort(attribute='a')|list %}{{ p.b }}{% endfor %}",
        """{"ps":[{"a":1,"b":2}]}""",
        "2",
        "'ps(any)'"
    )]
    [InlineData(Jinja + "{{ n or 'none' }}", """{"n":0}""", "none", "0 and false count as true")]
    [InlineData(Jinja + "{% for x in [a, b] %}{{ x + 1 }}{% endfor %}", """{"a":7,"b":3}""", "84", "'b' has no")]
    [InlineData(
        Jinja + "{{ xs|selectattr('n', 'gt', low)|length }}",
        """{"xs":[{"n":10}],"low":9}""",
        "1",
        "'low' has no"
    )]
    [InlineData(Handlebars + "{{xs.length}}", """{"xs":[1,2]}""", "2", "taken for an object")]
    public void A_guess_that_changes_the_result_warns_and_the_loader_goes_by_the_value(
        string file,
        string inputs,
        string expected,
        string warning
    )
    {
        var first = new TestProject { ["p.md"] = file }
            .Build()
            .Problems[0];

        Assert.Contains("PG0115", first);
        Assert.Contains(warning, first);
        Assert.Equal(expected, PromptLoader.FromText(file).Get("prompt", JsonElement.Parse(inputs)).Render());
    }

    [Theory]
    [InlineData("{{ name }} {{ if urgent }}!{{ end }} {{ n + 1 }} {{ 'Hi ' + who }} {{ a == b }} {{ tone ?? 'dry' }}")]
    [InlineData("{{ if xs.size > 0 }}{{ for x in xs }}{{ x }}{{ end }}{{ end }}")]
    [InlineData("---\nnote?: A note\n---\n{{ if note }}{{ note }}{{ end }}")]
    [InlineData("---\nignore: [PG0115]\n---\n{{ a + b }}")]
    [InlineData(Jinja + "{{ xs|join(', ') }} {{ xs|length }} {{ xs[0] }} {{ kind in ['a', 'b'] }} {{ m // 60 }}")]
    public void A_guess_that_changes_nothing_does_not_warn(string file) =>
        Assert.Empty(
            new TestProject { ["p.md"] = file }
                .Build()
                .Problems
        );

    [Fact]
    public void The_tool_reads_a_typed_number_as_a_number_only_where_that_matters()
    {
        using var folder = new TempFolder();
        folder["prompts/p.md"] = "{{ a + b }} {{ code }}";

        Assert.StartsWith(
            "5 1.10",
            Shell.Tool(folder.Root, "render", "p", "--var", "a=2", "--var", "b=3", "--var", "code=1.10").Ok()
        );
    }

    [Theory]
    [InlineData("""{"xs":"abc","user":{"name":"A"}}""", "input 'xs': expected an array, found a string.")]
    [InlineData("""{"xs":[],"user":{}}""", "input 'user.name': this required field is missing.")]
    [InlineData("""{"xs":[],"user":5}""", "input 'user': expected an object, found a number.")]
    public void The_loader_still_checks_the_shape_that_the_template_needs(string inputs, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<PromptInputException>(() =>
                    PromptLoader
                        .FromText("{{ for x in xs }}{{ x }}{{ end }}{{ user.name }}")
                        .Get("prompt", JsonElement.Parse(inputs))
                )
                .Message
        );

    [Theory]
    [InlineData("{% for x in xs if n %}{% set n = 0 %}{{ x }}{{ n }}{% endfor %}", """{"xs":[1,2],"n":7}""", "1020")]
    [InlineData("{{ v|default(0) }}", """{"v":"007"}""", "007")]
    [InlineData("{{ v|default(0) }} {{ v > 1 }}", """{"v":"1.5"}""", "1.5 True")]
    [InlineData(
        "{% for d in docs %}{% if d.note %}*{% endif %}{{ d.id }}{% endfor %}",
        """{"docs":[{"id":1},{"id":2,"note":"n"}]}""",
        "1*2"
    )]
    public void The_loader_loses_nothing_of_a_value(string body, string inputs, string expected) =>
        Assert.Equal(expected, PromptLoader.FromText(Jinja + body).Get("prompt", JsonElement.Parse(inputs)).Render());

    [Fact]
    public void A_key_in_brackets_is_spelled_exactly_and_a_member_need_not_be() =>
        Assert.Equal(
            "- Ada",
            PromptLoader
                .FromText("{{ d['a'] ?? '-' }} {{ u.first_name }}")
                .Get("prompt", JsonElement.Parse("""{"d":{"A":"x"},"u":{"firstName":"Ada"}}"""))
                .Render()
        );

    [Theory]
    [InlineData(Jinja + "{% if a %}{% set tone = 'x' %}{% endif %}{{ tone }}{{ b|default('') }}", "a, b=, tone=")]
    [InlineData(Jinja + "{% if a %}{% set tone = 'x' %}{% else %}{% set tone = 'y' %}{% endif %}{{ tone }}", "a")]
    [InlineData("---\ntone: How\n---\n{{ if a; tone = 'x'; end }}{{ tone }}", "a, tone=")]
    [InlineData("---\na(bool):\n---\n{{ if a; tone = 'x'; end }}{{ tone }}", "a")]
    [InlineData(Jinja + "{% set end %}{% set who = 'Us' %}{{ who }}{% endset %}{{ who }}{{ end }}{{ b }}", "b, who=")]
    [InlineData("{{ for x in xs; last = x; end }}{{ last }}", "xs, last=")]
    [InlineData(Handlebars + "{{#rows}}{{cell}}{{/rows}}{{title}}", "cell, title, rows=")]
    public void An_input_that_only_some_paths_read_moves_no_parameter(string file, string parameters)
    {
        var build = new TestProject { ["p.md"] = file }.Build();

        Assert.Empty(build.Problems);
        Assert.Equal(
            parameters,
            string.Join(
                ", ",
                build
                    .ClassOf("p")
                    .GetConstructors()
                    .Single()
                    .GetParameters()
                    .Select(one => one.Name + (one.IsOptional ? "=" : ""))
            )
        );
    }
}
