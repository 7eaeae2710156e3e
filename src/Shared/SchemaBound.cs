#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>What a <see cref="SchemaBound"/> limits.</summary>
internal enum Measure
{
    Number,
    Length,
    Items,
    Entries,
}

/// <summary>A JSON Schema keyword that sets a lowest or a highest value.</summary>
/// <param name="Keyword">Its name in a schema.</param>
/// <param name="Measure">What it limits.</param>
/// <param name="IsBrokenBy">Takes the result of comparing the measured value with the limit.</param>
/// <param name="Wanted">The words that stand before the limit in a message.</param>
internal sealed record SchemaBound(string Keyword, Measure Measure, Func<int, bool> IsBrokenBy, string Wanted)
{
    public static IReadOnlyList<SchemaBound> All { get; } =
    [
        new("minimum", Measure.Number, order => order < 0, "at least"),
        new("maximum", Measure.Number, order => order > 0, "at most"),
        new("exclusiveMinimum", Measure.Number, order => order <= 0, "more than"),
        new("exclusiveMaximum", Measure.Number, order => order >= 0, "less than"),
        new("minLength", Measure.Length, order => order < 0, "a length of at least"),
        new("maxLength", Measure.Length, order => order > 0, "a length of at most"),
        new("minItems", Measure.Items, order => order < 0, "a number of items of at least"),
        new("maxItems", Measure.Items, order => order > 0, "a number of items of at most"),
        new("minProperties", Measure.Entries, order => order < 0, "a number of entries of at least"),
        new("maxProperties", Measure.Entries, order => order > 0, "a number of entries of at most"),
    ];

    /// <summary>JSON Schema counts code points, not UTF-16 units.</summary>
    public static int LengthOf(string text) => text.Count(c => !char.IsLowSurrogate(c));
}
