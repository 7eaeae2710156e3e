using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace PromptGen.Tool.Lsp.Protocol;

/// <summary>Also reads half a surrogate pair and invalid UTF-8. To refuse them would drop a change, and leave the server with old text.</summary>
internal sealed class AnyTextConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return reader.GetString();
        }
        catch (InvalidOperationException) when (reader.TokenType == JsonTokenType.String)
        {
            // Each of JSON's escapes means the same in a regular expression.
            var written = reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;
            return Regex.Unescape(Encoding.UTF8.GetString(written));
        }
    }

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
