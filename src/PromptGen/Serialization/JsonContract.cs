using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace PromptGen.Serialization;

/// <summary>Describes one type to System.Text.Json. The generic class is the code that Native AOT must have in advance.</summary>
internal abstract class JsonContract
{
    /// <summary>Null if another resolver must describe the type.</summary>
    public abstract JsonTypeInfo? Describe(JsonSerializerOptions options);

    /// <summary>Describes a property of this type.</summary>
    public abstract JsonPropertyInfo Describe(
        PropertyInfo property,
        bool isExtensionData,
        JsonSerializerOptions options
    );
}

internal sealed class JsonContract<T>(Func<JsonSerializerOptions, JsonTypeInfo<T>?> create) : JsonContract
{
    public override JsonTypeInfo? Describe(JsonSerializerOptions options) => create(options);

    public override JsonPropertyInfo Describe(
        PropertyInfo property,
        bool isExtensionData,
        JsonSerializerOptions options
    ) =>
        JsonMetadataServices.CreatePropertyInfo(
            options,
            new JsonPropertyInfoValues<T>
            {
                IsProperty = true,
                IsPublic = true,
                DeclaringType = property.DeclaringType!,
                PropertyName = property.Name,
                IsExtensionData = isExtensionData,
                IgnoreCondition = property
                    .GetCustomAttribute<System.Text.Json.Serialization.JsonIgnoreAttribute>()
                    ?.Condition,
                Getter = owner => (T?)property.GetValue(owner),
                Setter = (owner, value) => property.SetValue(owner, value),
                AttributeProviderFactory = () => property,
            }
        );
}
