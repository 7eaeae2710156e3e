using System.Text.RegularExpressions;

#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>Says which patterns a service can build a grammar from. One that it cannot would fail the whole request.</summary>
internal static class PortablePattern
{
    private const string Escape = @"\\[dw.*+?()\[\]{}|]";
    private const string Repeat = @"(?:[*+?]|\{[0-9]{1,2}(?:,[0-9]{0,2})?\})?";

    // Grammars read "." and "[^...]" as any character of the JSON text, quotes included, so only listed characters pass.
    private static readonly Regex Portable = new(
        @"\A(?:\((?!\?)|\(\?:|\||(?:\)|"
            + Escape
            + @"|\[(?!\^)(?:\\[dw]|[\w .,:;@#%&=+*/_-])+\]|[\w ,:;@#%&=/_-])"
            + Repeat
            + @")+\z",
        RegexOptions.CultureInvariant
    );

    private static readonly Regex Shorthand = new(@"\\[dw]|\\.|\[[^\]]*\]|\(\?:", RegexOptions.CultureInvariant);

    /// <summary>A pattern that matches no more than the given one, and that every service reads alike. Null if there is none.</summary>
    /// <param name="pattern">A .NET regular expression.</param>
    /// <param name="isWhole">Whether it must match the whole text even without anchors.</param>
    public static string? Of(string pattern, bool isWhole)
    {
        var isAnchored = pattern.Length > 2 && pattern[0] == '^' && pattern[pattern.Length - 1] == '$';
        var inner = isAnchored ? pattern.Substring(1, pattern.Length - 2) : pattern;
        if (!(isAnchored || isWhole) || !Portable.IsMatch(inner) || (!isWhole && HasOuterChoice(inner)))
            return null;

        var spelled = Shorthand.Replace(inner, part => Spell(part.Value));
        return HasOuterChoice(inner) ? $"^({spelled})$" : $"^{spelled}$";
    }

    private static bool HasOuterChoice(string pattern)
    {
        var depth = 0;
        foreach (var character in Regex.Replace(pattern, @"\\.|\[[^\]]*\]", ""))
        {
            depth +=
                character == '(' ? 1
                : character == ')' ? -1
                : 0;
            if (character == '|' && depth == 0)
                return true;
        }

        return false;
    }

    private static string Spell(string part) =>
        part switch
        {
            "(?:" => "(",
            @"\d" or @"\w" => $"[{Ranges(part)}]",
            _ => part[0] == '[' ? Ranges(part) : part,
        };

    private static string Ranges(string text) => text.Replace(@"\d", "0-9").Replace(@"\w", "A-Za-z0-9_");
}
