using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.AI;
using PromptGen.Messages;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: a prompt whose budget may shorten its inputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IShrinkable
{
    /// <summary>A copy of the prompt with what a cut keeps of each input.</summary>
    Prompt Shrink(PromptCut cut);
}

/// <summary>For generated code: the part that is kept of each input.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptCut
{
    private readonly Dictionary<int, (int Start, int Length)> _kept;

    internal PromptCut(Dictionary<int, (int Start, int Length)> kept) => _kept = kept;

    /// <summary>What is kept of a text.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public string? Of(int input, string? text) =>
        _kept.TryGetValue(input, out var part) ? text?.Substring(part.Start, part.Length) : text;

    /// <summary>What is kept of a list.</summary>
    [return: NotNullIfNotNull(nameof(items))]
    public IReadOnlyList<T>? Of<T>(int input, IReadOnlyList<T>? items) =>
        items is not null && _kept.TryGetValue(input, out var part) && part.Length < items.Count
            ? new Shortened<T>(items.Skip(part.Start).Take(part.Length))
            : items;

    /// <summary>What is kept of a template value.</summary>
    internal object? OfValue(object? value, int input) =>
        value switch
        {
            string text => Of(input, text),
            IReadOnlyList<ChatMessage> messages => Of(input, messages),
            List<object?> items => Of(input, items),
            _ => value,
        };
}
