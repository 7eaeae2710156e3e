namespace PromptGen.Scripting;

/// <summary>A Liquid filter's input and then its arguments. Unlike in other syntaxes, one that is nil is not omitted.</summary>
internal readonly struct LiquidArguments(IReadOnlyList<object?> values)
{
    public object? this[int index] => Has(index) ? values[index] : null;

    public bool Has(int index) => index < values.Count;

    public string Text(int index, string omitted = "") => Has(index) ? LiquidValues.Print(values[index]) : omitted;

    public decimal Number(int index) => LiquidNumbers.From(this[index]);

    /// <summary>A length or a position, or null if it is nil.</summary>
    public int? Whole(int index) => this[index] is { } value ? LiquidNumbers.ToWhole(value) : null;

    /// <summary>A length or a position that may be omitted, and not be nil.</summary>
    public int Whole(int index, int omitted) => Has(index) ? LiquidNumbers.ToWhole(values[index]) : omitted;

    /// <summary>Changes the input as text, unless it is nil.</summary>
    public string? KeepingNil(Func<string, string> change) => this[0] is null ? null : change(Text(0));
}
