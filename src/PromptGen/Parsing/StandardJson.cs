using System.Globalization;
using System.Text;
using System.Text.Json;

namespace PromptGen.Parsing;

/// <summary>Writes what was read as standard JSON, for System.Text.Json to parse.</summary>
internal sealed class StandardJson : IJsonSink
{
    // A reply may gain one level, as the value of a wrapper.
    private static readonly JsonDocumentOptions Deep = new() { MaxDepth = LenientJson.MostDepth + 1 };

    private readonly StringBuilder _json = new();
    private bool _followsValue;

    public static JsonElement Parse(string json) => JsonElement.Parse(json, Deep);

    public JsonElement ToElement() => Parse(_json.ToString());

    public void Start(RawKind kind)
    {
        if (_followsValue)
            _json.Append(',');

        _followsValue = false;
        if (kind != RawKind.Word)
            _json.Append(
                kind switch
                {
                    RawKind.Object => '{',
                    RawKind.Array => '[',
                    _ => '"',
                }
            );
    }

    public void Add(ReadOnlySpan<char> characters)
    {
        foreach (var character in characters)
        {
            if (character is '"' or '\\')
                _json.Append('\\').Append(character);
            else if (character < ' ' || char.IsSurrogate(character))
                _json.Append("\\u").Append(((int)character).ToString("x4", CultureInfo.InvariantCulture));
            else
                _json.Append(character);
        }
    }

    public void Close(RawKind kind)
    {
        _followsValue = kind != RawKind.Name;
        _json.Append(
            kind switch
            {
                RawKind.Object => "}",
                RawKind.Array => "]",
                RawKind.Name => "\":",
                RawKind.Text => "\"",
                _ => "",
            }
        );
    }
}
