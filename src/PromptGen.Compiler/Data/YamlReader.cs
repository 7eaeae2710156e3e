using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PromptGen.Compiler.Data;

/// <summary>Reads YAML by the 1.2 core rules, so <c>no</c> is text. It works on events, which lets it stop deep nesting and alias bombs early.</summary>
internal sealed class YamlReader
{
    private static readonly Regex Number = new(@"^[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?\z");

    private readonly Span _span;
    private readonly bool _readsTags;
    private readonly Parser _parser;
    private readonly Dictionary<string, (DataNode Node, int Nodes, long Characters, int Depth)> _anchors = [];
    private int _nodes;
    private long _characters;
    private int _deepest;

    private YamlReader(Span span, bool readsTags)
    {
        _readsTags = readsTags;
        _span = span;
        _parser = new Parser(new StringReader(span.Text));
    }

    /// <param name="span">The text.</param>
    /// <param name="readsTags">Whether <c>!!bool</c>, <c>!!int</c> and <c>!!float</c> give their types. In front matter, whatever has a tag is text.</param>
    /// <exception cref="ProblemException">The text is not YAML, or is past a limit.</exception>
    public static DataNode Read(Span span, bool readsTags = false)
    {
        var reader = new YamlReader(span, readsTags);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException fault)
        {
            throw new ProblemException(YamlErrors.Explain(span, reader.At(fault.Start, fault.End), fault.Message));
        }
        catch (Exception fault)
            when (fault is InvalidOperationException or ArgumentException or IndexOutOfRangeException)
        {
            // YamlDotNet reports some unclosed brackets and bad escapes this way, with no position.
            var last = reader._parser.Current is { } current
                ? reader.At(current.Start, current.End)
                : span with
                {
                    Length = 0,
                };
            throw new ProblemException(YamlErrors.Explain(span, last, "A bracket or quote is not closed."));
        }
    }

    private DataNode ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
            return new DataMap { Span = _span };

        var root = ReadNode(0);
        _parser.Consume<DocumentEnd>();
        _parser.Consume<StreamEnd>();
        return root;
    }

    private DataNode ReadNode(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var span = At(start.Start, start.End);
        if (start is AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value.Value, out var known))
                throw new YamlException(
                    start.Start,
                    start.End,
                    $"There is no anchor '&{alias.Value}' above this alias."
                );
            Count(span, known.Nodes, known.Characters, depth + known.Depth);
            return known.Node;
        }

        var (nodesBefore, charactersBefore, deepestBefore) = (_nodes, _characters, _deepest);
        _deepest = 0;
        Count(span, 1, (start as Scalar)?.Value.Length ?? 0, depth);
        var node = start switch
        {
            Scalar scalar => ReadScalar(scalar, span),
            SequenceStart => ReadList(span, depth),
            MappingStart => ReadMap(span, depth),
            _ => throw new YamlException(start.Start, start.End, "A value is missing."),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor.Value] = (
                node,
                _nodes - nodesBefore,
                _characters - charactersBefore,
                _deepest - depth
            );
        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private void Count(Span span, int nodes, long characters, int depth)
    {
        _nodes += nodes;
        _characters += characters;
        _deepest = Math.Max(_deepest, depth);
        if (depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(span, "The YAML"));
        if (_nodes > Limits.DataNodes || _characters > Limits.FileSize)
            throw new ProblemException(
                Problems.Limit(
                    span,
                    "With its aliases expanded, the YAML is past the limit of 100,000 values or 4 MiB. Use fewer aliases or values."
                )
            );
    }

    private bool IsText(Scalar scalar) =>
        scalar.Tag.IsEmpty
            ? scalar.Style != ScalarStyle.Plain
            : !(
                _readsTags
                && scalar.Tag.Value is "tag:yaml.org,2002:bool" or "tag:yaml.org,2002:int" or "tag:yaml.org,2002:float"
            );

    private DataNode ReadScalar(Scalar scalar, Span span) =>
        scalar.Value switch
        {
            var text when IsText(scalar) => new DataScalar(ScalarKind.String, text) { Span = span },
            "" or "~" or "null" or "Null" or "NULL" => new DataScalar(ScalarKind.Null, "") { Span = span },
            "true" or "True" or "TRUE" or "false" or "False" or "FALSE" => new DataScalar(ScalarKind.Bool, scalar.Value)
            {
                Span = span,
            },
            var text when Number.IsMatch(text) => DataScalar.NumberOrText(text, span),
            var text => new DataScalar(ScalarKind.String, text) { Span = span },
        };

    private DataList ReadList(Span start, int depth)
    {
        var items = new List<DataNode>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new DataList(items) { Span = items.Count > 0 ? start.To(items[items.Count - 1].Span) : start };
    }

    private DataMap ReadMap(Span start, int depth)
    {
        var own = new DataMap();
        var merged = new List<DataEntry>();
        var span = start;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth + 1);
            var value = ReadNode(depth + 1);
            span = span.To(value.Span);
            var name =
                key is DataScalar
                    ? key.Text ?? key.Span.Text
                    : throw new ProblemException(YamlErrors.Explain(_span, key.Span, "A key must be text."));
            if (own.Entry(name) is { } first)
                throw new ProblemException(
                    Problems.FrontMatter(
                        key.Span,
                        $"The key '{name}' stands twice; it is also on line {first.KeySpan.ToPlace().Line + 1}. Remove one, or join the two."
                    )
                );

            if (name == "<<")
                merged.AddRange(
                    (value is DataList ? value.Items.Reverse() : [value]).SelectMany(source => source.Entries)
                );
            else
                own.Add(new DataEntry(name, key.Span, value));
        }

        return new DataMap(merged.Concat(own)) { Span = span };
    }

    private Span At(Mark start, Mark end)
    {
        var from = (int)Math.Min(_span.Length, start.Index);
        return new Span(_span.File, _span.Start + from, Math.Max(0, (int)Math.Min(_span.Length, end.Index) - from));
    }
}
