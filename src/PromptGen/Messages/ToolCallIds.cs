using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>Numbers the ids that a loop, an override or the caller's history repeats, which services refuse.</summary>
internal static class ToolCallIds
{
    public static Conversation MakeDistinct(Conversation conversation)
    {
        var given = conversation.Given.SelectMany(message => message.Contents).OfType<FunctionCallContent>();
        var taken = new HashSet<string>(given.Select(call => call.CallId));
        var numbers = new Dictionary<string, int>();
        string Current(string id) => numbers[id] == 1 ? id : $"{id}_{numbers[id]}";

        foreach (var part in conversation.Own.SelectMany(message => message.Contents).OfType<MessagePart>())
        {
            if (part.Tool is ToolCall { Id: var id })
            {
                do numbers[id] = numbers.TryGetValue(id, out var last) ? last + 1 : 1;
                while (taken.Contains(Current(id)));
                taken.Add(Current(id));
            }

            if (part.Tool is { } mark)
                part.Tool = mark with { Id = Current(mark.Id) };
        }

        return conversation;
    }
}
