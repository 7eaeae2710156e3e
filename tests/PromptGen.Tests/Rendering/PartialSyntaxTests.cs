using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Rendering;

/// <summary>A partial that states no syntax, and holds its includer's tags.</summary>
public class PartialSyntaxTests
{
    private const string Jinja = "---\nsyntax: jinja\n---\n";

    [Fact]
    public void Each_includer_reads_such_a_partial_in_its_own_syntax()
    {
        var files = new Dictionary<string, string>
        {
            ["p.md"] =
                "---\nsyntax: jinja\nbrief(bool): Short\ntags(str[]): Tags\n---\nAnswer.{% include '_brief.md' %}",
            ["_brief.md"] = "{% if brief %} Be brief.{% endif %}{% include 'tags' %}{% include 'note' %}",
            ["_tags.md"] = "{% for tag in tags %} {{ loop.index }}.{{ tag|upper }}{% endfor %}",
            ["_note.md"] = "{# For maintainers #}!",
            ["h.md"] = "---\nsyntax: handlebars\n---\n{{> list}}.",
            ["_list.md"] = "{{#each items}}{{this}};{{/each}}",
            ["s.md"] = "{{ include 'raw' }}",
            ["_raw.md"] = "{%{ {a.b} }%}",
        };
        var prompt = new Everywhere(files);

        Assert.Empty(prompt.Direct.Problems);
        Assert.Empty(PromptFolder.Of(files).Check(new CompileOptions()).Problems);
        Assert.Equal("Answer.!", prompt.Render("""{"brief":false,"tags":[]}"""));
        Assert.Equal("Answer. Be brief. 1.A!", prompt.Render("""{"brief":true,"tags":["a"]}"""));
        Assert.Equal("a;b;.", prompt.Render("""{"items":["a","b"]}""", "h"));
        Assert.Equal(" {a.b} ", prompt.Render(id: "s"));
    }

    [Theory]
    [InlineData("Be {tone}.", "Be kind.")]
    [InlineData("Be {{ tone | upcase }}.", "Be KIND.")]
    [InlineData("{{ tone }} {%{{% if x %}}%}", "kind {% if x %}")]
    [InlineData("---\nsyntax: plain\n---\n{% if x %}", "{% if x %}")]
    public void Any_other_partial_keeps_its_own(string partial, string expected)
    {
        var files = new Dictionary<string, string> { ["p.md"] = Jinja + "{% include 'a' %}", ["_a.md"] = partial };

        Assert.Equal(expected, PromptLoader.FromTexts(files).Get("p", new { tone = "kind" }).Render());
    }

    [Theory]
    [InlineData("p.md", Jinja + "{% include 'a' %}", "_a.md", "{% if x %}", "PG0002")]
    [InlineData("p.md", Jinja + "{% include 'a' %}", "_a.md", "{% if x %}{tone}{% endif %}", "PG0113")]
    [InlineData("p.md", "{{ include 'a' }}", "_a.md", "{% if x %}", "PG0113")]
    [InlineData("p.prompt", "{{> a}}", "_a.prompt", "{% if true %}yes{% endif %}", "PG0116")]
    public void The_includer_reports_what_is_wrong_in_it(
        string name,
        string text,
        string partialName,
        string partial,
        string id
    )
    {
        var files = new Dictionary<string, string> { [name] = text, [partialName] = partial };
        var problem = Assert.Single(PromptFolder.Of(files).Check(new CompileOptions()).Problems);

        Assert.Equal((partialName, id), (problem.Place.Path, problem.Rule.Id));
    }

    [Fact]
    public void A_unit_that_holds_one_stays_equal_so_that_nothing_is_bound_again()
    {
        var folder = new PromptFiles(["p.md", "_a.md"], path => new SourceFile(
            path,
            path,
            path == "p.md" ? Jinja + "{% include 'a' %}" : "{# note #}"
        ));
        var root = folder.FindPrompt("p.md");

        Assert.Equal(new PromptUnit(root, folder), new PromptUnit(root, folder));
    }
}
