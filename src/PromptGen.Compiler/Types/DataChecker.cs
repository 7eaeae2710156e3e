using System.Globalization;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Checks a value written in a file, a default or an example, against a type.</summary>
/// <param name="report">Told of each fault: where, at which path, and what is wrong.</param>
/// <param name="loose">Whether <c>1.10</c> may stand for text and <c>"5"</c> for a number, as in a YAML default.</param>
internal sealed class DataChecker(Action<Span, string, string> report, bool loose)
    : TypeChecker(loose ? Quoting.BareText | Quoting.QuotedValues : Quoting.Exact)
{
    protected override void ReportMismatch(DataNode value, PromptType type, string path) =>
        Fail(value, path, $"expected {type.Display}, found {value.Describe()}");

    protected override DataNode CheckKeywords(DataNode value, DataNode result, PromptType type, string path) =>
        KeywordChecker.FirstBroken(result, type.Keywords) is { } breach
            ? Fail(value, path, $"{value.Describe()} breaks '{breach.Key}: {breach.Value}'")
            : result;

    // A file is held to the range of the type that messages show, int or long.
    protected override string? AsWhole(string number, Scalar scalar) =>
        (
            scalar.Display == Scalar.Long.Display ? ScalarParser.Whole<long>(number) : ScalarParser.Whole<int>(number)
        )?.ToString(CultureInfo.InvariantCulture);

    protected override DataNode CheckRecord(DataNode value, RecordShape shape, string path) =>
        shape.Variants.Count > 0 ? CheckVariant(value, shape, path) : CheckFields(value, shape, path);

    protected override DataNode CheckChoice(DataNode value, EnumShape shape, string path) =>
        IsValueOf(shape, value.Text!)
            ? (DataNode)value.Text!
            : Fail(
                value,
                path,
                $"'{value.Text}' is not one of {Problems.List(shape.Values.Select(known => known.Text))}"
            );

    // A default is one named value, which generated code refers to by its name.
    private bool IsValueOf(EnumShape shape, string text) =>
        (shape.IsFlags && !loose ? text.Split(',').Select(flag => flag.Trim()) : [text]).All(one =>
            shape.Values.Any(known => known.Text == one)
        );

    private DataNode CheckVariant(DataNode value, RecordShape shape, string path)
    {
        var tag = value[shape.Discriminator];
        if (tag is null && !shape.IsAbstract)
            return CheckFields(value, shape, path);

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
        return CheckFields(new DataMap(fields) { Span = value.Span }, variant.Shape, path);
    }

    private DataMap CheckFields(DataNode value, RecordShape shape, string path)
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
