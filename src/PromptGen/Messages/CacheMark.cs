using System.Globalization;
using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>
/// The place in a message, or in an agent's instructions, up to which a provider should cache. It travels as a text in
/// <c>AdditionalProperties</c>, so that only a client that takes a mark there gets the text in two parts.
/// </summary>
/// <param name="Life">As <c>prompt_cache</c> has it.</param>
/// <param name="Units">The <see cref="StablePrefix.Units"/> of the message that stand before it.</param>
internal sealed record CacheMark(string Life, int Units)
{
    public const string Key = "promptgen.cache";

    /// <summary>The units of a mark at the very end.</summary>
    public const int AtEnd = int.MaxValue;

    public static CacheMark? Of(AdditionalPropertiesDictionary? notes) =>
        MessageNotes.Read(notes, Key)?.Split(' ') is [var life, var units]
            ? new CacheMark(life, int.Parse(units, CultureInfo.InvariantCulture))
            : null;

    /// <summary>The first mark of some messages, as a place in their texts once those are joined.</summary>
    public static CacheMark? InTextOf(IEnumerable<ChatMessage> messages)
    {
        var before = 0;
        foreach (var message in messages)
        {
            var units = message.Contents.Sum(StablePrefix.UnitsOf);
            if (Of(message.AdditionalProperties) is { } mark)
                return mark with { Units = before + Math.Min(units, mark.Units) };

            before += units;
        }

        return null;
    }

    /// <summary>A copy of some notes with this mark among them.</summary>
    public AdditionalPropertiesDictionary Among(AdditionalPropertiesDictionary? notes) =>
        new(notes ?? []) { [Key] = FormattableString.Invariant($"{Life} {Units}") };

    /// <summary>A message's contents before the mark and after it. A text is divided where the mark is within it.</summary>
    public (List<AIContent> Before, List<AIContent> After) Divide(IList<AIContent> contents)
    {
        var (before, after, left) = (new List<AIContent>(), new List<AIContent>(), Units);
        foreach (var content in contents)
        {
            var units = StablePrefix.UnitsOf(content);
            if (left > 0 && left < units && content is TextContent text)
            {
                var end = EndOf(text.Text, left);
                before.Add(
                    new TextContent(text.Text.Substring(0, end)) { AdditionalProperties = text.AdditionalProperties }
                );
                after.Add(
                    new TextContent(text.Text.Substring(end)) { AdditionalProperties = text.AdditionalProperties }
                );
            }
            else
            {
                (left > 0 ? before : after).Add(content);
            }

            left = Math.Max(0, left - units);
        }

        return (before, after);
    }

    private static int EndOf(string text, int units)
    {
        var end = 0;
        for (; units > 0; end++)
            units -= char.IsWhiteSpace(text[end]) ? 0 : 1;

        return end;
    }
}
