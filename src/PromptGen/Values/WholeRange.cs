using System.Collections;

namespace PromptGen.Values;

/// <summary>Scriban's <c>1..n</c>, which takes no memory however long it is.</summary>
internal sealed class WholeRange(int first, int last, bool includesLast) : IReadOnlyList<int>
{
    public int Count { get; } = (int)Math.Min(int.MaxValue, Math.Abs((long)last - first) + (includesLast ? 1 : 0));

    public int this[int index] => first <= last ? first + index : first - index;

    public IEnumerator<int> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
