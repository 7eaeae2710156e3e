using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using PromptGen.CompilerServices;

namespace PromptGen;

/// <summary>Serializes the types that prompts generate where reflection is off, as under Native AOT.</summary>
public static class PromptJson
{
    /// <summary>
    /// Describes every generated class and enum, and lists of them. Add it to a <c>TypeInfoResolverChain</c>: it stands in
    /// for a <c>JsonSerializerContext</c>, whose generator cannot see what another generator writes in the same project.
    /// </summary>
    public static IJsonTypeInfoResolver Resolver { get; } = new GeneratedTypeResolver();

    private sealed class GeneratedTypeResolver : IJsonTypeInfoResolver
    {
        public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) =>
            JsonTypes.Find(type)?.Describe(options);
    }
}
