using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Dialects;

/// <summary>Recognises a syntax's tags in a file that was not read in that syntax.</summary>
internal static class ForeignTags
{
    /// <summary>The start of a statement of Jinja, or of Liquid, which looks the same.</summary>
    public const string JinjaStatement =
        @"\{%[-+]?\s{0,20}(?:end)?(?:if|elif|elsif|else|for|set|include|raw|macro|call|filter|block|extends|import|from|with|break|continue|assign|unless|case|when|capture|comment)\b";

    /// <summary>The start of a statement that only Liquid has.</summary>
    public const string LiquidStatement =
        @"\{%-?\s{0,20}(?:(?:end)?(?:assign|unless|elsif|case|when|capture|comment|render|echo|doc)\b|#)";

    private static readonly Regex Jinja = new(JinjaStatement);
    private static readonly Regex Liquid = new(
        LiquidStatement + @"|\{[{%][^{}]{0,200}?(?:\bforloop\.|\|\s{0,20}\w{1,40}:|[=!]=\s{0,20}(?:empty|blank)\b)"
    );
    private static readonly Regex Handlebars = new(
        @"\{\{~?(?:[/>]|#[\p{L}>]|!--|\s{0,20}(?:role\s{1,20}[""']|media\s{1,20}url=))"
    );

    /// <summary>Whether a text has tags of a syntax that no other syntax reads.</summary>
    public static bool AreIn(string text, Dialect dialect) =>
        dialect switch
        {
            JinjaDialect => Jinja.IsMatch(text) || HasPair(text, "{#", "#}"),
            LiquidDialect => Jinja.IsMatch(text) || Liquid.IsMatch(text),
            HandlebarsDialect => Handlebars.IsMatch(text),
            ScribanDialect => text.Contains("{%{"),
            _ => false,
        };

    /// <summary>The syntax that a text with <c>{% %}</c> seems to be written in.</summary>
    public static Dialect OfStatements(string text) =>
        Liquid.IsMatch(text) && !HasPair(text, "{#", "#}") ? LiquidDialect.Instance : JinjaDialect.Instance;

    private static bool HasPair(string text, string opener, string closer) =>
        text.IndexOf(opener, StringComparison.Ordinal) is >= 0 and var at
        && text.IndexOf(closer, at + opener.Length, StringComparison.Ordinal) >= 0;
}
