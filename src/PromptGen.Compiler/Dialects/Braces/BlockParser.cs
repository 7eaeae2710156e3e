using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Parses textprompts' <c>{if}</c> and <c>{switch}</c>, and leaves what stands between their tags to its caller.</summary>
internal sealed class BlockParser
{
    private readonly Span _body;
    private readonly bool _doubledBraces;
    private readonly Func<Span, IReadOnlyList<Node>> _parseText;
    private readonly Queue<BlockTag> _tags;
    private readonly Dictionary<string, SwitchCases> _switches = [];
    private int _at;

    private BlockParser(Span body, bool doubledBraces, Func<Span, IReadOnlyList<Node>> parseText)
    {
        _body = body;
        _doubledBraces = doubledBraces;
        _parseText = parseText;
        _tags = new(BlockTag.Scan(body, doubledBraces));
        _at = body.Start;
    }

    /// <exception cref="ProblemException">A tag is malformed or out of place.</exception>
    public static IReadOnlyList<Node> Parse(Span body, bool doubledBraces, Func<Span, IReadOnlyList<Node>> parseText)
    {
        var (nodes, stray) = new BlockParser(body, doubledBraces, parseText).ReadNodes(depth: 0);
        return stray is null
            ? nodes
            : throw Fault(
                stray,
                $"'{stray.Span.Text}' belongs to no block. In a file with blocks it is a keyword: remove it, escape it, or rename the input."
            );
    }

    private static ProblemException Fault(BlockTag tag, string message) => new(Problems.Syntax(tag.Span, message));

    private static NameExpression FlagOf(BlockTag opener) => new(opener.Word, opener.Word.Text);

    /// <summary>Reads up to a tag that ends a branch, or to the end of the template.</summary>
    private (List<Node> Nodes, BlockTag? Stop) ReadNodes(int depth)
    {
        var nodes = new List<Node>();
        while (_tags.Count > 0)
        {
            var tag = _tags.Dequeue();
            nodes.AddRange(Pass(tag));
            switch (tag.Kind)
            {
                case BlockTagKind.Escaped:
                    nodes.Add(new TextNode(tag.Span, IsRaw: true));
                    break;
                case BlockTagKind.Malformed:
                    throw Malformed(tag);
                case BlockTagKind.Case or BlockTagKind.Else or BlockTagKind.End:
                    return (nodes, tag);
                case var _ when depth == Limits.Nesting:
                    throw new ProblemException(Problems.TooDeep(tag.Span, "The template"));
                default:
                    nodes.AddRange(
                        tag.Kind == BlockTagKind.Switch ? ReadSwitch(tag, depth + 1) : ReadIf(tag, depth + 1)
                    );
                    break;
            }
        }

        nodes.AddRange(_parseText(_body.File.Between(_at, _body.End)));
        return (nodes, null);
    }

    /// <summary>Steps over a tag, and over its line if it has that to itself. Gives what stands before it.</summary>
    private IReadOnlyList<Node> Pass(BlockTag tag)
    {
        var taken =
            tag.Kind == BlockTagKind.Escaped
                ? _body.File.Between(tag.Span.Start - 1, tag.Span.End)
                : tag.OwnLine(_body) ?? tag.Span;
        var before = _body.File.Between(_at, taken.Start);
        _at = taken.End;
        return _parseText(before);
    }

    private Node[] ReadIf(BlockTag opener, int depth)
    {
        var (then, stop) = ReadBranch(opener, depth);
        Expression test = FlagOf(opener);
        if (opener.Kind == BlockTagKind.IfNot)
            test = new UnaryExpression(opener.Span, UnaryOperator.Not, test);

        var choice = new IfNode(opener.Span, [new Branch(test, then)], ReadElse(opener, stop, depth));
        return [new FlagNode(opener.Span, FlagOf(opener), Cases: null), choice];
    }

    private Node[] ReadSwitch(BlockTag opener, int depth)
    {
        var (_, stop) = ReadBranch(opener, depth);
        var lead = _body.File.Between(opener.Span.End, stop.Span.Start);
        if (stop.Kind != BlockTagKind.Case || lead.Trim().Length > 0)
            throw Fault(
                opener,
                $"'{opener.Span.Text}' must be followed by '{{case value}}', with nothing between them."
            );

        var flag = FlagOf(opener);
        if (!_switches.TryGetValue(flag.Name, out var cases))
            _switches[flag.Name] = cases = new SwitchCases();

        var (branches, values) = (new List<Branch>(), new HashSet<string>());
        while (stop.Kind == BlockTagKind.Case)
        {
            var value = stop.Word;
            if (values.Contains(value.Text))
                throw Fault(stop, $"This switch has '{stop.Span.Text}' twice. Remove one.");
            if (branches.Count == Limits.Chain)
                throw new ProblemException(
                    Problems.Limit(stop.Span, $"A 'switch' is past the limit of {Limits.Chain} cases. Split it.")
                );

            values.Add(value.Text);
            cases.Values.Add(value.Text);
            var test = new BinaryExpression(
                stop.Span,
                BinaryOperator.Equal,
                flag,
                new LiteralExpression(value, value.Text)
            );
            (var body, stop) = ReadBranch(opener, depth);
            branches.Add(new Branch(test, body));
        }

        cases.HasElse |= stop.Kind == BlockTagKind.Else;
        return
        [
            new FlagNode(opener.Span, flag, cases),
            new IfNode(opener.Span, branches, ReadElse(opener, stop, depth)),
        ];
    }

    private List<Node> ReadElse(BlockTag opener, BlockTag stop, int depth)
    {
        var (nodes, last) = stop.Kind == BlockTagKind.Else ? ReadBranch(opener, depth) : ([], stop);
        return last.Kind == BlockTagKind.End
            ? nodes
            : throw Fault(last, $"'{last.Span.Text}' cannot stand here in '{opener.Span.Text}'. Expected '{{end}}'.");
    }

    private (List<Node> Nodes, BlockTag Stop) ReadBranch(BlockTag opener, int depth)
    {
        var (nodes, stop) = ReadNodes(depth);
        if (stop is null)
            throw Fault(opener, $"This '{opener.Span.Text}' is never closed. Add {{end}} where it should stop.");

        // In a mixed block it would be a guess which line breaks belong to the text.
        var isAlike = opener.OwnLine(_body) is null
            ? !opener.Span.To(stop.Span).Has('\n')
            : stop.OwnLine(_body) is not null;
        return isAlike
            ? (nodes, stop)
            : throw Fault(
                stop,
                $"Write the tags of '{opener.Span.Text}' all on one line, or each on a line of its own."
            );
    }

    private ProblemException Malformed(BlockTag tag) =>
        Fault(
            tag,
            $"'{tag.Span.Text}' is no tag. Write {{if flag}}, {{if !flag}}, {{switch flag}}, {{case value}}, {{else}} or {{end}}. "
                + $"If it is meant as text, {(_doubledBraces ? "double its braces" : "put a backslash before it")}."
        );
}
