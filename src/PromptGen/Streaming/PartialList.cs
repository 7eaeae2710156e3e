using System.Collections;

namespace PromptGen.Streaming;

/// <summary>A list as it was at one time. Its items are made when they are asked for.</summary>
internal sealed class PartialList<T>(ShownGroup list, int time, Func<PartialValue?, T> read) : IReadOnlyList<T>
{
    public int Count { get; } = list.Children.CountAt(time);

    public T this[int index] =>
        index >= 0 && index < Count
            ? read(PartialValue.Of(list.Children[index].Value, time))
            : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    public override string ToString() => new PartialValue(list, time).ToString();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
