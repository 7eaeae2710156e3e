using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Checks a value written in a file, a default or an example, against a type.</summary>
/// <param name="report">Told of each fault: where, at which path, and what is wrong.</param>
/// <param name="loose">Whether <c>1.10</c> may stand for text and <c>"5"</c> for a number, as in a YAML default.</param>
internal sealed class DataChecker(Action<Span, string, string> report, bool loose)
{
    /// <summary>The value with its scalars in the form that the type asks for.</summary>
    public DataNode Check(DataNode value, PromptType type, string path)
    {
        if (type.IsUnchecked || (value.IsNull && type.IsNullable))
            return value;

        var result = (type, value) switch
        {
            (EnumType choice, DataScalar { Text: { } text }) => IsValueOf(choice.Shape, text)
                ? (DataNode)text
                : Fail(
                    value,
                    path,
                    $"'{text}' is not one of {Problems.List(choice.Shape.Values.Select(known => known.Text))}"
                ),
            (ScalarType scalar, DataScalar { Text: not null } given) => CheckScalar(given, scalar.Scalar),
            (ListType list, DataList) => new DataList(
                value.Items.Select((item, index) => Check(item, list.Item, $"{path}[{index}]"))
            ),
            (MapType map, DataMap) => new DataMap(
                value.Entries.Select(entry =>
                    entry with
                    {
                        Value = Check(entry.Value, map.Value, $"{path}.{entry.Key}"),
                    }
                )
            ),
            (RecordType { Shape.Variants.Count: > 0 } record, DataMap) => CheckVariant(value, record.Shape, path),
            (RecordType record, DataMap) => CheckRecord(value, record.Shape, path),
            _ => null,
        };
        if (result is not null && Breach(result, type.Keywords) is { } breach)
            return Fail(value, path, $"{value.Describe()} breaks '{breach.Key}: {breach.Value}'");

        return result ?? Fail(value, path, $"expected {type.Display}, found {value.Describe()}");
    }

    private static DataEntry? Breach(DataNode value, DataMap? keywords)
    {
        var number = (value as DataScalar)?.Number;
        var length = value is DataScalar { Kind: ScalarKind.String }
            ? value.Text!.Count(c => !char.IsLowSurrogate(c))
            : (int?)null;
        return keywords?.FirstOrDefault(keyword =>
            (keyword.Key, (keyword.Value as DataScalar)?.Number) switch
            {
                ("minimum", var limit) => number < limit,
                ("maximum", var limit) => number > limit,
                ("exclusiveMinimum", var limit) => number <= limit,
                ("exclusiveMaximum", var limit) => number >= limit,
                ("minLength", var limit) => length < limit,
                ("maxLength", var limit) => length > limit,
                ("minItems", var limit) => value.Items.Count < limit,
                ("maxItems", var limit) => value.Items.Count > limit,
                ("minProperties", var limit) => value.Entries.Count < limit,
                ("maxProperties", var limit) => value.Entries.Count > limit,
                ("pattern", _) => length is not null
                    && !Matches(value.Text!, keyword.Value.Text ?? "", isWhole: keywords["x-whole"] is not null),
                ("x-denied", _) => keyword.Value.Items.Any(choice => choice.Text == value.Text),
                ("enum", _) => !keyword.Value.Items.Any(choice => choice.Text == value.Text),
                _ => false,
            }
        );
    }

    private static bool Matches(string text, string pattern, bool isWhole)
    {
        try
        {
            var match = Regex.Match(text, pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
            return isWhole ? text.Length == 0 || match.Length == text.Length : match.Success;
        }
        catch (Exception fault) when (fault is ArgumentException or RegexMatchTimeoutException)
        {
            // A bad pattern is reported where it stands.
            return true;
        }
    }

    // A default is one named value, which generated code refers to by its name.
    private bool IsValueOf(EnumShape shape, string text) =>
        (shape.IsFlags && !loose ? text.Split(',').Select(flag => flag.Trim()) : [text]).All(one =>
            shape.Values.Any(known => known.Text == one)
        );

    private DataNode CheckVariant(DataNode value, RecordShape shape, string path)
    {
        var tag = value[shape.Discriminator];
        if (tag is null && !shape.IsAbstract)
            return CheckRecord(value, shape, path);

        if (shape.Variants.Find(one => tag is not null && one.Tag?.Text == tag.Text) is not { } variant)
        {
            var tags = Problems.List(shape.Variants.Select(one => one.Tag?.Text).OfType<string>());
            return Fail(
                tag ?? value,
                $"{path}.{shape.Discriminator}",
                $"expected one of {tags}, found {tag?.Describe() ?? "nothing"}"
            );
        }

        var fields = value.Entries.Where(entry =>
            entry.Key != shape.Discriminator || variant.Shape.Find(entry.Key) is not null
        );
        return CheckRecord(new DataMap(fields) { Span = value.Span }, variant.Shape, path);
    }

    private DataNode? CheckScalar(DataScalar value, Scalar scalar)
    {
        var text = value.Text!;
        var culture = CultureInfo.InvariantCulture;
        var number = loose && value.Kind == ScalarKind.String ? DataScalar.NumberOrText(text, value.Span) : value;
        return scalar.Family switch
        {
            ScalarFamily.Text
                when (loose || value.Kind == ScalarKind.String)
                    && (scalar.Id != "Guid" || Guid.TryParse(text, out _)) => (DataNode)text,
            ScalarFamily.Bool when value.Kind == ScalarKind.Bool => value,
            ScalarFamily.Bool when loose && bool.TryParse(text, out var flag) => (DataNode)flag,
            ScalarFamily.Real
                when number.Kind == ScalarKind.Number
                    && (scalar != Scalar.Decimal || Math.Abs(number.Number!.Value) < 7.9e28) => number,
            ScalarFamily.Whole
                when number.Kind == ScalarKind.Number
                    && long.TryParse(text, NumberStyles.Float, culture, out var whole)
                    && (scalar.Display == "long" || whole == (int)whole) => DataScalar.NumberOrText(
                whole.ToString(culture),
                value.Span
            ),
            ScalarFamily.Date when scalar.Format == "date" => DateTime.TryParseExact(
                text,
                "yyyy-MM-dd",
                culture,
                DateTimeStyles.None,
                out _
            )
                ? value
                : null,
            ScalarFamily.Date
                when text.Length >= 10
                    && text[4] == '-'
                    && text[7] == '-'
                    && DateTimeOffset.TryParse(text, culture, DateTimeStyles.AssumeUniversal, out _) => value,
            _ => null,
        };
    }

    private DataMap CheckRecord(DataNode value, RecordShape shape, string path)
    {
        var result = new DataMap();
        var misspelt = new HashSet<string?>();
        foreach (var entry in value.Entries)
        {
            if (shape.Find(entry.Key) is { } member)
            {
                result.Add(member.Name, Check(entry.Value, member.Type, $"{path}.{entry.Key}"));
                continue;
            }

            var meant = Spelling.Closest(entry.Key, shape.Fields.Select(known => known.Name));
            misspelt.Add(meant);
            report(
                entry.KeySpan,
                $"{path}.{entry.Key}",
                meant is null ? "there is no such field" : $"there is no such field (did you mean '{meant}'?)"
            );
        }

        foreach (
            var member in shape.Fields.Where(member =>
                member.IsRequired && result.Entry(member.Name) is null && !misspelt.Contains(member.Name)
            )
        )
            report(
                value.Span with
                {
                    Length = Math.Min(1, value.Span.Length),
                },
                path,
                $"the required field '{member.Name}' is missing"
            );
        return result;
    }

    private DataNode Fail(DataNode value, string path, string problem)
    {
        report(value.Span, path, problem);
        return value;
    }
}
