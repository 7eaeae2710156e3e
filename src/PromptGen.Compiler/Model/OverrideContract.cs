using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Model;

/// <summary>What an override must keep of the compiled prompt.</summary>
internal sealed record OverrideContract(
    IReadOnlyList<PromptInput> Inputs,
    PromptType? Output,
    string? OutputSchema,
    string? Culture,
    BudgetDescriptor? Budget,
    ReplyRule[] ReplyRules
);
