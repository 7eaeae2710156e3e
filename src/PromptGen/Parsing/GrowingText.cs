namespace PromptGen.Parsing;

/// <summary>Text that is only added to. Other threads may read what was there before, which a <c>StringBuilder</c> does not allow.</summary>
internal sealed class GrowingText
{
    private volatile char[] _characters = new char[16];

    public int Length { get; private set; }

    public char this[int index] => _characters[index];

    public ReadOnlySpan<char> Characters => _characters.AsSpan(0, Length);

    public void Append(ReadOnlySpan<char> more)
    {
        if (more.Length > _characters.Length - Length)
        {
            var larger = new char[Math.Max(Length + more.Length, _characters.Length * 2)];
            _characters.CopyTo(larger, 0);
            _characters = larger;
        }

        more.CopyTo(_characters.AsSpan(Length));
        Length += more.Length;
    }

    public string Slice(int start, int end) => new(_characters, start, end - start);

    public override string ToString() => Slice(0, Length);
}
