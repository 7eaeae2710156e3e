using System.Text.RegularExpressions;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>Guesses the variables of a template that does not parse, so that its method keeps its parameters.</summary>
internal static class BrokenTemplate
{
    private static readonly Regex Tag = new(@"\{[{%][^{}]{0,400}");
    private static readonly Regex Brace = new(@"\{[\p{L}_]\w*\}");
    private static readonly Regex Word = new(
        @"""[^""]*""|'[^']*'|(?<local>\b(for|set|capture)\s+\w+|\w+\s*=(?!=))|[.|@]\s*[\w.]+|\w+:|(?<name>[\p{L}_]\w*)"
    );

    private static readonly HashSet<string> Keywords =
    [
        .. (
            "if else elif end endif for endfor in case when while include true false null none not and or is each unless with this role history media json "
            + "break continue loop reversed"
        ).Split(' '),
    ];

    public static IReadOnlyList<Node> Salvage(Span body, string syntax)
    {
        var words = (syntax is "braces" or "textprompts" ? Brace : Tag)
            .Matches(body.Text)
            .Cast<Match>()
            .Take(2000)
            .SelectMany(tag => Word.Matches(tag.Value).Cast<Match>())
            .ToList();
        var locals = new HashSet<string>(
            words.Select(word => word.Groups["local"].Value.TrimEnd('=', ' ').Split(' ').Last())
        );
        var at = body with { Length = 0 };
        return
        [
            .. words
                .Select(word => word.Groups["name"].Value)
                .Where(name =>
                    name.Length > 0
                    && !locals.Contains(name)
                    && (
                        !Keywords.Contains(name)
                        || syntax == "braces"
                        || (name is "role" or "history" && syntax != "handlebars")
                    )
                )
                .Distinct()
                .Select(name => new PrintNode(at, new NameExpression(at, name))),
        ];
    }
}
