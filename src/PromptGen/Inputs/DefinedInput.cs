using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Schemas;

namespace PromptGen.Inputs;

/// <summary>One input of a prompt, with its type, rules and variants. Each is made when first needed.</summary>
internal sealed class DefinedInput(string promptId, InputDescriptor descriptor)
{
    public InputDescriptor Descriptor => descriptor;

    public Schema Schema => field ??= Schema.Parse(descriptor.Schema ?? JsonElement.Parse("""{"type":"string"}"""));

    public InputRules Rules => field ??= new InputRules(promptId, descriptor, descriptor.Rules!);

    public Variants? Variants { get; } = descriptor.Variants.Length > 0 ? new Variants(promptId, descriptor) : null;

    /// <summary>The value that it has when the caller gives none: one of its variants, or its default.</summary>
    /// <param name="varyKey">What chooses the variant. Null leaves that to chance.</param>
    /// <param name="use">The form that the value is wanted in.</param>
    public object? Fallback(string? varyKey, SchemaUse use) =>
        new SchemaReader(Schema, use).Read(Variants?.Choose(varyKey) ?? descriptor.Default!.Value);

    /// <summary>A template value as its rules leave it.</summary>
    /// <exception cref="PromptException">It breaks a rule, or nothing counts its tokens.</exception>
    public object? Admit(object? value, Func<string, int>? countTokens) =>
        descriptor.Rules is null ? value : Rules.Fit(Rules.Check(value), countTokens);
}
