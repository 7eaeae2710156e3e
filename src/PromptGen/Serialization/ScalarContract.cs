using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace PromptGen.Serialization;

/// <summary>Describes the scalar types that a prompt's schema can have.</summary>
internal static class ScalarContract
{
    private static readonly JsonConverter[] BuiltIn =
    [
        JsonMetadataServices.StringConverter,
        JsonMetadataServices.BooleanConverter,
        JsonMetadataServices.Int32Converter,
        JsonMetadataServices.Int64Converter,
        JsonMetadataServices.DoubleConverter,
        JsonMetadataServices.DecimalConverter,
        JsonMetadataServices.DateTimeConverter,
        JsonMetadataServices.DateTimeOffsetConverter,
        JsonMetadataServices.GuidConverter,
        JsonMetadataServices.UriConverter,
        JsonMetadataServices.TimeSpanConverter,
        JsonMetadataServices.JsonElementConverter,
        JsonMetadataServices.ObjectConverter,
#if NET
        JsonMetadataServices.DateOnlyConverter,
        JsonMetadataServices.TimeOnlyConverter,
#endif
    ];

    /// <summary>Null for any other type.</summary>
    public static JsonTypeInfo<T>? Create<T>(JsonSerializerOptions options)
    {
        if (Array.Find(BuiltIn, known => known.Type == typeof(T)) is not { } builtIn)
            return null;

        var own = options.Converters.FirstOrDefault(converter => converter.CanConvert(typeof(T)));
        var chosen = own is JsonConverterFactory factory ? factory.CreateConverter(typeof(T), options) : own;
        return JsonMetadataServices.CreateValueInfo<T>(options, chosen ?? builtIn);
    }
}
