using System.Net;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Semantic Kernel's own syntax: <c>{{$name}}</c>, quoted literals and <c>&lt;message role="..."&gt;</c> tags.</summary>
internal static class SemanticKernelParser
{
    private static readonly Regex Block = new(
        @"\{\{(?!\{)(?>\s*)(?<code>(?>""(?>\\.|[^""\\]){0,2000}""|'(?>\\.|[^'\\]){0,2000}'|[^{}]){0,2000}?)\s{0,100}\}\}"
    );
    private static readonly Regex Variable = new(@"^\$\w+\z");
    private static readonly Regex Opening = new(@"<message\s[^<>]{0,200}?role\s*=");
    private static readonly Regex Markup = new(
        @"<message\s[^<>]{0,200}?role\s*=\s*[""'](?<role>\w+)[""'][^<>]{0,200}>|(?<close></message>)|(?<media><(?:image|audio|binary)\b[^<>]{0,200}>)|</?text>|</(?:image|audio|binary)>|<!\[CDATA\[|\]\]>|(?<entity>&(?:#?\w{1,8});)"
    );

    public static IReadOnlyList<Node> Parse(TemplateSource source)
    {
        var body = source.Body;

        // Semantic Kernel's variables ignore case.
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in source.DeclaredNames)
            spellings[name] = name;

        var nodes = new List<Node>();
        var from = body.Start;
        foreach (var match in Block.Matches(body.Text).Cast<Match>().Where(match => match.Groups["code"].Length > 0))
        {
            var span = new Span(body.File, body.Start + match.Index, match.Length);
            nodes.Add(new TextNode(body.File.Between(from, span.Start)));
            var code = new Span(body.File, body.Start + match.Groups["code"].Index, match.Groups["code"].Length);
            nodes.Add(source.Log.Recover<Node>(() => new PrintNode(span, Value(code, spellings)), new TextNode(span)));
            from = span.End;
        }

        nodes.Add(new TextNode(body.File.Between(from, body.End)));
        return source.Log.Errors.Count == 0 && Opening.IsMatch(body.Text) && body.Text.Contains("</message>")
            ? Messages(nodes, source.Log)
            : nodes;
    }

    private static Expression Value(Span code, Dictionary<string, string> spellings)
    {
        var text = code.Text;
        if (Variable.IsMatch(text))
        {
            var name = text.Substring(1);
            if (!spellings.ContainsKey(name))
                spellings[name] = name;
            return new NameExpression(code.Find(name), spellings[name]);
        }

        if (text.Length > 1 && text[0] is '"' or '\'' && text[text.Length - 1] == text[0])
            return new TagScanner(code).ReadString(escapes: false);

        throw new ProblemException(
            text[0] == '$' || !(char.IsLetter(text[0]) || text[0] == '_')
                ? Problems.Syntax(
                    code,
                    $"'{text}' is not a variable, whose name has only letters, digits and '_'. Write {{{{ \"{{{{\" }}}} for literal braces."
                )
                : Problems.Unsupported(
                    code,
                    $"The function call '{text}'",
                    "Call the function in C#, and pass its result as a {{$variable}}."
                )
        );
    }

    private static List<Node> Messages(List<Node> flat, ParseLog log)
    {
        var nodes = new List<Node>();
        var (inMessage, inCData, mediaStart) = (false, false, -1);
        void Add(Node node)
        {
            if (inMessage)
                nodes.Add(node);
            else if (
                node is not TextNode
                || (node.Span.Text.Trim().Length > 0 && node.Span.Text.Trim() is not ("<chat>" or "</chat>"))
            )
                log.Warnings.Add(Problems.DroppedText(node.Span.Find(node.Span.Text.Trim())));
        }

        foreach (var node in flat)
        {
            var from = node.Span.Start;
            foreach (
                var match in node is TextNode
                    ? Markup.Matches(node.Span.Text).Cast<Match>().Where(match => !inCData || match.Value == "]]>")
                    : []
            )
            {
                var span = new Span(node.Span.File, node.Span.Start + match.Index, match.Length);
                Add(new TextNode(span.File.Between(from, span.Start)));
                from = span.End;
                inCData = match.Value == "<![CDATA[";
                inMessage = match.Groups["role"].Success || (inMessage && !match.Groups["close"].Success);
                if (match.Groups["role"].Success)
                    nodes.Add(
                        new RoleNode(span, new LiteralExpression(span, match.Groups["role"].Value.ToLowerInvariant()))
                    );
                else if (match.Groups["entity"].Success)
                    Add(new PrintNode(span, new LiteralExpression(span, WebUtility.HtmlDecode(match.Value))));
                else if (mediaStart >= 0 && match.Value.StartsWith("</", StringComparison.Ordinal))
                    EndMedia(nodes, mediaStart, span);

                mediaStart =
                    match.Groups["media"].Success ? nodes.Count
                    : match.Groups["entity"].Success ? mediaStart
                    : -1;
            }

            Add(node is TextNode ? new TextNode(node.Span.File.Between(from, node.Span.End)) : node);
        }

        return nodes.Exists(node => node is RoleNode)
            ? nodes
            : throw new ProblemException(
                Problems.Unsupported(
                    flat[0].Span.File.Whole.Find("<message"),
                    "A <message> without a fixed role",
                    "Write the role out, as in <message role=\"user\">."
                )
            );
    }

    private static void EndMedia(List<Node> nodes, int start, Span at)
    {
        var parts = nodes
            .Skip(start)
            .Select(part => (part as PrintNode)?.Value ?? new LiteralExpression(part.Span, part.Span.Text.Trim()))
            .ToList();
        nodes.RemoveRange(start, nodes.Count - start);
        nodes.Add(new MediaNode(at, CallExpression.Of(at, CommonFunctions.Join, new ListExpression(at, parts)), null));
    }
}
