using System.Text;

namespace PromptGen.Schemas;

/// <summary>A schema's field names and enum values, to compare with a reply's bytes.</summary>
internal sealed class Utf8Spellings(Schema schema)
{
    public byte[][] Choices { get; } = Array.ConvertAll(schema.Choices, Encode);

    public byte[][] Names { get; } = Array.ConvertAll(schema.FieldNames, Encode);

    /// <summary>The names with a small first letter, where that still means the same field.</summary>
    public byte[][] CamelNames { get; } =
    [.. schema.FieldNames.Select((name, index) => Encode(Camel(name, index, schema)))];

    // Half a character would become U+FFFD, which a reply could then pass for. No text has the byte 0xFF.
    private static byte[] Encode(string text) =>
        Encoding.UTF8.GetBytes(text) is var bytes && Encoding.UTF8.GetString(bytes) == text ? bytes : [0xFF];

    private static string Camel(string name, int index, Schema schema)
    {
        var camel = name.Length == 0 ? name : char.ToLowerInvariant(name[0]) + name.Substring(1);
        return ObjectReader.IndexOf(camel, schema.Fields) == index ? camel : name;
    }
}
