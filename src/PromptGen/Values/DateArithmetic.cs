namespace PromptGen.Values;

/// <summary>Adds and subtracts dates and lengths of time. A date keeps its offset.</summary>
internal static class DateArithmetic
{
    /// <summary>The result, or null if the operands are no such things.</summary>
    /// <param name="left">The left operand.</param>
    /// <param name="right">The right operand.</param>
    /// <param name="subtracts">Whether the operator is a minus.</param>
    public static object? Apply(object? left, object? right, bool subtracts) =>
        (left, right) switch
        {
            (DateValue first, DateValue second) when subtracts => first.Instant - second.Instant,
            (DateValue date, _) when AsDuration(right) is TimeSpan span => date.At(
                subtracts ? date.Clock - span : date.Clock + span
            ),
            (_, DateValue date) when !subtracts && AsDuration(left) is TimeSpan span => date.At(date.Clock + span),
            (TimeSpan first, TimeSpan second) => subtracts ? first - second : first + second,
            _ => null,
        };

    /// <summary>A caller's <see cref="TimeSpan"/> reaches a template as text. This takes it back, and leaves any other value alone.</summary>
    public static object? AsDuration(object? value) =>
        value is string text ? RuntimeScalar.Find(typeof(TimeSpan))!.Parse(text) ?? value : value;
}
