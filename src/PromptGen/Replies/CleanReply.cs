using System.Globalization;
using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Replies;

/// <summary>
/// Reads the usual reply, which is well-formed JSON that fits as it stands, bare or in a fence, in one pass. It gives generated readers what
/// <see cref="SchemaReader"/> would, and gives up at anything else: <see cref="ReplyReader"/> makes every repair and message.
/// </summary>
/// <remarks>An object is an array of its fields, with null for one that is absent. No method returns null but to give up.</remarks>
internal ref struct CleanReply(string reply)
{
    /// <summary>Stands for JSON's null.</summary>
    public static readonly object Null = new();

    private const int MostDepth = LenientJson.MostDepth / 2;
    private const int MostDigitsOfSmallNumber = 9;

    private static readonly object True = true;
    private static readonly object False = false;

    private StrictJson _json = new(reply);
    private int _depth;

    public static bool TryRead(OutputSchema schema, string reply, out object? value)
    {
        var mayBeClean = reply.Length <= ReplyReader.MostCharacters && StrictJson.HasWholeCharacters(reply);
        var whole = mayBeClean ? new CleanReply(reply).ReadWhole(schema) : null;
        value = OrNull(whole);
        return whole is not null;
    }

    public static object? OrNull(object? value) => value == Null ? null : value;

    private static int FieldOf(ReadOnlySpan<char> name, Schema schema, int likely)
    {
        var (names, camelNames) = (schema.FieldNames, schema.CamelNames);
        var isLikely =
            likely < names.Length
            && (name.SequenceEqual(names[likely].AsSpan()) || name.SequenceEqual(camelNames[likely].AsSpan()));
        return isLikely ? likely : Math.Max(IndexOf(name, names), IndexOf(name, camelNames));
    }

    private static int IndexOf(ReadOnlySpan<char> text, string[] known)
    {
        for (var i = 0; i < known.Length; i++)
        {
            if (text.SequenceEqual(known[i].AsSpan()))
                return i;
        }

        return -1;
    }

    private static int? SmallNumber(ReadOnlySpan<char> written)
    {
        var digits = written[0] == '-' ? written.Slice(1) : written;
        if (digits.Length > MostDigitsOfSmallNumber)
            return null;

        var number = 0;
        foreach (var digit in digits)
        {
            if (digit is < '0' or > '9')
                return null;
            number = (number * 10) + (digit - '0');
        }

        return digits.Length < written.Length ? -number : number;
    }

    private object? ReadWhole(OutputSchema schema)
    {
        var isFenced = _json.Take("```json\n");

        if (_json.Peek() != '{')
            return null;

        var value = schema.IsWrapped ? ReadWrapped(schema.Root) : Read(schema.Root);
        var isClosed = !isFenced || _json.Take("\n```");
        return isClosed && _json.IsAtEnd() ? value : null;
    }

    private object? ReadWrapped(Schema root)
    {
        var isWrapper = _json.Take('{') && TakeName(out var name) && name.SequenceEqual("value".AsSpan());
        var value = isWrapper ? Read(root) : null;
        return _json.Take('}') ? value : null;
    }

    private bool TakeName(out ReadOnlySpan<char> name) => _json.TakeString(out name) && _json.Take(':');

    private object? Read(Schema schema)
    {
        if (_json.Peek() == 'n')
            return schema.AllowsNull && _json.Take("null") ? Null : null;

        schema = schema.Target;
        var start = _json.Position;
        var value = schema.Kind switch
        {
            SchemaKind.Text => ReadText(schema),
            SchemaKind.Whole or SchemaKind.Number => ReadNumber(schema),
            SchemaKind.Bool => _json.Take("true") ? True
            : _json.Take("false") ? False
            : null,
            _ => ReadNested(schema),
        };
        return value is null || !schema.HasLimits || IsWithinLimits(schema, value, start) ? value : null;
    }

    private readonly bool IsWithinLimits(Schema schema, object value, int start) =>
        schema.Limits.Breach(StandardJson.Parse(_json.Since(start).ToString()), value as string) is null;

    private object? ReadText(Schema schema)
    {
        var isText = _json.TakeString(out var characters);
        if (!isText || schema.IsFlags)
            return null;

        var text =
            schema.Choices.Length == 0 ? characters.ToString()
            : IndexOf(characters, schema.Choices) is >= 0 and var index ? schema.Choices[index]
            : null;
        return text is null || schema.ExactType is null ? text : RuntimeScalar.Find(schema.ExactType)?.Parse(text);
    }

    private object? ReadNumber(Schema schema)
    {
        var written = _json.TakeNumber();
        if (written.IsEmpty)
            return null;

        return (schema.ExactType ?? (schema.Kind == SchemaKind.Whole ? "Int32" : "Double")) switch
        {
            "Int32" when SmallNumber(written) is { } small => small,
#if NET
            "Double" when double.Parse(written, CultureInfo.InvariantCulture) is var real && double.IsFinite(real) =>
                real,
#endif
            var type => RuntimeScalar.Find(type)?.Parse(written.ToString()),
        };
    }

    private object? ReadNested(Schema schema)
    {
        if (_depth == MostDepth)
            return null;

        _depth++;
        object? value = schema.Kind switch
        {
            SchemaKind.Array when _json.Take('[') => ReadItems(schema.Item),
            SchemaKind.Map when _json.Take('{') => ReadEntries(schema.Item),
            SchemaKind.Object when schema.Discriminator is null && _json.Take('{') => ReadFields(schema),
            _ => null,
        };
        _depth--;
        return value;
    }

    private List<object?>? ReadItems(Schema schema)
    {
        var items = new List<object?>();
        for (var goesOn = _json.Peek() != ']'; goesOn; goesOn = _json.Take(','))
        {
            if (Read(schema) is not { } item)
                return null;
            items.Add(OrNull(item));
        }

        return _json.Take(']') ? items : null;
    }

    private RecordValue? ReadEntries(Schema schema)
    {
        var entries = new Dictionary<string, object?>();
        for (var goesOn = _json.Peek() != '}'; goesOn; goesOn = _json.Take(','))
        {
            var key = TakeName(out var name) ? name.ToString() : null;
            if (key is null || entries.ContainsKey(key) || Read(schema) is not { } value)
                return null;
            entries.Add(key, OrNull(value));
        }

        return _json.Take('}') ? RecordValue.Of(entries) : null;
    }

    private object?[]? ReadFields(Schema schema)
    {
        var fields = schema.Fields;
        var values = new object?[fields.Length];
        var index = -1;
        for (var goesOn = _json.Peek() != '}'; goesOn; goesOn = _json.Take(','))
        {
            index = TakeName(out var name) ? FieldOf(name, schema, likely: index + 1) : -1;
            if (index < 0 || values[index] is not null || Read(fields[index].Schema) is not { } value)
                return null;
            values[index] = value;
        }

        for (var i = 0; i < fields.Length; i++)
        {
            if (values[i] is null && fields[i].IsRequired)
                return null;
        }

        return _json.Take('}') ? values : null;
    }
}
