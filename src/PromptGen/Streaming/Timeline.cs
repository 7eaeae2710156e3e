namespace PromptGen.Streaming;

/// <summary>
/// A list that is only added to, and knows how long it was at any earlier time. A time is the number of characters that
/// had arrived. One thread adds, and any may read.
/// </summary>
internal sealed class Timeline<T>
{
    private volatile (int Time, T Item)[] _entries = new (int, T)[2];
    private volatile int _count;

    public int Count => _count;

    public T this[int index] => _entries[index].Item;

    public void Add(int time, T item)
    {
        if (_count == _entries.Length)
        {
            var larger = new (int, T)[_count * 2];
            _entries.CopyTo(larger, 0);
            _entries = larger;
        }

        _entries[_count] = (time, item);
        _count++;
    }

    public int CountAt(int time)
    {
        var (low, high) = (0, _count);
        var entries = _entries;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (entries[middle].Time <= time)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
