using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using PromptGen.CompilerServices;
using PromptGen.Parsing;
using PromptGen.Replies;
using PromptGen.Values;

namespace PromptGen;

/// <summary>A prompt whose file states the shape of the reply.</summary>
/// <typeparam name="TOutput">The reply's type.</typeparam>
public abstract class Prompt<TOutput> : Prompt
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Prompt(PromptDefinition definition)
        : base(definition) { }

    /// <summary>Reads a model's reply. Reasoning, a code fence or prose around the JSON is fine.</summary>
    /// <exception cref="PromptOutputException">The reply does not hold one value that fits the output schema.</exception>
    public TOutput ParseOutput(string reply)
    {
        var fault = Read(reply ?? throw new ArgumentNullException(nameof(reply)), out var output);
        return fault is null ? output : throw new PromptOutputException(Info.Id, fault, reply);
    }

    /// <summary>Reads a model's reply, or returns false where <see cref="ParseOutput"/> would throw.</summary>
    public bool TryParseOutput(string? reply, [MaybeNullWhen(false)] out TOutput output) =>
        Read(reply ?? "", out output) is null;

    /// <returns>Null, or why <paramref name="output"/> has no value.</returns>
    internal ReplyFault? Read(string reply, out TOutput output)
    {
        // A loaded prompt gives the JSON itself, which the quick way does not keep.
        return !Source.IsLoaded && CleanReply.TryRead(Output!, reply, out var clean)
            ? TryBuild(new FittingValue { Value = clean }, out output)
            : Read(reply, out output, out _);
    }

    internal sealed override ReplyFault? ReadAsJson(string reply, out JsonElement json)
    {
        var fault = Read(reply, out var output, out var fitting);
        json =
            fault is not null ? default
            : OwnOutputCore(output) is { } built ? StandardJson.Parse(JsonPrinter.Print(built, indent: 0))
            : Output!.AsAnswer(fitting);
        return fault;
    }

    private ReplyFault? Read(string reply, out TOutput output, out FittingValue fitting)
    {
        output = default!;
        return FindAnswer(reply, out fitting) ?? TryBuild(fitting, out output);
    }

    private ReplyFault? TryBuild(FittingValue fitting, out TOutput output)
    {
        output = default!;
        try
        {
            output = Build(fitting);
            return null;
        }
        catch (Exception refusal)
        {
            // The user's constructors and setters run here, and may throw anything.
            return new ReplyFault(PromptOutputReason.Invalid, refusal.Message) { Cause = refusal };
        }
    }

    internal virtual TOutput Build(FittingValue reply) => ReadOutputCore(reply.Value);

    /// <summary>For generated code: builds the reply's type from a value that has passed the schema.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract TOutput ReadOutputCore(object? value);

    /// <summary>For generated code: the reply as a template value, if it has types of the project's, whose code may have changed it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual object? OwnOutputCore(TOutput output) => null;
}
