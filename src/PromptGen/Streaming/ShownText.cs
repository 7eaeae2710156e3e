using PromptGen.Parsing;
using PromptGen.Shared;

namespace PromptGen.Streaming;

/// <summary>Free text, which grows by whole characters.</summary>
internal sealed class ShownText(RawValue raw) : ShownValue
{
    private readonly GrowingText _text = raw.Text;
    private readonly Timeline<int> _lengths = new();

    /// <summary>Kept so that text which has stopped growing is not copied for each partial.</summary>
    private string _lastRead = "";

    public override bool IsVisible => true;

    public override bool HasContent => _lengths.Count > 0;

    public string At(int time)
    {
        var length = LengthAt(time);
        var text = _lastRead;
        if (text.Length != length)
            _lastRead = text = _text.Slice(0, length);
        return text;
    }

    public override bool Grow(Growth growth)
    {
        var endsInHalf = !raw.IsWhole && _text.Length > 0 && char.IsHighSurrogate(_text[_text.Length - 1]);
        var length = _text.Length - (endsInHalf ? 1 : 0);
        if (length > (HasContent ? _lengths[_lengths.Count - 1] : 0))
        {
            _lengths.Add(growth.Time, length);
            growth.HasShownMore = true;
        }

        return raw.IsWhole;
    }

    public override bool IsPartOf(ShownValue other) =>
        other is ShownText text && text.At(int.MaxValue).StartsWith(At(int.MaxValue), StringComparison.Ordinal);

    public override void Write(JsonBuilder json, int time) => json.WriteString(At(time));

    private int LengthAt(int time) => _lengths.CountAt(time) is > 0 and var count ? _lengths[count - 1] : 0;
}
