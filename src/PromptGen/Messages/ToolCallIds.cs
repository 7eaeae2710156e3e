using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>Numbers the ids that a loop, an override or the caller's history repeats, which services refuse.</summary>
internal static class ToolCallIds
{
    public static List<MessageDraft> MakeDistinct(List<MessageDraft> drafts)
    {
        if (!drafts.Exists(draft => draft.HasToolPart))
            return drafts;

        var given = drafts.SelectMany(draft => draft.Given?.Contents ?? []).OfType<FunctionCallContent>();
        var taken = new HashSet<string>(given.Select(call => call.CallId));
        var numbers = new Dictionary<string, int>();
        string Current(string id) => numbers[id] == 1 ? id : $"{id}_{numbers[id]}";

        void TakeNext(string id)
        {
            do numbers[id] = numbers.TryGetValue(id, out var last) ? last + 1 : 1;
            while (taken.Contains(Current(id)));
            taken.Add(Current(id));
        }

        MessagePart Numbered(MessagePart part)
        {
            if (part.Tool is ToolCall call)
                TakeNext(call.Id);
            return part.Tool is { } mark ? part with { Tool = mark with { Id = Current(mark.Id) } } : part;
        }

        return drafts.ConvertAll(draft => draft with { Parts = draft.Parts.ConvertAll(Numbered) });
    }
}
