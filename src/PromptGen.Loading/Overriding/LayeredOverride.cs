using Microsoft.Extensions.AI;
using PromptGen.Calls;
using PromptGen.CompilerServices;
using PromptGen.Messages;

namespace PromptGen.Loading.Overriding;

/// <summary>Files before, in place of and after a compiled prompt. Each takes the compiled prompt's inputs, in their order.</summary>
internal sealed class LayeredOverride(
    PromptInfo info,
    List<PromptDefinition> before,
    PromptDefinition? body,
    List<PromptDefinition> after
) : PromptOverride(info, body)
{
    // The compiled rules have run already, so the files' own can only tighten them.
    public override PromptCall Begin(Prompt prompt, PromptCall call)
    {
        var values = prompt.OwnValues();
        foreach (var file in before.Concat(after).Concat(Body is null ? [] : [Body]))
        {
            for (var i = 0; i < values.Length; i++)
                values[i] = file.Inputs[i].Admit(values[i], call.CountTokens);
        }

        return call.With(this, values);
    }

    public override string Render(Prompt prompt) =>
        prompt.Source.Format == PromptFormat.Text
            ? before
                .Select(file => TextOf(file, prompt))
                .Append(Body is null ? prompt.OwnText() : TextOf(Body, prompt))
                .Concat(after.Select(file => TextOf(file, prompt)))
                .Aggregate(OnNewLine)
            : Transcript.Of(ToConversation(prompt));

    public override Conversation ToConversation(Prompt prompt)
    {
        if (prompt.Source.Format == PromptFormat.Text)
            return prompt.Findings == Findings.None ? Conversation.OfText(Render(prompt)) : CachedText(prompt);

        var conversation = BodyOf(prompt);
        foreach (var file in Enumerable.Reverse(before))
            Add(conversation, file, prompt, atStart: true);
        foreach (var file in after)
            Add(conversation, file, prompt, atStart: false);

        return conversation;
    }

    // Plain text joins the first or last message that the template wrote; role lines add messages of their own.
    // So does text that would otherwise become part of a tool call or its result.
    private static void Add(Conversation conversation, PromptDefinition file, Prompt prompt, bool atStart)
    {
        var target = atStart ? conversation.Own.FirstOrDefault() : conversation.Own.LastOrDefault();
        var takesText = target?.Contents.All(part => part is not MessagePart { Tool: not null }) == true;
        var added = MessagesOf(file, prompt);
        if (file.Format != PromptFormat.Text || !takesText)
        {
            conversation.Insert(atStart ? 0 : conversation.Messages.Count, added);
            return;
        }

        var index = conversation.Messages.TakeWhile(message => message != target).Count();
        conversation.NoteAddition(added.Prefix, atStart ? index : index + 1);
        Join(target!.Contents, added.Messages[0].Text, atStart);
    }

    private static void Join(IList<AIContent> parts, string text, bool atStart)
    {
        if (parts[atStart ? 0 : ^1] is MessagePart { Media: not null })
            parts.Insert(atStart ? 0 : parts.Count, new MessagePart(""));

        var index = atStart ? 0 : parts.Count - 1;
        var own = MessagePart.Of(parts[index]);
        own.Text = atStart ? OnNewLine(text, own.Text) : OnNewLine(own.Text, text.TrimEnd('\n'));
        parts[index] = own;
    }

    private static string OnNewLine(string first, string second) =>
        first.Length == 0 || second.Length == 0 || first[^1] == '\n' ? first + second : first + "\n" + second;

    private static string TextOf(PromptDefinition file, Prompt prompt) =>
        Write(file, prompt, forText: true).FinishText();

    private static Conversation MessagesOf(PromptDefinition file, Prompt prompt) =>
        Write(file, prompt, forText: false).FinishMessages(prompt.Findings);

    private static PromptWriter Write(PromptDefinition file, Prompt prompt, bool forText)
    {
        var writer = PromptWriter.Rent(file, prompt, forText);
        file.Script.Render(prompt.Call.Values!, writer);
        return writer;
    }

    private Conversation BodyOf(Prompt prompt) => Body is null ? prompt.OwnConversation() : MessagesOf(Body, prompt);

    private Conversation CachedText(Prompt prompt)
    {
        List<Conversation> files =
        [
            .. before.Select(file => MessagesOf(file, prompt)),
            BodyOf(prompt),
            .. after.Select(file => MessagesOf(file, prompt)),
        ];
        var joined = Conversation.OfText(files.Select(file => file.Messages[0].Text).Aggregate(OnNewLine));
        joined.Prefix = files
            .Select(file => file.Prefix ?? default)
            .Aggregate((first, next) => first.With(next, first.Units, isLast: true));
        return joined;
    }
}
