using System.Text.Json;
using PromptGen.Parsing;
using PromptGen.Replies;

namespace PromptGen.Streaming;

/// <summary>Turns the pieces of one message into partial values. Once it has shown a value, it never turns to another.</summary>
internal sealed class PartialReader
{
    private readonly OutputSchema _schema;
    private readonly GrowingText _reply = new();
    private readonly AnswerStart _start;
    private (LenientJson Json, RawTree Tree)? _reading;
    private ShownValue? _value;

    public PartialReader(OutputSchema schema)
    {
        _schema = schema;
        _start = new AnswerStart(_reply);
    }

    /// <summary>The value that partials have been given of, if any.</summary>
    public ShownValue? Shown { get; private set; }

    private bool IsDone => (Shown is not null && _reading is null) || _reply.Length > ReplyReader.MostCharacters;

    /// <summary>All of an answer that has passed its schema.</summary>
    public static ShownValue Whole(OutputSchema schema, JsonElement answer)
    {
        var json = answer.GetRawText();
        var value = ShownValue.Of(RawTree.Of(json), schema.Root);
        value.Grow(new Growth(json.Length));
        return value;
    }

    /// <returns>The value so far, or null if the piece adds nothing that may be shown.</returns>
    public PartialValue? Read(string piece)
    {
        var rest = piece.AsSpan();
        while (!rest.IsEmpty && !IsDone)
            rest = rest.Slice(_reading is { Json: var json } ? ReadValue(json, rest) : LookForValue(rest.Slice(0, 1)));

        if (_reading?.Tree.Root is not { } root)
            return null;

        _value ??= Unwrap(root) is { } answer ? ShownValue.Of(answer, _schema.Root) : null;
        var growth = new Growth(_reply.Length);
        _value?.Grow(growth);

        // A reply that is known to be bad stays unseen if it can, so that it may be asked for again.
        if (growth is { HasShownMore: true, HasMisfit: false } && _value is { HasContent: true })
            Shown = _value;
        if (growth.HasMisfit)
            Stop();

        return growth.HasShownMore && Shown is not null ? new PartialValue(Shown, growth.Time) : null;
    }

    /// <summary>Shows no more of the value that is being read.</summary>
    public void Stop() => (_reading, _value) = (null, null);

    /// <returns>How many characters it took.</returns>
    private int LookForValue(ReadOnlySpan<char> next)
    {
        _reply.Append(next);
        if (_start.IsAtLast())
        {
            var tree = new RawTree();
            _reading = (new LenientJson(tree), tree);
            _reading.Value.Json.Read(next);
        }

        return next.Length;
    }

    private int ReadValue(LenientJson json, ReadOnlySpan<char> rest)
    {
        // The character at a fault goes with the broken value, and starts nothing else.
        var taken = json.Read(rest);
        taken += json.End == JsonEnd.Malformed && taken < rest.Length ? 1 : 0;
        _reply.Append(rest.Slice(0, taken));

        // The piece that ends a value waits for the verdict on the whole reply, which is seldom far behind.
        if (json.End != JsonEnd.CutOff)
            Stop();

        return taken;
    }

    /// <summary>The part of the JSON that is the answer, or null while that is in doubt.</summary>
    private RawValue? Unwrap(RawValue root)
    {
        if (root.Children is not [var first, ..])
            return null;

        // Prose may open with a citation or a link.
        if (root.Kind == RawKind.Array)
            return first.Kind == RawKind.Word ? null : root;
        if (!_schema.IsWrapped)
            return root;

        var hasVariants = _schema.Root.Discriminator is not null;
        var isWrapper = first.Name == "value" && (!hasVariants || first.Kind == RawKind.Object);
        return isWrapper ? first
            : hasVariants ? root
            : null;
    }
}
