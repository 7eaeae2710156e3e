using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Jinja's statements.</summary>
internal sealed class JinjaParser
{
    private static readonly Regex IncludeOption = new(@"(?<=['""\]]\s{1,9})(?:ignore missing|with(?:out)? context)");

    private readonly List<Tag> _tags;
    private readonly ParseLog _log;
    private int _next;
    private int _depth;
    private int _loops;

    private JinjaParser(TemplateSource source)
    {
        _tags = JinjaLexer.Read(source.Body);
        _log = source.Log;
    }

    public static IReadOnlyList<Node> Parse(TemplateSource source) => new JinjaParser(source).ReadBlock(null, out _);

    private static string Keyword(Tag tag) => new TagScanner(tag.Content).ReadWord().Text;

    /// <summary>Reads up to one of <paramref name="stops"/>, the last of which closes <paramref name="opener"/>.</summary>
    private List<Node> ReadBlock(Tag? opener, out Tag stop, params string[] stops)
    {
        if (_depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(opener!.Span, "The template"));

        _depth++;
        var nodes = new List<Node>();
        while (true)
        {
            stop = _tags[_next++];
            nodes.AddRange(stop.Before);
            if (stop.Kind == Tag.End && opener is not null)
                throw _log.Unclosed(
                    Problems.Syntax(
                        opener.Span,
                        $"This block is never closed. Add {{% {stops[stops.Length - 1]} %}} where it should stop."
                    )
                );
            var tag = stop;
            var keyword = tag.Kind == "%" ? _log.Recover<string?>(() => Keyword(tag), null) : null;
            if (tag.Kind == Tag.End || stops.Contains(keyword))
                break;
            if (tag.Kind == "{")
                nodes.Add(new PrintNode(tag.Span, ReadValue(tag, skipKeyword: false)));
            else if (keyword is not null)
                nodes.Add(_log.Recover(() => ReadStatement(tag), new TextNode(tag.Span)));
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

    private JinjaHeaders Header(Tag tag) => new(new TagScanner(tag.Content), inLoop: _loops > 0);

    private Expression ReadValue(Tag tag, bool skipKeyword = true) =>
        _log.Recover(() => Expressions(tag, skipKeyword).ReadToEnd(), new LiteralExpression(tag.Span, null));

    private TextNode Stray(Tag tag, string keyword)
    {
        _log.Mismatch(
            Problems.Syntax(tag.Span, $"'{keyword}' has no open block to belong to here. Check the blocks above it.")
        );
        return new TextNode(tag.Span);
    }

    private Node ReadStatement(Tag tag) =>
        Keyword(tag) switch
        {
            "if" => ReadIf(tag),
            "for" => ReadFor(tag),
            "set" => ReadSet(tag),
            "break" => new JumpNode(tag.Span, Jump.Break),
            "continue" => new JumpNode(tag.Span, Jump.Continue),
            "include" when IncludeOption.Match(tag.Content.Text) is { Success: true } option =>
                throw new ProblemException(
                    Problems.Unsupported(
                        tag.Span.Find(option.Value),
                        $"An include's '{option.Value}'",
                        "An included file must exist, and sees its includer's names."
                    )
                ),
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
            var other when other.StartsWith("end", StringComparison.Ordinal) || other is "else" or "elif" => Stray(
                tag,
                other
            ),
            var other when ForeignTags.OfStatements(tag.Span.Text) is LiquidDialect => throw new ProblemException(
                Problems.Syntax(tag.Span, $"'{other}' is a tag of Liquid, and not of Jinja. Set 'syntax: liquid'.")
            ),
            var other => throw new ProblemException(
                Problems.Syntax(
                    tag.Span,
                    $"'{other}' is not a Jinja tag. Put literal text between {{% raw %}} and {{% endraw %}}."
                )
            ),
        };

    private IfNode ReadIf(Tag opener)
    {
        var branches = new List<Branch>();
        var tag = opener;
        do
        {
            var condition = ReadValue(tag);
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
        var (names, source, filter) = Header(opener).ReadLoop();
        _loops++;
        var body = ReadBlock(opener, out var stop, "else", "endfor");
        _loops--;
        return new ForNode(opener.Span, LoopStyle.Named, names, source, body, ReadElse(opener, stop, "endfor"))
        {
            Filter = filter,
        };
    }

    private Node ReadSet(Tag tag)
    {
        var (name, value) = Header(tag).ReadAssignment();
        return value is null
            ? new CaptureNode(tag.Span, name, ReadBlock(tag, out _, "endset"))
            : new AssignNode(tag.Span, name, value);
    }
}
