using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>Jinja's statements.</summary>
internal sealed class JinjaParser
{
    private readonly List<Tag> _tags;
    private int _next;
    private int _depth;
    private int _loops;

    private JinjaParser(Span body) => _tags = JinjaLexer.Read(body);

    public static IReadOnlyList<Node> Parse(Span body) => new JinjaParser(body).ReadBlock(null, out _);

    private static string Keyword(Tag tag) => new TagScanner(tag.Content).ReadWord().Text;

    /// <summary>Reads up to one of <paramref name="stops"/>, the last of which closes <paramref name="opener"/>.</summary>
    private List<Node> ReadBlock(Tag? opener, out Tag stop, params string[] stops)
    {
        if (_depth++ > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(opener!.Span, "The template"));

        var nodes = new List<Node>();
        while (true)
        {
            stop = _tags[_next++];
            nodes.AddRange(stop.Before);
            if (stop.Kind == Tag.End && opener is not null)
                throw new ProblemException(
                    Problems.Syntax(
                        opener.Span,
                        $"This block is never closed. Add {{% {stops[stops.Length - 1]} %}} where it should stop."
                    )
                );
            if (stop.Kind == Tag.End || (stop.Kind == "%" && stops.Contains(Keyword(stop))))
                break;

            if (stop.Kind == "{")
                nodes.Add(new PrintNode(stop.Span, Expressions(stop, skipKeyword: false).ReadToEnd()));
            else if (stop.Kind == "%")
                nodes.Add(ReadStatement(stop));
        }

        _depth--;
        return nodes;
    }

    private JinjaExpressions Expressions(Tag tag, bool skipKeyword = true)
    {
        var scanner = new TagScanner(tag.Content);
        if (skipKeyword)
            scanner.ReadWord();
        return new JinjaExpressions(scanner, inLoop: _loops > 0);
    }

    private Node ReadStatement(Tag tag) =>
        Keyword(tag) switch
        {
            "if" => ReadIf(tag),
            "for" => ReadFor(tag),
            "set" => ReadSet(tag),
            "break" or "continue" => new JumpNode(tag.Span, Keyword(tag)),
            "include" => Expressions(tag).ReadToEnd() is LiteralExpression { Value: string path } name
                ? new IncludeNode(tag.Span, path, name.Span.Find(path), [])
                : throw new ProblemException(
                    Problems.Unsupported(tag.Span, "An include whose name is computed", "Name the file in quotes.")
                ),
            "macro"
            or "call"
            or "filter"
            or "extends"
            or "block"
            or "import"
            or "from"
            or "with"
            or "do"
            or "autoescape"
            or "trans" => throw new ProblemException(
                Problems.Unsupported(
                    tag.Span,
                    $"Jinja's '{Keyword(tag)}' tag",
                    "Use 'set' for a value and 'include' for shared text."
                )
            ),
            var other => throw new ProblemException(
                Problems.Syntax(
                    tag.Span,
                    other.StartsWith("end", StringComparison.Ordinal) || other is "else" or "elif"
                        ? $"'{other}' has no open block to belong to here. Check the blocks above it."
                        : $"'{other}' is not a Jinja tag. Put literal text between {{% raw %}} and {{% endraw %}}."
                )
            ),
        };

    private IfNode ReadIf(Tag opener)
    {
        var branches = new List<Branch>();
        var tag = opener;
        do
        {
            var condition = Expressions(tag).ReadToEnd();
            branches.Add(new Branch(condition, ReadBlock(opener, out tag, "elif", "elseif", "else", "endif")));
            if (branches.Count > Limits.Chain)
                throw new ProblemException(
                    Problems.Limit(tag.Span, $"An 'if' is past the limit of {Limits.Chain} branches. Split it.")
                );
        } while (Keyword(tag) is "elif" or "elseif");

        return new IfNode(opener.Span, branches, ReadElse(opener, tag, "endif"));
    }

    private List<Node> ReadElse(Tag opener, Tag stop, string end)
    {
        Expressions(stop).ExpectEnd();
        return Keyword(stop) == "else" ? ReadBlock(opener, out _, end) : [];
    }

    private ForNode ReadFor(Tag opener)
    {
        var (names, source, filter) = Expressions(opener).ReadLoopHeader();
        _loops++;
        var body = ReadBlock(opener, out var stop, "else", "endfor");
        _loops--;
        return new ForNode(opener.Span, LoopStyle.Jinja, names, source, body, ReadElse(opener, stop, "endfor"))
        {
            Filter = filter,
        };
    }

    private Node ReadSet(Tag tag)
    {
        var (name, value) = Expressions(tag).ReadAssignment();
        return value is null
            ? new CaptureNode(tag.Span, name, ReadBlock(tag, out _, "endset"))
            : new AssignNode(tag.Span, name, value);
    }
}
