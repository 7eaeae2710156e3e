using System.ComponentModel;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Calls;
using PromptGen.CompilerServices;
using PromptGen.Inputs;
using PromptGen.Messages;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Settings;
using PromptGen.Values;

namespace PromptGen;

/// <summary>A prompt file together with the values of its inputs. Immutable, and safe to share between threads.</summary>
public abstract class Prompt
{
    private PromptCall? _call;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Prompt(PromptDefinition definition) => Source = definition;

    /// <summary>What the file says about itself: id, description, version, inputs and content hash.</summary>
    public PromptInfo Info => _call?.Override?.Info ?? Source.Info;

    internal PromptDefinition Source { get; }

    internal PromptCall Call
    {
        get => _call ?? PromptCall.Plain;
        set => _call = value;
    }

    /// <summary>The schema of this call's reply, or null if that is free text.</summary>
    internal OutputSchema? Output =>
        Source.Output is { HasRules: true } shared ? _call?.Output ?? Tie(shared) : Source.Output;

    internal FileSettings Settings => FileSettings.Of(Source, _call?.Environments ?? [], _call?.Override?.Body);

    /// <summary>What a rendering must find out beside its messages.</summary>
    internal Findings Findings =>
        (Source.MarksCache || _call?.Override?.Body is not null) && Settings.CacheLife is not null
            ? Findings.StablePrefix
            : Findings.None;

    /// <summary>The prompt's text. A conversation gives a transcript for reading: send it with <see cref="ToMessages"/>.</summary>
    public string Render() => _call?.Renderer is { } other ? other.Render(this) : RenderCore();

    /// <summary>The messages to send, in a new list. A text prompt is one user message.</summary>
    public IList<ChatMessage> ToMessages()
    {
        // What generated code has made whole needs no Conversation, which the MessagesAndOptions benchmark would show.
        if (_call?.Renderer is null && MessagesCore() is { } ready && ready.TrueForAll(Conversation.IsPlain))
            return ready;

        var conversation = _call?.Renderer?.ToConversation(this) ?? OwnConversation();
        if (_call?.Caller == Caller.Outsider)
            Roles.RefuseGivenInstructions(Info.Id, conversation);

        if (conversation.Prefix is not null)
        {
            conversation = conversation.Settled();
            conversation.MarkCache(Info.Id, Settings.CacheLife!);
        }

        return conversation.IfPlain() ?? conversation.Settled().Finish(Info.Id, EmptyInputs());
    }

    /// <summary>The file's model, settings, tools and reply format, as a new object.</summary>
    /// <param name="tools">Functions for the tools that the file names, beside those in <see cref="PromptOptions.Tools"/>.</param>
    /// <exception cref="PromptException">The file names a tool that was not supplied.</exception>
    public ChatOptions ToChatOptions(params AITool[] tools) => ChatOptionsBuilder.Build(this, tools ?? []);

    /// <inheritdoc cref="Render"/>
    public sealed override string ToString() => Render();

    /// <summary>Reads a reply as its typed prompt does, and gives it as JSON in the file's spelling.</summary>
    /// <returns>Null, or why <paramref name="json"/> has no value.</returns>
    internal virtual ReplyFault? ReadAsJson(string reply, out JsonElement json) =>
        throw new InvalidOperationException("The prompt has no output schema.");

    /// <summary>Finds the JSON that fits this call's schema in a reply, which may carry on JSON that the prompt began.</summary>
    /// <returns>Null, or why <paramref name="answer"/> has no value.</returns>
    internal ReplyFault? FindAnswer(string reply, out FittingValue answer) =>
        ReplyReader.Read(Output!, Prefill.Join(FindPrefill(), reply), out answer);

    internal string OwnText() => RenderCore();

    internal object?[] OwnValues() => GetValuesCore();

    /// <summary>The value that each varied input has, as the file spells it.</summary>
    internal IEnumerable<(Variants Variants, string Value)> ChosenVariants()
    {
        var inputs = Source.Inputs;
        var values = Array.Exists(inputs, input => input.Variants is not null) ? OwnValues() : [];
        for (var i = 0; i < values.Length; i++)
        {
            if (inputs[i].Variants is { } variants)
                yield return (variants, ValuePrinter.Print(values[i]));
        }
    }

    /// <summary>The messages of the prompt's own file, without any override.</summary>
    internal Conversation OwnConversation() =>
        Source.MarksCache ? Written(forText: false).FinishMessages(Findings)
        : Source.Format == PromptFormat.Text ? Conversation.OfText(RenderCore())
        : MessagesCore() is { } ready ? Conversation.Of(ready, Source.Format)
        : Written(forText: false).FinishMessages();

    internal PromptWriter Written(bool forText)
    {
        var writer = PromptWriter.Rent(Source, this, forText);
        WriteCore(writer);
        return writer;
    }

    /// <summary>For generated code: the text, where it can be made without a writer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual string RenderCore() =>
        Source.Format == PromptFormat.Text ? Written(forText: true).FinishText() : Transcript.Of(OwnConversation());

    /// <summary>For generated code: the messages, each of one text, where they can be made without a writer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual List<ChatMessage>? MessagesCore() => null;

    /// <summary>For generated code: writes the template. Unless overridden, Scriban does it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual void WriteCore(PromptWriter writer) => Source.WriteScript(this, writer);

    /// <summary>For generated code: the inputs as template values, in the order of <see cref="PromptInfo.Inputs"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual object?[] GetValuesCore() => [];

    // A replacement renders the values that its own rules have left.
    private OutputSchema Tie(OutputSchema shared)
    {
        var values = _call?.Override?.Body is null ? OwnValues() : _call.Values!;
        var tied = new ReplyTies(shared, Source.Descriptor.Inputs, values).Tie();
        _call = Call.With(tied);
        return tied;
    }

    private string? FindPrefill()
    {
        try
        {
            return Source.Format == PromptFormat.Text ? null : Prefill.Of(ToMessages());
        }
        catch (PromptException)
        {
            // A prompt that cannot be rendered was never sent, so no reply carries it on.
            return null;
        }
    }

    /// <summary>The inputs that are blank text, or else those that are absent.</summary>
    private IEnumerable<string> EmptyInputs()
    {
        var inputs = (_call?.Values ?? OwnValues())
            .Zip(Source.Inputs, (value, input) => (value, input.Descriptor.Key))
            .ToList();
        var blank = inputs.FindAll(input => input.value is string text && string.IsNullOrWhiteSpace(text));
        foreach (var input in blank.Count > 0 ? blank : inputs.FindAll(input => input.value is null))
            yield return input.Key;
    }
}
