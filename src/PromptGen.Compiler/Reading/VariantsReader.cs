using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Checks one input's entry under <c>input.vary</c>, and gives it the form that the runtime reads.</summary>
internal static class VariantsReader
{
    private const double HeaviestWeight = 1e9;

    /// <returns>A value and a weight for each variant, sorted, so that the file's order has no say in the choice.</returns>
    public static DataList Read(DataEntry entry, PromptType type, List<Problem> problems)
    {
        if (
            type is not (EnumType or ErrorType or ScalarType { Scalar.Id: "String" or "Boolean" or "Int32" or "Int64" })
        )
        {
            problems.Add(
                Problems.WrongType(
                    entry.KeySpan,
                    $"'vary' chooses between enum values, texts, bools or whole numbers, and '{entry.Key}' is {type.Display}. Vary such an input, and let the template choose by it."
                )
            );
            return new DataList([]);
        }

        var before = problems.Count;
        var checker = new DataChecker(
            (at, path, fault) => problems.Add(Problems.WrongType(at, $"A variant of '{path}' does not fit: {fault}.")),
            loose: true
        );
        var variants = Listed(entry.Value)
            .Select(one =>
                (
                    Value: checker.Check(one.Value, type with { IsNullable = false }, entry.Key),
                    Weight: WeightOf(one.Weight, problems)
                )
            )
            .OrderBy(one => one.Value.Text, StringComparer.Ordinal)
            .ToList();
        var fault =
            variants.TrueForAll(one => one.Weight.Number == 0)
                ? "needs a value with a weight above 0, as in { formal: 3, casual: 1 }"
            : variants.Select(one => one.Value.Text).Distinct().Count() < variants.Count ? "has one value twice"
            : null;
        if (fault is not null && problems.Count == before)
            problems.Add(Problems.FrontMatter(entry.KeySpan, $"'vary' for '{entry.Key}' {fault}."));
        return new DataList(variants.Select(one => InputVariant.Write(one.Value, one.Weight)));
    }

    /// <summary>The variants as a person would list them: <c>casual 1, formal 3</c>.</summary>
    public static string Describe(DataNode variants) =>
        string.Join(", ", variants.Items.Select(one => $"{one["value"]?.Text} {one["weight"]?.Text}"));

    // The values of a list weigh the same.
    private static IEnumerable<(DataNode Value, DataNode Weight)> Listed(DataNode variants) =>
        variants
            .Items.Select(value => (value, (DataNode)1))
            .Concat(
                variants.Entries.Select(one =>
                    ((DataNode)new DataScalar(ScalarKind.String, one.Key) { Span = one.KeySpan }, one.Value)
                )
            );

    private static DataScalar WeightOf(DataNode weight, List<Problem> problems)
    {
        if (weight is DataScalar { Number: >= 0 and <= HeaviestWeight } number)
            return number;

        problems.Add(
            Problems.WrongType(
                weight.Span,
                $"A variant's weight must be a number from 0 to 1,000,000,000, and is {weight.Describe()}."
            )
        );
        return new DataScalar(ScalarKind.Number, "0");
    }
}
