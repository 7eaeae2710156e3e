using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PromptGen.CompilerServices;

namespace PromptGen.Serialization;

/// <summary>Describes a generated class as the serializer's own reflection would.</summary>
internal static class RecordContract
{
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    public static JsonTypeInfo<T> Create<[DynamicallyAccessedMembers(Members)] T>(JsonSerializerOptions options)
        where T : class
    {
        var info = JsonMetadataServices.CreateObjectInfo(
            options,
            new JsonObjectInfoValues<T>
            {
                ObjectCreator = () => (T)Activator.CreateInstance(typeof(T), nonPublic: true)!,
                PropertyMetadataInitializer = _ => [],
            }
        );
        foreach (var property in typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance))
        {
            if (property.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition != JsonIgnoreCondition.Always)
                info.Properties.Add(Describe(property, options));
        }

        return info;
    }

    private static JsonPropertyInfo Describe(PropertyInfo property, JsonSerializerOptions options)
    {
        var contract = JsonTypes.Find(property.PropertyType)
            ?? throw new NotSupportedException(
                $"PromptJson.Resolver cannot describe {property.DeclaringType!.Name}.{property.Name}, which no prompt file declares. Mark it [JsonIgnore]."
            );
        var info = contract.Describe(property, property.IsDefined(typeof(JsonExtensionDataAttribute)), options);
        if (!property.CanWrite)
            info.Set = null;

        // Trimming removes the marks of nullable reference types, but not this attribute.
        if (
            !property.PropertyType.IsValueType
            && property.GetCustomAttributes().Any(attribute => attribute.GetType().Name == "RequiredAttribute")
        )
            info.IsGetNullable = info.IsSetNullable = false;
        return info;
    }
}
