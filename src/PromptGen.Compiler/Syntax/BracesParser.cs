using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>The syntax in which only <c>{identifier}</c> is a placeholder.</summary>
internal static class BracesParser
{
    public const string Identifier = @"[\p{L}_][\p{L}\p{Nd}\p{Mn}\p{Mc}_]*";

    private static readonly Regex Single = new($@"(?<escape>\\)?\{{(?<name>{Identifier})\}}|\{{\{{ *(?<other>{Identifier}) *\}}\}}");
    private static readonly Regex Doubled = new($@"(?<escape>\\)?\{{(?<name>{Identifier})\}}|(?<pair>\{{\{{|\}}\}})|(?<format>\{{(?:{Identifier}[:!][^{{}}\s""']{{1,20}}|[0-9]+)\}})");
    private static readonly Regex Block = new($@"(?<![\\{{])\{{(?:if !?|switch ){Identifier}\}}");

    /// <param name="body">The template.</param>
    /// <param name="doubledBraces">Whether <c>{{</c> and <c>}}</c> stand for one brace, as in textprompts.</param>
    public static IReadOnlyList<Node> Parse(Span body, bool doubledBraces)
    {
        var text = body.Text;
        Span At(Capture capture) => new(body.File, body.Start + capture.Index, capture.Length);
        if (Block.Match(text) is { Success: true } block && (doubledBraces || text.IndexOf("{end}", block.Index, StringComparison.Ordinal) > 0))
            throw new ProblemException(Problems.Unsupported(At(block), $"The textprompts block '{block.Value}'", "Set 'syntax: scriban' and write {{ if name }} or {{ case name }}, closed by {{ end }}, with {{ name }} for values."));

        var nodes = new List<Node>();
        var from = body.Start;
        foreach (Match match in (doubledBraces ? Doubled : Single).Matches(text))
        {
            var span = At(match);
            if (match.Groups["format"].Success)
                throw new ProblemException(Problems.Unsupported(span, $"The Python format '{match.Value}'", "Name the placeholder alone, as in {price}, and pass the value already formatted; double the braces for literal text."));

            nodes.Add(new TextNode(body.File.Between(from, span.Start)));
            from = span.End;
            if (match.Groups["other"].Success)
                nodes.AddRange([new LookalikeNode(span, match.Groups["other"].Value), new TextNode(span, IsRaw: true)]);
            else if (match.Groups["escape"].Success || match.Groups["pair"].Success)
                nodes.Add(new TextNode(body.File.Between(span.Start + 1, span.End), IsRaw: true));
            else
                nodes.Add(new PrintNode(span, new NameExpression(At(match.Groups["name"]), match.Groups["name"].Value)));
        }

        nodes.Add(new TextNode(body.File.Between(from, body.End)));
        return nodes;
    }
}
