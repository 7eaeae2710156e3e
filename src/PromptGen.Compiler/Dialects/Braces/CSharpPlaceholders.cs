using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Finds what C# would take for a hole of an interpolated string: <c>{order.Customer?.Name}</c>, <c>{total,8:N2}</c>.</summary>
internal static class CSharpPlaceholders
{
    private const string Identifier = TagScanner.Identifier;

    // A format that starts with a space is the value of a key, as in {name: string}.
    private static readonly Regex Hole = new(
        $@"(?<escape>\\)?(?<hole>\{{(?<name>(?>{Identifier}))(?:!?(?<dot>\??\.)(?<member>(?>{Identifier}))){{0,{Limits.Nesting}}}"
            + @"(?:, ?(?<width>-?[0-9]{1,9}))?(?::(?<format>[^{}\s][^{}\n]{0,99}))?\})"
    );

    // What is meant as a format, even if a wrong one: a letter, or a pattern for a number or a date.
    private static readonly Regex Attempt = new(
        @"^[A-Za-z][0-9]*\z|[0#][0#,.]|(?<![a-z])(?:yy|dd|hh|mm)|YY|MM|HH|^[,_]?\.[0-9]+[a-z%]\z|^%[A-Za-z]"
    );

    /// <summary>The nodes, with each such hole in their text as a node of its own.</summary>
    public static IReadOnlyList<Node> Mark(IReadOnlyList<Node> nodes, Span body)
    {
        var code = new Lazy<MarkdownCode>(() => new MarkdownCode(body));
        return nodes.RewriteText(text => Split(text, code));
    }

    private static IEnumerable<Node> Split(Span text, Lazy<MarkdownCode> code)
    {
        var from = text.Start;
        foreach (var match in text.Matches(Hole).Where(match => IsHole(match, text)))
        {
            var whole = text.At(match);
            yield return new TextNode(text.File.Between(from, whole.Start));
            yield return Read(match, text) with
            {
                IsInCode = code.Value.Holds(whole.Start),
            };
            from = whole.End;
        }

        yield return new TextNode(text.File.Between(from, text.End));
    }

    private static bool IsHole(Match match, Span text)
    {
        var (at, source) = (text.At(match), text.File.Text);
        var isDoubled =
            at.Start > text.Start && at.End < text.End && source[at.Start - 1] == '{' && source[at.End] == '}';
        var isPlainlyCSharp = match.Groups["member"].Success || match.Groups["width"].Success;
        return !isDoubled && (isPlainlyCSharp || IsFormat(match.Groups["format"].Value));
    }

    /// <summary>False for what follows a key in JSON or a stylesheet: <c>{name:string}</c>, <c>{size:10}</c>, <c>{a:0,b:0}</c>.</summary>
    private static bool IsFormat(string text)
    {
        var specifiers = FormatRules.Specifiers(text);
        var hasAnotherKey = Regex.IsMatch(specifiers, @", ?\w+:(?!mm)");
        var isNumber = Regex.IsMatch(text, @"^-?[1-9][0-9.]*\z|^-?0\.[0-9]*[1-9]");
        return text.Length > 0
            && !hasAnotherKey
            && !isNumber
            && (Attempt.IsMatch(specifiers) || FormatRules.SuitsAny(text));
    }

    private static TentativeNode Read(Match match, Span text)
    {
        var (span, name) = (text.At(match.Groups["hole"]), match.Groups["name"]);
        var members = match.Groups["member"].Captures.Cast<Capture>().ToList();
        Expression value = new NameExpression(text.At(name), name.Value);
        for (var i = 0; i < members.Count; i++)
        {
            var at = text.At(members[i]);
            value = new MemberExpression(
                value.Span.To(at),
                value,
                at.Text,
                at,
                IsSafe: match.Groups["dot"].Captures[i].Length > 1
            );
        }

        var (format, width) = (match.Groups["format"], match.Groups["width"]);
        if (format.Success || width.Success)
        {
            var pattern = new LiteralExpression(format.Success ? text.At(format) : span, format.Value);
            Expression[] widths = width.Success
                ? [new LiteralExpression(text.At(width), int.Parse(width.Value, CultureInfo.InvariantCulture))]
                : [];
            value = CallExpression.Of(span, CommonFunctions.Format, [value, pattern, .. widths]);
        }

        return new TentativeNode(span, name.Value, value)
        {
            Members = members.ConvertAll(member => member.Value),
            Format = format.Success ? format.Value : null,
            Escape = match.Groups["escape"].Success ? text.At(match.Groups["escape"]) : null,
        };
    }
}
