using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using PromptGen.CompilerServices;
using PromptGen.Requests;

namespace PromptGen;

/// <summary>A prompt whose file states the shape of the reply.</summary>
/// <typeparam name="TOutput">The reply's type.</typeparam>
public abstract class Prompt<TOutput> : Prompt
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Prompt(PromptDefinition definition)
        : base(definition) { }

    /// <summary>Reads a model's reply. A code fence or prose around the JSON is fine.</summary>
    /// <exception cref="PromptOutputException">The reply does not match the output schema.</exception>
    public TOutput ParseOutput(string reply) =>
        Read(ReplyParser.Parse(Source, reply ?? throw new ArgumentNullException(nameof(reply))));

    /// <summary>Reads a model's reply, or returns false where <see cref="ParseOutput"/> would throw.</summary>
    public bool TryParseOutput(string? reply, [MaybeNullWhen(false)] out TOutput output)
    {
        if (reply is not null && ReplyParser.TryParse(Source, reply, out var parsed, out _))
        {
            output = Read(parsed);
            return true;
        }

        output = default;
        return false;
    }

    internal virtual TOutput Read(ParsedReply reply) => ReadOutputCore(reply.Value);

    /// <summary>For generated code: builds the reply's type from a value that has passed the schema.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract TOutput ReadOutputCore(object? value);
}
