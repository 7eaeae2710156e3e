using System.Collections;

namespace PromptGen.Generator.Pipeline;

/// <summary>A list that is equal to another with the same items.</summary>
internal sealed class Sequence<T>(IEnumerable<T> items) : IEnumerable<T>, IEquatable<Sequence<T>>
{
    private readonly T[] _items = [.. items];

    public bool Equals(Sequence<T>? other) => other is not null && _items.SequenceEqual(other._items);

    public override bool Equals(object? obj) => Equals(obj as Sequence<T>);

    public override int GetHashCode() => _items.Length;

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
