namespace PromptGen.Tests.Rendering;

public class RefusalTests
{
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
