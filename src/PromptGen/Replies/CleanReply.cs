using System.Buffers;
using System.Text;
using System.Text.Json;
using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Replies;

/// <summary>
/// Reads the usual reply, which is standard JSON that fits as it stands, bare or in a fence, in one pass. It gives generated
/// readers what <see cref="SchemaReader"/> would, and gives up at anything else: <see cref="ReplyReader"/> makes every
/// repair and message. This second form pays in the <c>CleanJson</c> benchmark, where it is several times as fast.
/// </summary>
/// <remarks>An object is an array of its fields, with null for one that is absent. No method returns null but to give up.</remarks>
internal ref struct CleanReply(ReadOnlySpan<byte> utf8)
{
    private const string FenceStart = "```json\n";
    private const string FenceEnd = "\n```";

    /// <summary>Stands for JSON's null.</summary>
    private static readonly object Null = new();
    private static readonly object True = true;
    private static readonly object False = false;
    private static readonly UTF8Encoding Strict = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    private readonly ReadOnlySpan<byte> _utf8 = utf8;
    private Utf8JsonReader _json = new(utf8, new JsonReaderOptions { MaxDepth = LenientJson.MostDepth });

    public static bool TryRead(OutputSchema schema, string reply, out object? value)
    {
        var whole =
            reply.Length <= ReplyReader.MostCharacters && !schema.HasRules ? Read(schema, Unfenced(reply)) : null;
        value = OrNull(whole);
        return whole is not null;
    }

    public static object? OrNull(object? value) => value == Null ? null : value;

    private static string Unfenced(string reply) =>
        reply.StartsWith(FenceStart, StringComparison.Ordinal)
        && reply.AsSpan(FenceStart.Length).TrimEnd() is var rest
        && rest.EndsWith(FenceEnd.AsSpan())
            ? rest.Slice(0, rest.Length - FenceEnd.Length).ToString()
            : reply;

    private static object? Read(OutputSchema schema, string text)
    {
        if (text.AsSpan().Trim() is not ['{', .., '}'])
            return null;

        var buffer = ArrayPool<byte>.Shared.Rent(Strict.GetMaxByteCount(text.Length));
        try
        {
            return new CleanReply(buffer.AsSpan(0, Strict.GetBytes(text, 0, text.Length, buffer, 0))).ReadWhole(schema);
        }
        catch (Exception fault) when (fault is JsonException or EncoderFallbackException or InvalidOperationException)
        {
            // It is not standard JSON, or it holds half a character.
            return null;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private object? ReadWhole(OutputSchema schema)
    {
        _json.Read();
        var value = schema.IsWrapped ? ReadWrapped(schema.Root) : Read(schema.Root);
        return value is null || _json.Read() ? null : value;
    }

    private object? ReadWrapped(Schema root)
    {
        var isWrapper = Next() == JsonTokenType.PropertyName && _json.ValueTextEquals("value"u8);
        var value = isWrapper ? ReadNext(root) : null;
        return value is not null && Next() == JsonTokenType.EndObject ? value : null;
    }

    private JsonTokenType Next() => _json.Read() ? _json.TokenType : JsonTokenType.None;

    private object? ReadNext(Schema schema) => _json.Read() ? Read(schema) : null;

    private object? Read(Schema schema)
    {
        if (_json.TokenType == JsonTokenType.Null)
            return schema.AllowsNull ? Null : null;

        var start = (int)_json.TokenStartIndex;
        var value = schema.Written is null ? Convert(schema.Target) : null;
        schema = schema.Target;
        if (value is null || !schema.HasLimits)
            return value;

        var json = JsonElement.Parse(_utf8.Slice(start, (int)_json.BytesConsumed - start));
        return schema.Limits.Breach(json, value as string) is null ? value : null;
    }

    private object? Convert(Schema schema) =>
        (schema.Kind, _json.TokenType) switch
        {
            (SchemaKind.Text, JsonTokenType.String) when !schema.IsFlags => ReadText(schema),
            (SchemaKind.Whole or SchemaKind.Number, JsonTokenType.Number) => ReadNumber(schema),
            (SchemaKind.Bool, JsonTokenType.True) => True,
            (SchemaKind.Bool, JsonTokenType.False) => False,
            (SchemaKind.Array, JsonTokenType.StartArray) => ReadItems(schema.Item),
            (SchemaKind.Map, JsonTokenType.StartObject) => ReadEntries(schema.Item),
            (SchemaKind.Object, JsonTokenType.StartObject) when schema.Discriminator is null => ReadFields(schema),
            _ => null,
        };

    private readonly int IndexAmong(byte[][] known)
    {
        for (var i = 0; i < known.Length; i++)
        {
            if (_json.ValueTextEquals(known[i]))
                return i;
        }

        return -1;
    }

    private readonly object? ReadText(Schema schema)
    {
        var text =
            schema.Choices.Length == 0 ? _json.GetString()
            : IndexAmong(schema.Utf8.Choices) is >= 0 and var index ? schema.Choices[index]
            : null;
        return text is null || schema.ExactType is null ? text : RuntimeScalar.Find(schema.ExactType)?.Parse(text);
    }

    private readonly object? ReadNumber(Schema schema) =>
        (schema.ExactType ?? (schema.Kind == SchemaKind.Whole ? "Int32" : "Double")) switch
        {
            "Int32" when _json.TryGetInt32(out var whole) => whole,
            "Double" when _json.TryGetDouble(out var real) && !double.IsInfinity(real) => real,
            var type => RuntimeScalar.Find(type)?.Parse(Strict.GetString(_json.ValueSpan.ToArray())),
        };

    private List<object?>? ReadItems(Schema schema)
    {
        var items = new List<object?>();
        while (Next() != JsonTokenType.EndArray)
        {
            if (Read(schema) is not { } item)
                return null;

            items.Add(OrNull(item));
        }

        return items;
    }

    private RecordValue? ReadEntries(Schema schema)
    {
        var entries = new Dictionary<string, object?>();
        while (Next() != JsonTokenType.EndObject)
        {
            var key = _json.GetString()!;
            if (entries.ContainsKey(key) || ReadNext(schema) is not { } value)
                return null;

            entries.Add(key, OrNull(value));
        }

        return RecordValue.Of(entries);
    }

    private object?[]? ReadFields(Schema schema)
    {
        var fields = schema.Fields;
        var values = new object?[fields.Length];
        var index = -1;
        while (Next() != JsonTokenType.EndObject)
        {
            index = FieldOf(schema.Utf8, likely: index + 1);
            if (index < 0 || values[index] is not null || ReadNext(fields[index].Schema) is not { } value)
                return null;

            values[index] = value;
        }

        for (var i = 0; i < fields.Length; i++)
        {
            if (values[i] is null && fields[i].IsRequired)
                return null;
        }

        return values;
    }

    private readonly int FieldOf(Utf8Spellings spellings, int likely)
    {
        var (names, camelNames) = (spellings.Names, spellings.CamelNames);
        var isLikely =
            likely < names.Length
            && (_json.ValueTextEquals(names[likely]) || _json.ValueTextEquals(camelNames[likely]));
        return isLikely ? likely : Math.Max(IndexAmong(names), IndexAmong(camelNames));
    }
}
