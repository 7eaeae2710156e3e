using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

public class RefusalTests
{
    [Fact]
    public void A_list_at_the_end_of_a_range_is_named()
    {
        var prompt = PromptLoader
            .FromText("---\nv(any):\n---\n{{ v..2 }}", "p.md")
            .Get("p", new { v = new List<int> { 1 } });

        Assert.Contains("where a number is needed", Assert.Throws<PromptException>(prompt.Render).Message);
    }

    [Theory]
    [InlineData("{{ '%#x' % n }}", "The format '%#'")]
    [InlineData("{{ '%o'|format(n) }}", "The format '%o'")]
    [InlineData("{{ '{} of {}'.format(n, n) }}", "The method 'format'")]
    [InlineData("{% include 'q' ignore missing %}", "An include's 'ignore missing'")]
    [InlineData("{{ {7: 'seven'} }}", "A dictionary whose key")]
    [InlineData("{{ xs.sort() }}", "The method 'sort'")]
    [InlineData("{{ xs.count('a') }}", "The method 'count'")]
    [InlineData("{{ xs|map('wordwrap')|join }}", "'wordwrap' is not a known filter")]
    [InlineData("{{ xs|map('replace', 'a')|join }}", "'replace' takes")]
    [InlineData("{{ xs|select('lower')|join }}", "'lower' is not a known test")]
    [InlineData("{{ n|round(1, 'up') }}", "'up' is not a known method")]
    [InlineData("{{ '\\N{BULLET}' }}", "A character given by its name")]
    [InlineData("{{ 99999999999999999999 }}", "The number '99999999999999999999'")]
    public void What_Jinja_has_and_we_lack_is_refused_by_name(string body, string name) =>
        Assert.Contains(
            name,
            Assert.Single(
                new TestProject { ["p.md"] = "---\nsyntax: jinja\n---\n" + body }
                    .Build()
                    .Errors
            )
        );
}
