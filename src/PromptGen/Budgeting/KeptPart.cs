using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Messages;
using PromptGen.Values;

namespace PromptGen.Budgeting;

/// <summary>The part of an input that is still kept, and the ways in which one step can make it shorter.</summary>
/// <param name="Value">The input's whole template value.</param>
/// <param name="Start">Where the part starts, in characters, messages or items.</param>
/// <param name="Length">How many of those it has.</param>
internal sealed record KeptPart(object? Value, int Start, int Length)
{
    public static KeptPart Whole(object? value) =>
        value is IEnumerable<ChatMessage> messages
            ? new(PromptValues.Items(messages), 0, messages.Count())
            : new(value, 0, (value as string)?.Length ?? (value as List<object?>)?.Count ?? 0);

    /// <summary>The part of a text.</summary>
    public string? Text => (Value as string)?.Substring(Start, Length);

    /// <summary>Its size in what a step drops one at a time: characters, turns or items.</summary>
    public int Size => TurnStarts?.Count - 1 ?? Length;

    /// <summary>For a history: where each of the part's turns starts, and where the last ends.</summary>
    private List<int>? TurnStarts =>
        Value is IReadOnlyList<ChatMessage> messages && ToolRounds.TurnStarts(messages) is var starts
            ? [.. Enumerable.Range(Start, Length + 1).Where(place => starts[place])]
            : null;

    /// <summary>The least size that a step may leave.</summary>
    public int Floor(ShrinkStep step, Func<string, int> countTokens)
    {
        if (Value is not string || step.Keep == 0)
            return Math.Min(step.Keep, Size);

        return Math.Min(
            Size,
            1 + Bisection.LastFitting(0, Size, size => countTokens(Cut(size, step.Drop).Text!) < step.Keep)
        );
    }

    public KeptPart Cut(int size, DroppedEnd drop)
    {
        var length =
            Text is { } text ? (drop == DroppedEnd.Last ? TextCut.Before(text, size) : TextCut.After(text, size)).Length
            : TurnStarts is not { } turns ? size
            : drop == DroppedEnd.Last ? turns[size] - Start
            : Start + Length - turns[turns.Count - 1 - size];
        return new KeptPart(Value, drop == DroppedEnd.Last ? Start : Start + Length - length, length);
    }

    /// <summary>The items, turns or tokens that are lost.</summary>
    public int Dropped(Func<string, int> countTokens) =>
        Value is not string whole ? Whole(Value).Size - Size
        : Length == whole.Length ? 0
        : Math.Max(1, countTokens(whole) - countTokens(Text!));
}
