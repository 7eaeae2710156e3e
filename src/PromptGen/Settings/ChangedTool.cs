using System.Text.Json;
using Microsoft.Extensions.AI;

namespace PromptGen.Settings;

/// <summary>What a model is told of a tool, in place of what the tool says itself. A function can still be invoked.</summary>
internal sealed record ChangedTool(
    string Description,
    JsonElement Schema,
    IReadOnlyDictionary<string, object?> Properties
)
{
    public static ChangedTool Of(AIFunctionDeclaration tool) =>
        new(tool.Description, tool.JsonSchema, tool.AdditionalProperties);

    public AITool Around(AIFunctionDeclaration tool) =>
        tool is AIFunction function ? new Function(function, this) : new Declaration(tool, this);

    private sealed class Function(AIFunction inner, ChangedTool changed) : DelegatingAIFunction(inner)
    {
        public override string Description => changed.Description;

        public override JsonElement JsonSchema => changed.Schema;

        public override IReadOnlyDictionary<string, object?> AdditionalProperties => changed.Properties;
    }

    private sealed class Declaration(AIFunctionDeclaration inner, ChangedTool changed) : AIFunctionDeclaration
    {
        public override string Name => inner.Name;

        public override string Description => changed.Description;

        public override JsonElement JsonSchema => changed.Schema;

        public override JsonElement? ReturnJsonSchema => inner.ReturnJsonSchema;

        public override IReadOnlyDictionary<string, object?> AdditionalProperties => changed.Properties;

        public override object? GetService(Type serviceType, object? serviceKey = null) =>
            base.GetService(serviceType, serviceKey) ?? inner.GetService(serviceType, serviceKey);
    }
}
