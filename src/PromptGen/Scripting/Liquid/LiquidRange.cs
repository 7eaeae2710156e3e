using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>The list <c>(1..3)</c>, which prints as its bounds and keeps them even if it has no items.</summary>
internal sealed class LiquidRange : List<object?>
{
    public LiquidRange(object? first, object? last)
    {
        (First, Last) = (Bound(first), Bound(last));
        ValueLimits.CheckList((double)(Last - First) + 1);
        for (var number = First; number <= Last; number++)
            Add(number);
    }

    public decimal First { get; }

    public decimal Last { get; }

    public override string ToString() => $"{LiquidNumbers.Print(First)}..{LiquidNumbers.Print(Last)}";

    private static decimal Bound(object? value) =>
        value is null or string || LiquidNumbers.IsWhole(value)
            ? decimal.Truncate(LiquidNumbers.From(value))
            : throw new TemplateFaultException("a bound of a range is not a whole number");
}
