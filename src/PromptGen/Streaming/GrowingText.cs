namespace PromptGen.Streaming;

/// <summary>Text that is only added to. Other threads may read what was there before, which a <c>StringBuilder</c> does not allow.</summary>
internal sealed class GrowingText
{
    private volatile char[] _characters = new char[16];

    public int Length { get; private set; }

    public char this[int index] => _characters[index];

    public void Append(char character)
    {
        if (Length == _characters.Length)
        {
            var larger = new char[Length * 2];
            _characters.CopyTo(larger, 0);
            _characters = larger;
        }

        _characters[Length++] = character;
    }

    public string Slice(int start, int end) => new(_characters, start, end - start);

    public override string ToString() => Slice(0, Length);
}
