using System.Globalization;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using Tomlyn;
using Tomlyn.Syntax;

namespace PromptGen.Compiler.Data;

/// <summary>Reads TOML with the place of every value.</summary>
internal sealed class TomlReader(Span span)
{
    /// <exception cref="ProblemException">The text is not TOML, or is past a limit.</exception>
    public static DataMap Read(Span span) => new TomlReader(span).ReadDocument();

    private DataMap ReadDocument()
    {
        RefuseDeepNesting();
        DocumentSyntax document;
        try
        {
            document = Toml.Parse(span.Text);
        }
        catch (Exception fault)
            when (fault
                    is InvalidOperationException
                        or ArgumentException
                        or FormatException
                        or OverflowException
                        or NullReferenceException
            )
        {
            // Tomlyn throws on some malformed keys and numbers instead of reporting them.
            throw new ProblemException(
                Problems.FrontMatter(
                    span with
                    {
                        Length = 0,
                    },
                    "This is not valid TOML: a key or value is malformed. Each line needs the form 'key = \"value\"'."
                )
            );
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
            throw new ProblemException(
                OddCharacterChecker.InBrokenToml(LineOf(At(error.Span)))
                    ?? Problems.FrontMatter(
                        At(error.Span),
                        $"This is not valid TOML. {error.Message.TrimEnd('.')}. Text needs quotes at both ends: key = \"value\"."
                    )
            );

        var root = new DataMap { Span = span };
        AddAll(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var path = PathOf(table.Name!);
            var owner = Descend(root, path.Take(path.Count - 1));
            var (name, at) = path[path.Count - 1];
            if (table is TableArraySyntax)
                owner.Add(
                    new DataEntry(
                        name,
                        at,
                        new DataList((owner[name]?.Items ?? []).Append(new DataMap { Span = at })) { Span = at }
                    )
                );
            AddAll(Descend(owner, [(name, at)]), table.Items);
        }

        return root;
    }

    // Tomlyn recurses without a limit. Brackets inside strings count too, which only makes the check stricter.
    private void RefuseDeepNesting()
    {
        var (depth, opened) = (0, 0);
        for (var at = span.Start; at < span.End; at++)
        {
            var c = span.File.Text[at];
            opened += c is '[' or '{' ? 1 : 0;
            depth = Math.Max(
                0,
                depth
                    + (
                        c is '[' or '{' ? 1
                        : c is ']' or '}' ? -1
                        : 0
                    )
            );
            if (depth > Limits.Nesting)
                throw new ProblemException(Problems.TooDeep(new Span(span.File, at, 1), "The TOML"));
            if (opened > 500)
                throw new ProblemException(
                    Problems.Limit(
                        new Span(span.File, at, 1),
                        "The TOML is past the limit of 500 opening brackets. Write the front matter as YAML."
                    )
                );
        }
    }

    private static Span LineOf(Span at) => at.File.Between(at.File.LineStart(at.Start), at.File.LineEnd(at.Start));

    private static DataMap Descend(DataMap table, IEnumerable<(string Name, Span At)> path)
    {
        foreach (var (name, at) in path)
        {
            var child = table[name] is DataList { Items.Count: > 0 } tables
                ? tables.Items[tables.Items.Count - 1]
                : table[name];
            if (child is not DataMap)
                table.Add(new DataEntry(name, at, child = new DataMap { Span = at }));
            table = (DataMap)child;
        }

        return table;
    }

    private DataMap AddAll(DataMap table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var path = PathOf(pair.Key!);
            Descend(table, path.Take(path.Count - 1))
                .Add(new DataEntry(path[path.Count - 1].Name, path[path.Count - 1].At, ReadValue(pair.Value!)));
        }

        return table;
    }

    private List<(string Name, Span At)> PathOf(KeySyntax key) =>
        key.DotKeys.ChildrenCount > 8
            ? throw new ProblemException(
                Problems.Limit(At(key.Span), "A TOML key is past the limit of 8 dots. Flatten it.")
            )
            :
            [
                .. key
                    .DotKeys.Select(dotted => dotted.Key!)
                    .Prepend(key.Key!)
                    .Select(part =>
                        ((part as StringValueSyntax)?.Value ?? ((BareKeySyntax)part).Key!.Text!, At(part.Span))
                    ),
            ];

    private DataNode ReadValue(ValueSyntax value)
    {
        var at = At(value.Span);
        return value switch
        {
            StringValueSyntax text => new DataScalar(ScalarKind.String, text.Value ?? "") { Span = at },
            BooleanValueSyntax => new DataScalar(ScalarKind.Bool, at.Text) { Span = at },
            IntegerValueSyntax whole => DataScalar.NumberOrText(whole.Value.ToString(CultureInfo.InvariantCulture), at),
            FloatValueSyntax => DataScalar.NumberOrText(at.Text.Replace("_", ""), at),
            ArraySyntax array => new DataList(array.Items.Select(item => ReadValue(item.Value!))) { Span = at },
            InlineTableSyntax table => AddAll(new DataMap { Span = at }, table.Items.Select(item => item.KeyValue!)),
            _ => new DataScalar(ScalarKind.String, at.Text) { Span = at },
        };
    }

    private Span At(SourceSpan source)
    {
        var start = Math.Max(0, Math.Min(span.Length, source.Offset));
        return new Span(span.File, span.Start + start, Math.Max(0, Math.Min(source.Length, span.Length - start)));
    }
}
