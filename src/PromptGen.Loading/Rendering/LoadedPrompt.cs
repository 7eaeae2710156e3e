using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Replies;
using PromptGen.Shared;

namespace PromptGen.Loading.Rendering;

/// <summary>A loaded template with its checked values. <paramref name="History"/> is for a Dotprompt file that does not place it.</summary>
internal sealed record Filling(PromptDefinition Definition, object?[] Values, IReadOnlyList<ChatMessage>? History)
{
    public Prompt ToPrompt() =>
        Definition.Info.OutputSchema is null ? new LoadedPrompt(this) : new LoadedTypedPrompt(this);

    public Prompt Shrink(PromptCut cut) => (this with { Values = [.. Values.Select(cut.OfValue)] }).ToPrompt();

    public void Write(PromptWriter writer)
    {
        Definition.Script.Render(Values, writer);
        if (History is not null)
            writer.Mark(PieceKind.UnplacedHistory, History);
    }
}

internal sealed class LoadedPrompt(Filling filling) : Prompt(filling.Definition), IShrinkable
{
    public Prompt Shrink(PromptCut cut) => filling.Shrink(cut);

    protected override void WriteCore(PromptWriter writer) => filling.Write(writer);

    protected override object?[] GetValuesCore() => filling.Values;
}

internal sealed class LoadedTypedPrompt(Filling filling) : Prompt<JsonElement>(filling.Definition), IShrinkable
{
    public Prompt Shrink(PromptCut cut) => filling.Shrink(cut);

    internal override JsonElement Build(FittingValue reply) => Output!.InOwnSpelling(reply);

    protected override JsonElement ReadOutputCore(object? value) => JsonElement.Parse(PromptText.Json(value));

    protected override void WriteCore(PromptWriter writer) => filling.Write(writer);

    protected override object?[] GetValuesCore() => filling.Values;
}
