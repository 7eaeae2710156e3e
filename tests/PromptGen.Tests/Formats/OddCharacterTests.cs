using PromptGen.Compiler.Model;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Formats;

/// <summary>Characters in front matter that cannot be seen, or that pass for others.</summary>
public class OddCharacterTests
{
    [Theory]
    [InlineData("description:\u00A0Greets", "(2,13): error PG0001: This is a no-break space (U+00A0)")]
    [InlineData("description:\u00A0Greets\nmodel: m", "(2,13): error PG0001: This is a no-break space (U+00A0)")]
    [InlineData("model: m\ndescription:\u202FGreets", "(3,13): error PG0001: This is a narrow no-break space (U+202F)")]
    [InlineData(
        "model: m\ndescription:\u200B Greets\nversion: 1",
        "(3,13): error PG0001: This is a zero-width space (U+200B)"
    )]
    [InlineData(
        "model: m\ndescription\uFF1AGreets\nversion: 1",
        "(3,12): error PG0001: This is a full-width colon (U+FF1A)"
    )]
    [InlineData("description: \"Greets\"\u00A0\nmodel: m", "(2,22): error PG0001: This is a no-break space (U+00A0)")]
    [InlineData("model: m\n\u3000\nversion: 1", "(3,1): error PG0001: This is an ideographic space (U+3000)")]
    [InlineData("description: One\u2028two\nmodel: m", "(2,17): error PG0001: This is a special line break (U+2028)")]
    [InlineData("title = \u201CT\u201D", "(2,9): error PG0001: This is a curly quote (U+201C)")]
    [InlineData("title =\u2009\"T\"", "(2,8): error PG0001: This is a special space (U+2009)")]
    public void One_that_breaks_the_front_matter_is_named(string header, string expected) =>
        Assert.Contains("p.md" + expected, Problems(("p.md", $"---\n{header}\n---\nHi")));

    [Theory]
    [InlineData("config:\n\u00A0\u00A0temperature: 0", "(3,1): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData("config:\n  temperature:\u00A00", "(3,15): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData("config: { top_p:\u00A01 }", "(2,17): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData("tools:\n  -\u00A0find", "(3,4): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData("tools:\n  \u2013 find", "(3,3): warning PG0008: This is an en dash (U+2013)")]
    [InlineData("version: 1\n\uFEFFmodel: m", "(U+FEFF)")]
    [InlineData("version: 1\nmodel\u00A0: m", "(3,6): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData(
        "version: 1\ndescription:\u00A0Use: often",
        "(3,13): warning PG0008: This is a no-break space (U+00A0)"
    )]
    [InlineData("model: gpt-4o\u200B", "(2,14): warning PG0008: This is a zero-width space (U+200B)")]
    [InlineData("model: gpt\u20114o\u2011mini", "(2,11): warning PG0008: This is a no-break hyphen (U+2011)")]
    [InlineData("m\u043Edel: m", "Did you mean 'model'? The text here holds a Greek or Cyrillic letter (U+043E).")]
    public void So_is_one_that_leaves_it_valid_with_another_meaning(string header, string expected) =>
        Assert.Contains(expected, Problems(("p.prompt", $"---\n{header}\n---\nHi")));

    [Theory]
    [InlineData("---\u00A0\nmodel: m\n---\nHi", "(1,4): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData("\u200B---\nmodel: m\n---\nHi", "(1,1): warning PG0008: This is a zero-width space (U+200B)")]
    [InlineData("\u2013\u2013\u2013\nmodel: m\n---\nHi", "(1,1): warning PG0008: This is an en dash (U+2013)")]
    [InlineData("---\nmodel: m\n---\u00A0\nHi", "(3,4): warning PG0008: This is a no-break space (U+00A0)")]
    [InlineData("---\nmodel\uFF1Am\n---\nHi", "(2,6): warning PG0008: This is a full-width colon (U+FF1A)")]
    public void So_is_one_that_hides_where_it_starts_or_ends(string text, string expected) =>
        Assert.Contains("p.md" + expected, Problems(("p.md", text)));

    [Fact]
    public void Files_of_settings_get_the_same_care()
    {
        Assert.Contains(
            "holds a no-break space (U+00A0)",
            Problems(("p.md", "Hi"), ("_defaults.yaml", "model:\u00A0m"))
        );
        Assert.Contains(
            "_defaults.yaml(1,9): warning PG0008: This is a zero-width space",
            Problems(("p.md", "Hi"), ("_defaults.yaml", "model: m\u200B"))
        );
        Assert.Contains(
            "This is a curly quote (U+201C)",
            Problems(("p/skprompt.txt", "Hi"), ("p/config.json", "{ \u201Cschema\u201D: 1 }"))
        );
    }

    [Theory]
    [InlineData("---\ndescription: Prix\u00A0? 100\u00A0km \u2013 \u201Cvite\u201D\n---\nHi\u00A0!")]
    [InlineData("---\ndescription: Note:\u00A0short\n---\nHi")]
    [InlineData("---\ndescription: \u8BF4\u660E\uFF1A\u4F60\u597D\nsample: { a: \"x\u00A0\", b: 10\u00A0km }\n---\nHi")]
    [InlineData("---\ndescription: |\n  Note:\u00A0one\n  \u2013 two\n---\nHi")]
    [InlineData("---\nmetadata: { \u0645\u06CC\u200C\u0634\u0648\u062F: 1, Prix\u00A0total: 2 }\n---\nHi")]
    [InlineData("---\n\u6807\u9898\uFF1A\u4F60\u597D\n---\nHi")]
    public void Prose_may_hold_them(string text) => Assert.Equal("", Problems(("p.md", text)));

    [Fact]
    public void One_in_prose_is_not_blamed_for_another_slip() =>
        Assert.Contains(
            "This value holds a colon",
            Problems(("p.md", "---\ntitle: 10\u00A0km\ndescription: Use: often\n---\nHi"))
        );

    private static string Problems(params (string Path, string Text)[] files) =>
        string.Join('\n', PromptFolder.Of(files.ToDictionary()).Check(new CompileOptions()).Problems);
}
