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
        JsonMetadataServices.DateTimeOffsetConverter,
        JsonMetadataServices.DateTimeConverter,
        JsonMetadataServices.TimeSpanConverter,
        JsonMetadataServices.GuidConverter,
        JsonMetadataServices.UriConverter,
#if NET
        JsonMetadataServices.DateOnlyConverter,
        JsonMetadataServices.TimeOnlyConverter,
#endif
        JsonMetadataServices.JsonElementConverter,
        JsonMetadataServices.ObjectConverter,
    ];

    /// <summary>Null for any other type.</summary>
    public static JsonTypeInfo<T>? Create<T>(JsonSerializerOptions options)
    {
        var builtIn = Array.Find(BuiltIn, known => known.Type == typeof(T));
        if (builtIn is null)
            return null;

        var own = options.Converters.FirstOrDefault(converter => converter.CanConvert(typeof(T)));
        var chosen = own is JsonConverterFactory factory ? factory.CreateConverter(typeof(T), options) : own;
        return JsonMetadataServices.CreateValueInfo<T>(options, chosen ?? builtIn);
    }
}
