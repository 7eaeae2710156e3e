using System.Text.Json;
using PromptGen.Loading;
using PromptGen.Tests.Differential;

namespace PromptGen.Tests.Formats;

public class LiquidCaseTests
{
    private const string Inputs = """{"name":"Ann","tags":["a","b"]}""";

    [Theory]
    [InlineData("", "{% capture Intro %}Hello{% endcapture %}{{ intro }}", "Hello")]
    [InlineData("", "{% for Tag in tags %}{{ tag }}{{ ForLoop.index }}{% endfor %}", "a1b2")]
    [InlineData("", "{{ Name }} {{ NAME }}", "Ann Ann")]
    [InlineData("---\nname(str): N\n---\n", "{{ NAME }} {% assign Name = 'Bob' %}{{ name }}", "Ann Bob")]
    [InlineData("", "{% render 'item', X: 5 %}{% render 'item', x: 5, X: 6 %}", "[5][6]")]
    [InlineData("", "{% assign X = 1 %}{% include 'item' %}", "[1]")]
    public void Names_ignore_case_as_in_Fluid(string header, string body, string expected)
    {
        var partials = new Dictionary<string, string> { ["item"] = "[{{ x }}]" };
        var prompt = new Everywhere(new() { ["p.liquid"] = header + body, ["_item.liquid"] = partials["item"] });

        Assert.Equal(expected, FluidReference.Render(body, JsonElement.Parse(Inputs), partials));
        Assert.Equal(expected, prompt.Render(Inputs));
    }

    [Theory]
    [InlineData("p.liquid", "{{ doc.title }}|{{ doc.Title }}")]
    [InlineData("p.yaml", "template_format: liquid\ntemplate: '{{ doc.title }}|{{ Doc.Title }}'")]
    [InlineData("p.yaml", "template_format: handlebars\ntemplate: '{{doc.title}}|{{doc.Title}}'")]
    public void An_undeclared_object_has_one_member_for_all_cases(string name, string text) =>
        Assert.Equal("T|T", new TestProject { [name] = text }.Text("prompts.P(new(title: \"T\"))"));

    [Fact]
    public void Handlebars_Net_ignores_the_case_of_a_member_too() =>
        Assert.Equal(
            "T|T",
            HandlebarsDotNet.Handlebars.Compile("{{doc.title}}|{{doc.Title}}")(new { doc = new { title = "T" } })
        );

    [Fact]
    public void A_dictionary_keeps_keys_that_differ_in_case()
    {
        var doc = new Dictionary<string, string> { ["a"] = "1", ["A"] = "2" };

        Assert.Equal("12", PromptLoader.FromText("{{ doc.a }}{{ doc.A }}", "p.liquid").Get("p", new { doc }).Render());
    }

    [Theory]
    [InlineData(
        "p.md",
        "{{ for tag in tags }}{{ include 'part.liquid' }}{{ end }}",
        "_part.liquid",
        "{{ TAG }}{{ Name }}"
    )]
    [InlineData(
        "p.liquid",
        "{% for TAG in tags %}{% include 'part.md', Who: name %}{% endfor %}",
        "_part.md",
        "{tag}{who}"
    )]
    public void Case_is_ignored_between_Liquid_and_another_syntax(
        string name,
        string text,
        string partial,
        string part
    ) => Assert.Equal("aAnnbAnn", new Everywhere(new() { [name] = text, [partial] = part }).Render(Inputs));

    [Fact]
    public void A_member_of_forloop_that_Fluid_would_leave_empty_is_refused()
    {
        const string Body = "{% for tag in tags %}{{ forloop.Index }}{% endfor %}";

        Assert.Equal("", FluidReference.Render(Body, JsonElement.Parse(Inputs)));
        Assert.Contains(
            "in lower case",
            Assert.Single(
                new TestProject { ["p.liquid"] = Body }
                    .Build()
                    .Faults
            )
        );
    }
}
