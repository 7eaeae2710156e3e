namespace PromptGen.Values;

/// <summary>Jinja's tuple: a list that prints in round brackets.</summary>
internal sealed class TupleValue(IEnumerable<object?> items) : List<object?>(items);
