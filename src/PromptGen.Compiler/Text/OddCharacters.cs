using System.Globalization;
using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Text;

/// <summary>Characters that cannot be seen, or that pass for ASCII. Text copied from a web page or a word processor brings them.</summary>
internal static class OddCharacters
{
    /// <summary>A pattern for a space other than the ordinary one.</summary>
    public const string Space = @"[\p{Zs}-[ ]]";

    /// <summary>A pattern for such a space, or a character that takes no room.</summary>
    public const string Invisible = @"[\p{Zs}\p{Cf}\u0085\u2028\u2029-[ ]]";

    /// <summary>A pattern for what passes for a hyphen.</summary>
    public const string Dash = @"[\u2010-\u2015\u2212\uFF0D]";

    /// <summary>A pattern for what passes for a colon.</summary>
    public const string Colon = @"[\uFF1A\uFE55\u2236\uA789]";

    /// <summary>A pattern for what passes for a quotation mark.</summary>
    public const string Quote = @"[\u2018\u2019\u201C-\u201E]";

    private const string ForeignLetter = @"[\u0391-\u03C9\u0400-\u045F]";

    // Joiners and odd spaces have their uses among other scripts, so only those that touch an ASCII letter or a quote count.
    private static readonly Regex InWord = new(
        $"(?<=[A-Za-z0-9'])(?:{Invisible}|{ForeignLetter}(?<=[A-Za-z].))|(?:{Invisible}|{ForeignLetter})(?=[A-Za-z])"
    );

    private static readonly Dictionary<char, string> Names = new()
    {
        ['\u00A0'] = "a no-break space",
        ['\u00AD'] = "a soft hyphen",
        ['\u200B'] = "a zero-width space",
        ['\u200C'] = "a zero-width non-joiner",
        ['\u200D'] = "a zero-width joiner",
        ['\u200E'] = "a left-to-right mark",
        ['\u200F'] = "a right-to-left mark",
        ['\u2011'] = "a no-break hyphen",
        ['\u2013'] = "an en dash",
        ['\u2014'] = "an em dash",
        ['\u202F'] = "a narrow no-break space",
        ['\u2060'] = "a word joiner",
        ['\u3000'] = "an ideographic space",
        ['\uFEFF'] = "a byte-order mark",
        ['\uFF1A'] = "a full-width colon",
    };

    private static readonly (string Pattern, string Name, string Advice)[] Kinds =
    [
        (Space, "a special space", "Replace it with an ordinary space, or delete it."),
        (@"[\u0085\u2028\u2029]", "a special line break", "Delete it."),
        (@"[\p{Cf}\p{Cc}]", "an invisible character", "Delete it."),
        (Dash, "a dash", "Replace it with '-'."),
        (Colon, "a look-alike of a colon", "Replace it with ':' and a space."),
        (Quote, "a curly quote", "Replace it with a straight one."),
        (ForeignLetter, "a Greek or Cyrillic letter", "Replace it with the Latin one."),
    ];

    /// <summary>"a no-break space (U+00A0)", and a sentence on what to do. Null for any other character.</summary>
    public static (string Name, string Advice)? Describe(char c)
    {
        var (_, kind, advice) = Array.Find(Kinds, kind =>
            c is not ('\t' or '\n') && Regex.IsMatch(c.ToString(), kind.Pattern)
        );
        var code = ((int)c).ToString("X4", CultureInfo.InvariantCulture);
        return kind is null ? null : ($"{(Names.TryGetValue(c, out var name) ? name : kind)} (U+{code})", advice);
    }

    /// <summary>A message that quotes the text at a place, with the name of a character in it that its reader could not tell from the usual one.</summary>
    public static string Annotate(string message, Span at)
    {
        if (message.All(c => c < 128) || message.Contains("(U+") || InWord.Match(message) is not { Success: true } odd)
            return message;

        var isQuoted = at.Start >= 0 && at.End <= at.File.Text.Length && at.Text.Contains(odd.Value);
        return isQuoted ? $"{message} The text here holds {Describe(odd.Value[0])?.Name}." : message;
    }
}
