using Microsoft.CodeAnalysis;

namespace PromptGen.Generator.Pipeline;

/// <summary>Combines two steps under names, in place of <c>Left</c> and <c>Right</c>.</summary>
internal static class ProviderExtensions
{
    public static IncrementalValueProvider<TResult> Combine<TLeft, TRight, TResult>(
        this IncrementalValueProvider<TLeft> left,
        IncrementalValueProvider<TRight> right,
        Func<TLeft, TRight, TResult> join
    ) => left.Combine(right).Select((pair, _) => join(pair.Left, pair.Right));

    public static IncrementalValuesProvider<TResult> Combine<TLeft, TRight, TResult>(
        this IncrementalValuesProvider<TLeft> left,
        IncrementalValueProvider<TRight> right,
        Func<TLeft, TRight, TResult> join
    ) => left.Combine(right).Select((pair, _) => join(pair.Left, pair.Right));

    public static IncrementalValuesProvider<T> WhereNotNull<T>(this IncrementalValuesProvider<T?> values)
        where T : class => values.Where(value => value is not null)!;
}
