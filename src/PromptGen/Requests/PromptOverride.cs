using PromptGen.CompilerServices;
using PromptGen.Messages;

namespace PromptGen.Requests;

/// <summary>One version of the files that change a compiled prompt. Each takes the compiled prompt's inputs, in their order.</summary>
internal sealed record PromptOverride(
    PromptInfo Info,
    IReadOnlyList<PromptDefinition> Before,
    PromptDefinition? Body,
    IReadOnlyList<PromptDefinition> After
)
{
    /// <summary>Applies the files' own rules. The compiled rules have run already, so these can only tighten them.</summary>
    public object?[] Check(object?[] values, Func<string, int>? countTokens)
    {
        foreach (var file in Before.Concat(After).Concat(Body is null ? [] : [Body]))
        {
            for (var i = 0; i < values.Length; i++)
                values[i] = file.Rules[i] is { } rules ? rules.Fit(rules.ApplyTo(values[i]), countTokens) : values[i];
        }

        return values;
    }

    public string ToText(Prompt prompt, object?[] values) =>
        Before
            .Select(file => TextOf(file, values))
            .Append(Body is null ? prompt.OwnText() : TextOf(Body, values))
            .Concat(After.Select(file => TextOf(file, values)))
            .Aggregate(OnNewLine);

    public List<MessageDraft> ToDrafts(Prompt prompt, object?[] values)
    {
        var messages = Body is null ? prompt.OwnDrafts() : MessagesOf(Body, values);
        foreach (var file in Before.Reverse())
            Add(messages, file, values, atStart: true);
        foreach (var file in After)
            Add(messages, file, values, atStart: false);

        return messages;
    }

    // Plain text joins the first or last message that the template wrote; role lines add messages of their own.
    // So does text that would otherwise become part of a tool call or its result.
    private static void Add(List<MessageDraft> messages, PromptDefinition file, object?[] values, bool atStart)
    {
        var target = atStart
            ? messages.Find(message => message.Given is null)
            : messages.FindLast(message => message.Given is null);
        if (file.Format != PromptFormat.Text || target is null or { HasToolPart: true })
        {
            messages.InsertRange(atStart ? 0 : messages.Count, MessagesOf(file, values));
            return;
        }

        var text = TextOf(file, values);
        var index = atStart ? 0 : target.Parts.Count - 1;
        if (target.Parts[index].Content is not null)
            target.Parts.Insert(index += atStart ? 0 : 1, new MessagePart([]));

        var own = target.Parts[index].Text;
        var joined = atStart ? OnNewLine(text, own) : OnNewLine(own, text.TrimEnd('\n'));
        target.Parts[index] = target.Parts[index] with { Runs = [new TextRun(joined, IsValue: false, Origin: null)] };
    }

    private static string OnNewLine(string first, string second) =>
        first.Length == 0 || second.Length == 0 || first[first.Length - 1] == '\n'
            ? first + second
            : first + "\n" + second;

    private static string TextOf(PromptDefinition file, object?[] values) =>
        Write(file, values, forText: true).FinishText();

    private static List<MessageDraft> MessagesOf(PromptDefinition file, object?[] values) =>
        Write(file, values, forText: false).FinishMessages();

    private static PromptWriter Write(PromptDefinition file, object?[] values, bool forText)
    {
        var writer = PromptWriter.Rent(file, forText);
        file.Script.Render(values, writer);
        return writer;
    }
}
