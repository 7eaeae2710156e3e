using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Picks out the words of a broken template that look like variables.</summary>
internal static class NameGuess
{
    private const int MostTags = 2000;

    private static readonly Regex Tag = new(@"\{[{%][^{}]{0,400}");
    private static readonly Regex Brace = new(@"\{[\p{L}_]\w*\}");
    private static readonly Regex Word = new(
        @"""[^""]*""|'[^']*'|(?<local>\b(for|set|capture)\s+\w+|\w+\s*=(?!=))|[.|@]\s*[\w.]+|\w+:|(?<name>[\p{L}_]\w*)"
    );

    private static readonly HashSet<string> Keywords =
    [
        .. (
            "if else elif end endif for endfor in case when while include true false null none not and or is each unless with this media json "
            + "break continue loop reversed"
        ).Split(' '),
    ];

    public static bool IsKeyword(string word) => Keywords.Contains(word);

    public static IEnumerable<string> InTags(Span body) => Within(Tag, body);

    public static IEnumerable<string> InBraces(Span body) => Within(Brace, body);

    private static IEnumerable<string> Within(Regex tags, Span body)
    {
        var words = tags.Matches(body.Text)
            .Cast<Match>()
            .Take(MostTags)
            .SelectMany(tag => Word.Matches(tag.Value).Cast<Match>())
            .ToList();
        var locals = new HashSet<string>(
            words.Select(word => word.Groups["local"].Value.TrimEnd('=', ' ').Split(' ').Last())
        );
        return words
            .Select(word => word.Groups["name"].Value)
            .Where(name => name.Length > 0 && !locals.Contains(name))
            .Distinct();
    }
}
