using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>The syntax in which only <c>{identifier}</c> is a placeholder.</summary>
internal static class BracesParser
{
    private const string Identifier = TagScanner.Identifier;

    private static readonly Regex Single = new(
        $@"(?<escape>\\)?\{{(?<name>{Identifier})\}}|\{{\{{ *(?<other>{Identifier}) *\}}\}}"
    );
    private static readonly Regex Doubled = new(
        $@"\{{(?<name>{Identifier})\}}|(?<pair>\{{\{{|\}}\}})|(?<format>\{{(?:{Identifier}[:!][^{{}}\s""']{{1,20}}|[0-9]+)\}})"
    );
    private static readonly Regex NumberFormat = new(
        $@"^\{{(?<name>{Identifier}):(?:(?<zeros>0)(?<width>[0-9]{{1,2}})|(?<width>[1-9][0-9]?)?(?<commas>,)?)(?:(?<whole>d)|(?:\.(?<digits>[0-9]))?f)\}}"
    );

    /// <param name="source">The template.</param>
    /// <param name="doubledBraces">Whether <c>{{</c> and <c>}}</c> stand for one brace, as in textprompts.</param>
    public static IReadOnlyList<Node> Parse(TemplateSource source, bool doubledBraces) =>
        BlockTag.FirstOpener(source.Body, doubledBraces) is null
            ? ParseText(source, doubledBraces)
            : BlockParser.Parse(source.Body, doubledBraces, text =>
                ParseText(source with { Body = text }, doubledBraces)
            );

    private static List<Node> ParseText(TemplateSource source, bool doubledBraces)
    {
        var body = source.Body;
        var text = body.Text;
        Span At(Capture capture) => new(body.File, body.Start + capture.Index, capture.Length);

        var nodes = new List<Node>();
        var from = body.Start;
        foreach (Match match in (doubledBraces ? Doubled : Single).Matches(text))
        {
            var span = At(match);
            nodes.Add(new TextNode(body.File.Between(from, span.Start)));
            from = span.End;
            if (match.Groups["format"].Success)
                nodes.Add(source.Log.Recover<Node>(() => new PrintNode(span, Formatted(span)), new TextNode(span)));
            else if (match.Groups["other"].Success)
                nodes.AddRange([Lookalike(span, match.Groups["other"].Value), new TextNode(span, IsRaw: true)]);
            else if (match.Groups["escape"].Success || match.Groups["pair"].Success)
                nodes.Add(new TextNode(body.File.Between(span.Start + 1, span.End), IsRaw: true));
            else
                nodes.Add(
                    new PrintNode(span, new NameExpression(At(match.Groups["name"]), match.Groups["name"].Value))
                );
        }

        nodes.Add(new TextNode(body.File.Between(from, body.End)));
        return nodes;
    }

    // Without spaces it holds a placeholder, and would not print as it stands whatever the name means.
    private static LookalikeNode Lookalike(Span span, string name)
    {
        var holdsPlaceholder = !span.Text.Contains(' ');
        var literal = holdsPlaceholder ? $"{{\\{{{name}}}}}" : "syntax: plain";
        return new LookalikeNode(span, name, () => Problems.OtherSyntax(span, "braces", $"{{{name}}}", literal))
        {
            IsCertain = holdsPlaceholder,
        };
    }

    /// <summary>Python's formats for numbers: <c>{price:,.2f}</c>, <c>{count:03d}</c>.</summary>
    private static CallExpression Formatted(Span span)
    {
        var format = NumberFormat.Match(span.Text);
        if (!format.Success)
            throw new ProblemException(
                Problems.Unsupported(
                    span,
                    $"The Python format '{span.Text}'",
                    "Only number formats such as {price:.2f} and {count:03d} are read. Pass the value already formatted, or double the braces for literal text."
                )
            );

        var name = format.Groups["name"].Value;
        var isWhole = format.Groups["whole"].Success;
        LiteralExpression Part(string group, int absent) =>
            new(span, int.TryParse(format.Groups[group].Value, out var number) ? number : absent);
        LiteralExpression Has(string group) => new(span, format.Groups[group].Success);
        return CallExpression.Of(
            span,
            isWhole ? CommonFunctions.FormatWhole : CommonFunctions.FormatFixed,
            new NameExpression(span.Find(name), name),
            Part("digits", isWhole ? 0 : 6),
            Part("width", 0),
            Has("zeros"),
            Has("commas")
        );
    }
}
