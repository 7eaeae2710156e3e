using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Liquid's statements.</summary>
internal sealed class LiquidParser
{
    private static readonly Dictionary<string, string> AdviceOnUnsupportedTags = new()
    {
        ["cycle"] = "Choose by 'forloop.index0 | modulo: 2'.",
        ["increment"] = "Count with 'assign n = n | plus: 1'.",
        ["decrement"] = "Count with 'assign n = n | minus: 1'.",
        ["ifchanged"] = "Keep the last value with 'assign', and compare with it.",
        ["tablerow"] = "Write the rows with 'for'.",
        ["liquid"] = "Give each statement a tag of its own.",
        ["macro"] = "Use 'render' for shared text.",
        ["from"] = "Use 'render' for shared text.",
    };

    private readonly List<Tag> _tags;
    private readonly ParseLog _log;
    private int _next;
    private int _depth;

    private LiquidParser(TemplateSource source)
    {
        _tags = new LiquidLexer(source.Body).Read();
        _log = source.Log;
    }

    /// <summary>The tag that ended the last block.</summary>
    private Tag Stop => _tags[_next - 1];

    private string StopKeyword => LiquidLexer.Keyword(Stop);

    public static IReadOnlyList<Node> Parse(TemplateSource source) => new LiquidParser(source).ReadBlock(null);

    private static bool IsBlank(Node node) =>
        node switch
        {
            TextNode text => text.IsRaw ? text.Span.Length == 0 : text.Span.Text.All(LiquidLexer.IsSpace),
            IfNode or ForNode => node.Blocks().All(block => block.All(IsBlank)),
            _ => node is AssignNode or CaptureNode,
        };

    /// <summary>A tag whose blocks hold only white space and assignments prints nothing, not even that white space.</summary>
    private static Func<IReadOnlyList<Node>, IReadOnlyList<Node>> Tidier(IEnumerable<IReadOnlyList<Node>> blocks) =>
        blocks.All(block => block.All(IsBlank))
            ? block => [.. block.Where(node => node is not TextNode)]
            : block => block;

    /// <summary>Reads up to one of <paramref name="stops"/>, the last of which closes <paramref name="opener"/>.</summary>
    private List<Node> ReadBlock(Tag? opener, params string[] stops)
    {
        if (_depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(opener!.Span, "The template"));

        _depth++;
        var nodes = new List<Node>();
        while (true)
        {
            var tag = _tags[_next++];
            nodes.AddRange(tag.Before);
            if (tag.Kind == Tag.End && opener is not null)
                throw _log.Unclosed(
                    Problems.Syntax(
                        opener.Span,
                        $"This block is never closed. Add {{% {stops[stops.Length - 1]} %}} where it should stop."
                    )
                );
            if (tag.Kind == Tag.End || stops.Contains(LiquidLexer.Keyword(tag)))
                break;
            if (tag.Kind is LiquidLexer.Output or LiquidLexer.Statement)
                nodes.AddRange(_log.Recover(() => ReadTag(tag), []));
        }

        _depth--;
        return nodes;
    }

    private LiquidHeaders Header(Tag tag) => new(tag, _log);

    /// <summary>Reads the tag that opens a block. After an error the block is still read, so that its end is no second error.</summary>
    private T ReadHeader<T>(Tag tag, Func<LiquidHeaders, T> read, T standIn) =>
        _log.Recover(() => read(Header(tag)), standIn);

    private List<Node> ReadTag(Tag tag) =>
        (tag.Kind == LiquidLexer.Output ? "echo" : LiquidLexer.Keyword(tag)) switch
        {
            "echo" => [Header(tag).ReadOutput()],
            "assign" => [Header(tag).ReadAssignment()],
            "capture" => [ReadCapture(tag)],
            "if" or "unless" => [ReadIf(tag)],
            "case" => ReadCase(tag),
            "for" => [ReadFor(tag)],
            "break" => [Header(tag).ReadJump(Jump.Break)],
            "continue" => [Header(tag).ReadJump(Jump.Continue)],
            "include" => [Header(tag).ReadInclude(IncludeScope.Shared)],
            "render" => [Header(tag).ReadInclude(IncludeScope.Isolated)],
            var other => Refuse(tag, other),
        };

    private List<Node> Refuse(Tag tag, string keyword)
    {
        if (AdviceOnUnsupportedTags.TryGetValue(keyword, out var advice))
            throw LiquidExpressions.Unsupported(tag.Span, $"Liquid's '{keyword}' tag", advice);

        if (!keyword.StartsWith("end", StringComparison.Ordinal) && keyword is not ("else" or "elsif" or "when"))
            throw new ProblemException(
                Problems.Syntax(
                    tag.Span,
                    keyword is "elif" or "elseif"
                        ? $"Liquid spells '{keyword}' as 'elsif'."
                        : $"'{(keyword.Length > 0 ? keyword : tag.Span.Text)}' is not a Liquid tag. Put literal text between {{% raw %}} and {{% endraw %}}."
                )
            );

        _log.Mismatch(
            Problems.Syntax(tag.Span, $"'{keyword}' has no open block to belong to here. Check the blocks above it.")
        );
        return [];
    }

    private CaptureNode ReadCapture(Tag tag)
    {
        var name = ReadHeader(tag, header => header.ReadVariable(), Declaration.Of(tag.Span));
        return new CaptureNode(tag.Span, name, ReadBlock(tag, "endcapture"));
    }

    private IfNode ReadIf(Tag opener)
    {
        var end = "end" + LiquidLexer.Keyword(opener);
        var branches = new List<Branch>();
        do
        {
            LiquidExpressions.CheckChain(branches.Count, Stop.Span);
            var condition = ReadHeader(Stop, header => header.ReadCondition(), new LiteralExpression(Stop.Span, null));
            var tested = StopKeyword == "unless" ? LiquidConditions.Not(condition) : condition;
            branches.Add(new Branch(tested, ReadBlock(opener, "elsif", "else", end)));
        } while (StopKeyword == "elsif");

        var otherwise = ReadElse(opener, end);
        var tidy = Tidier(branches.Select(branch => branch.Body).Append(otherwise));
        return new IfNode(
            opener.Span,
            branches.ConvertAll(branch => branch with { Body = tidy(branch.Body) }),
            tidy(otherwise)
        );
    }

    // Fluid passes over the rest of such a tag, so that "else if x" would silently be "else".
    private List<Node> ReadElse(Tag opener, string end)
    {
        if (StopKeyword != "else")
            return [];

        Header(Stop).ExpectEnd();
        return ReadBlock(opener, end);
    }

    private ForNode ReadFor(Tag opener)
    {
        var unread = new ForNode(opener.Span, LoopStyle.Named, [], new LiteralExpression(opener.Span, null), [], []);
        var loop = ReadHeader(opener, header => header.ReadLoop(), unread);
        var body = ReadBlock(opener, "else", "endfor");
        var otherwise = ReadElse(opener, "endfor");
        var tidy = Tidier([body, otherwise]);
        return loop with { Body = tidy(body), Else = tidy(otherwise) };
    }

    private List<Node> ReadCase(Tag opener)
    {
        string[] stops = ["when", "else", "endcase"];
        var subject = ReadHeader(opener, header => header.ReadValue(), new LiteralExpression(opener.Span, null));
        if (ReadBlock(opener, stops).Find(node => node is not TextNode || !IsBlank(node)) is { } lost)
            _log.Mismatch(
                Problems.Syntax(
                    lost.Span,
                    "What stands between 'case' and its first 'when' is never sent. Move or remove it."
                )
            );

        var cases = new List<LiquidCase>();
        while (StopKeyword != "endcase")
        {
            LiquidExpressions.CheckChain(cases.Count, Stop.Span);
            if (StopKeyword == "else")
                Header(Stop).ExpectEnd();

            var values = StopKeyword == "when" ? ReadHeader(Stop, header => header.ReadChoices(), []) : [];
            cases.Add(new LiquidCase(values, ReadBlock(opener, stops)));
        }

        var tidy = Tidier(cases.Select(one => one.Body));
        return LiquidCases.Lower(opener.Span, subject, cases.ConvertAll(one => one with { Body = tidy(one.Body) }));
    }
}
