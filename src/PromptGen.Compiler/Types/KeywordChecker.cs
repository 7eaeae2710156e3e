using PromptGen.Compiler.Data;
using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Types;

/// <summary>Checks a value written in a file against the schema keywords that narrow its type.</summary>
internal static class KeywordChecker
{
    public static DataEntry? FirstBroken(DataNode value, DataMap? keywords) =>
        keywords?.FirstOrDefault(keyword =>
            keyword.Key switch
            {
                "pattern" => BreaksPattern(
                    value,
                    keyword.Value,
                    isWhole: keywords[SchemaKeywords.WholePattern] is not null
                ),
                SchemaKeywords.Denied => IsListed(value, keyword.Value),
                "enum" => !IsListed(value, keyword.Value),
                _ => BreaksBound(value, keyword),
            }
        );

    private static bool IsListed(DataNode value, DataNode choices) =>
        choices.Items.Any(choice => choice.Text == value.Text);

    // A bad pattern is reported where it stands, so it is no fault of the value.
    private static bool BreaksPattern(DataNode value, DataNode pattern, bool isWhole) =>
        value is DataScalar { Kind: ScalarKind.String }
        && new SchemaPattern(pattern.Text ?? "", isWhole).Matches(value.Text!) == false;

    private static bool BreaksBound(DataNode value, DataEntry keyword) =>
        SchemaBound.All.FirstOrDefault(known => known.Keyword == keyword.Key) is { } bound
        && keyword.Value is DataScalar { Number: { } limit }
        && Measured(value, bound.Measure) is { } measured
        && bound.IsBrokenBy(measured.CompareTo(limit));

    private static double? Measured(DataNode value, Measure measure) =>
        measure switch
        {
            Measure.Number => (value as DataScalar)?.Number,
            Measure.Length when value is DataScalar { Kind: ScalarKind.String } => SchemaBound.LengthOf(value.Text!),
            Measure.Items => value.Items.Count,
            Measure.Entries => value.Entries.Count,
            _ => null,
        };
}
