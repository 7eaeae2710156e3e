using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Testing;

/// <summary>Finds what the runtime would refuse in a case's input or reply. It forgives more than <see cref="DataChecker"/>, as the runtime does.</summary>
/// <param name="report">Told where each fault is, and a sentence on it.</param>
/// <param name="isReply">A reply may quote a number and have other members. An input may leave a text unquoted.</param>
internal sealed class ValueChecker(Action<Span, string> report, bool isReply)
{
    public void Check(DataNode value, PromptType type, string path)
    {
        if (type.IsUnchecked || type is MessagesType or MediaType || (value.IsNull && type.IsNullable))
            return;

        switch (type, value)
        {
            case (ListType list, DataList):
                for (var index = 0; index < value.Items.Count; index++)
                    Check(value.Items[index], list.Item, FormattableString.Invariant($"{path}[{index}]"));
                break;
            case (MapType map, DataMap):
                foreach (var entry in value.Entries)
                    Check(entry.Value, map.Value, Within(path, entry.Key));
                break;
            case (RecordType record, DataMap):
                CheckRecord(value, record.Shape, path);
                break;
            case (EnumType choice, DataScalar { Text: { } text }):
                CheckChoice(value, text, choice.Shape, path);
                break;
            case (ScalarType scalar, DataScalar { Text: not null } given) when Fits(given, scalar.Scalar):
                CheckBounds(given, scalar, path);
                break;
            default:
                report(value.Span, $"'{path}' takes {type.Display}, and has {value.Describe()}.");
                break;
        }
    }

    public static bool IsWhole(string text) =>
        ScalarParser.Whole<long>(text) is not null || ScalarParser.Whole<ulong>(text) is not null;

    private static string Within(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private bool Fits(DataScalar value, Scalar scalar)
    {
        var text = value.Text!;
        var isQuoted = isReply && value.Kind == ScalarKind.String;
        var isNumber = value.Kind == ScalarKind.Number || (isQuoted && ScalarParser.Real(text) is not null);
        return scalar.Family switch
        {
            ScalarFamily.Bool => value.Kind == ScalarKind.Bool || (isQuoted && bool.TryParse(text, out _)),
            ScalarFamily.Real => isNumber,
            ScalarFamily.Whole => isNumber && IsWhole(text),
            ScalarFamily.Date => ScalarParser.Instant(text.Trim()) is not null,
            _ => (isQuoted || !isReply) && scalar.Accepts?.Invoke(text) != false,
        };
    }

    private void CheckBounds(DataScalar value, ScalarType type, string path)
    {
        var bounds = type.Keywords?.Where(keyword => SchemaBound.All.Any(bound => bound.Keyword == keyword.Key));
        if (KeywordChecker.FirstBroken(value, new DataMap(bounds ?? [])) is { } breach)
            report(value.Span, $"'{path}' has {value.Describe()}, which breaks '{breach.Key}: {breach.Value}'.");
    }

    private void CheckChoice(DataNode value, string text, EnumShape shape, string path)
    {
        var known = shape.Values.Select(one => one.Text).ToList();
        bool IsMeant(string choice) => LooseName.Same(choice, text) || LooseName.Same(choice, text.Trim());

        if (!shape.IsFlags && !known.Exists(IsMeant))
            report(
                value.Span,
                $"'{path}' cannot be '{text}'. {CaseProblems.Advice(text, known, $"It is one of {Problems.List(known)}.")}"
            );
    }

    private void CheckRecord(DataNode value, RecordShape shape, string path)
    {
        if (shape.Variants.Count > 0)
            return;

        var names = shape.Fields.ConvertAll(member => member.Name);
        var given = value.Entries.ToLookup(entry => TestedPrompt.Named(entry.Key, shape.Fields, member => member.Name));
        var refusesUnknownKeys = !isReply || shape.IsClosed;
        List<DataEntry> refused = refusesUnknownKeys ? [.. given[null]] : [];
        foreach (var entry in refused)
            report(
                entry.KeySpan,
                $"there is no '{Within(path, entry.Key)}' to give. {CaseProblems.Advice(entry.Key, names)}"
            );

        var misspelt = refused.ConvertAll(entry => Spelling.Closest(entry.Key, names));
        foreach (var member in shape.Fields)
        {
            if (given[member].FirstOrDefault(entry => member.IsRequired || !entry.Value.IsNull) is { } entry)
                Check(entry.Value, member.Type, Within(path, entry.Key));
            else if (member.IsRequired && !member.Type.IsUnchecked && !misspelt.Contains(member.Name))
                report(value.Span, $"the required '{Within(path, member.Name)}' is missing.");
        }
    }
}
