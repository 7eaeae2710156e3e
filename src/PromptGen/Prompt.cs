using System.ComponentModel;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Messages;
using PromptGen.Replies;
using PromptGen.Requests;

namespace PromptGen;

/// <summary>A prompt file together with the values of its inputs. Immutable, and safe to share between threads.</summary>
public abstract class Prompt
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Prompt(PromptDefinition definition) => Source = definition;

    /// <summary>What the file says about itself: id, description, version, inputs and content hash.</summary>
    public PromptInfo Info => Context?.Override?.Info ?? Source.Info;

    internal PromptDefinition Source { get; }

    internal PromptContext? Context { get; set; }

    /// <summary>The prompt's text. A conversation gives a transcript for reading: send it with <see cref="ToMessages"/>.</summary>
    public string Render() => Context is null ? RenderCore() : RenderInContext();

    /// <summary>The messages to send, in a new list. A text prompt is one user message.</summary>
    public IList<ChatMessage> ToMessages()
    {
        if (Source.Format == PromptFormat.Text)
            return new List<ChatMessage> { new(ChatRole.User, Render()) };

        if (Context?.Override is null && MessagesCore() is { } ready)
            return BlankText.IsIn(ready) ? MessageDraft.ToMessages(MessageDraft.Of(ready, Source.Format)) : ready;

        var isOutsiders = Context is { IsOutsiders: true };
        var writer = Context?.Override is null ? Written() : null;
        if (writer?.TryFinishPlainly(takesValueRoles: !isOutsiders) is { } messages)
            return messages;

        var drafts = writer?.FinishMessages() ?? Drafts();
        if (isOutsiders)
            Roles.RefuseGivenInstructions(Info.Id, drafts);
        return MessageDraft.ToMessages(drafts);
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

    internal string OwnText() => RenderCore();

    internal object?[] OwnValues() => GetValuesCore();

    internal List<MessageDraft> OwnDrafts() =>
        MessagesCore() is { } ready ? MessageDraft.Of(ready, Source.Format) : Written().FinishMessages();

    /// <summary>For generated code: the text, where it can be made without a writer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual string RenderCore()
    {
        if (Source.Format != PromptFormat.Text)
            return Transcript.Of(OwnDrafts());

        var writer = PromptWriter.Rent(Source, forText: true);
        WriteCore(writer);
        return writer.FinishText();
    }

    /// <summary>For generated code: the messages, each of one text, where they can be made without a writer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual List<ChatMessage>? MessagesCore() => null;

    /// <summary>For generated code: writes the template. Unless overridden, Scriban does it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual void WriteCore(PromptWriter writer) => Source.Script.Render(GetValuesCore(), writer);

    /// <summary>For generated code: the inputs as template values, in the order of <see cref="PromptInfo.Inputs"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual object?[] GetValuesCore() => [];

    private PromptWriter Written()
    {
        var writer = PromptWriter.Rent(Source, forText: false);
        WriteCore(writer);
        return writer;
    }

    private string RenderInContext() =>
        Context!.Override is not { } changed ? RenderCore()
        : Source.Format == PromptFormat.Text ? changed.ToText(this, Context.Values)
        : Transcript.Of(Drafts());

    private List<MessageDraft> Drafts() =>
        Context?.Override is { } changed ? changed.ToDrafts(this, Context.Values) : OwnDrafts();
}
