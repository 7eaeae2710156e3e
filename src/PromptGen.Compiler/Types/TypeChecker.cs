using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Types;

/// <summary>Where a scalar's quotes may differ from what its type asks for.</summary>
[Flags]
internal enum Quoting
{
    Exact = 0,

    /// <summary><c>1.10</c> may stand for text.</summary>
    BareText = 1,

    /// <summary><c>"5"</c> may stand for a number, and <c>"true"</c> for a bool.</summary>
    QuotedValues = 2,
}

/// <summary>Checks a value written in a file against a type. A subclass says how names match, and words the faults.</summary>
internal abstract class TypeChecker(Quoting quoting)
{
    /// <summary>The value with its scalars in the form that the type asks for.</summary>
    public DataNode Check(DataNode value, PromptType type, string path)
    {
        if (Skips(type) || (value.IsNull && type.IsNullable))
            return value;
        if (CheckForm(value, type, path) is { } result)
            return CheckKeywords(value, result, type, path);

        ReportMismatch(value, type, path);
        return value;
    }

    protected virtual bool Skips(PromptType type) => type.IsUnchecked;

    protected virtual string Within(string path, string name) => $"{path}.{name}";

    /// <summary>A whole number's digits, or null if it is none or out of range.</summary>
    protected abstract string? AsWhole(string number, Scalar scalar);

    protected virtual bool IsValid(string text, Scalar scalar) => scalar.Accepts?.Invoke(text) != false;

    protected abstract DataNode CheckChoice(DataNode value, EnumShape shape, string path);

    protected abstract DataNode CheckRecord(DataNode value, RecordShape shape, string path);

    /// <param name="value">As the file has it.</param>
    /// <param name="result">In the form of its type.</param>
    /// <param name="type">The type.</param>
    /// <param name="path">Where it is.</param>
    protected abstract DataNode CheckKeywords(DataNode value, DataNode result, PromptType type, string path);

    protected abstract void ReportMismatch(DataNode value, PromptType type, string path);

    /// <summary>Null for a value of another kind than the type's.</summary>
    private DataNode? CheckForm(DataNode value, PromptType type, string path) =>
        (type, value) switch
        {
            (EnumType choice, DataScalar { Text: not null }) => CheckChoice(value, choice.Shape, path),
            (ScalarType scalar, DataScalar { Text: { } text } given) when IsValid(text, scalar.Scalar) => CheckScalar(
                given,
                scalar.Scalar
            ),
            (ListType list, DataList) => new DataList(
                value.Items.Select(
                    (item, index) => Check(item, list.Item, FormattableString.Invariant($"{path}[{index}]"))
                )
            ),
            (MapType map, DataMap) => new DataMap(
                value.Entries.Select(entry =>
                    entry with
                    {
                        Value = Check(entry.Value, map.Value, Within(path, entry.Key)),
                    }
                )
            ),
            (RecordType record, DataMap) => CheckRecord(value, record.Shape, path),
            _ => null,
        };

    private DataNode? CheckScalar(DataScalar value, Scalar scalar)
    {
        var text = value.Text!;
        var isQuoted = value.Kind == ScalarKind.String;
        var mayUnquote = isQuoted && quoting.HasFlag(Quoting.QuotedValues);
        var number = mayUnquote ? DataScalar.NumberOrText(text, value.Span) : value;
        return scalar.Family switch
        {
            ScalarFamily.Text when isQuoted || quoting.HasFlag(Quoting.BareText) => (DataNode)text,
            ScalarFamily.Bool when value.Kind == ScalarKind.Bool => value,
            ScalarFamily.Bool when mayUnquote && bool.TryParse(text, out var flag) => (DataNode)flag,
            ScalarFamily.Real when number.Kind == ScalarKind.Number => number,
            ScalarFamily.Whole when number.Kind == ScalarKind.Number && AsWhole(text, scalar) is { } digits =>
                DataScalar.NumberOrText(digits, value.Span),
            ScalarFamily.Date => value,
            _ => null,
        };
    }
}
