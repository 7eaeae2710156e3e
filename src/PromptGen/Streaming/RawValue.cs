using System.Text;
using System.Text.Json;
using PromptGen.Replies;

namespace PromptGen.Streaming;

internal enum RawKind
{
    Object,
    Array,
    Text,

    /// <summary>A number, a bool or null, if it is anything.</summary>
    Word,
}

/// <summary>As much of a JSON value as has arrived, before the schema is asked about it.</summary>
/// <param name="kind">What its first character says it is.</param>
/// <param name="name">Its key, or the empty text outside an object.</param>
/// <param name="reply">The text that it stands in.</param>
internal sealed class RawValue(RawKind kind, string name, GrowingText reply)
{
    private readonly int _start = reply.Length - 1;
    private int? _end;

    public RawKind Kind => kind;

    public string Name => name;

    public bool IsWhole => _end is not null;

    public List<RawValue> Children => field ??= [];

    /// <summary>A string's characters, without their escapes.</summary>
    public GrowingText Text => field ??= new();

    public void EndAt(int end) => _end = end;

    /// <summary>The whole value as the reader of finished replies sees it, or null if that cannot read it.</summary>
    public JsonElement? ToJson()
    {
        var source = reply.Slice(_start, _end!.Value);
        var strict = new StringBuilder();
        var json = new LenientJson(source, 0, strict);
        var isJson = json.Read() == JsonEnd.Complete && json.Position == source.Length;
        return isJson ? OutputSchema.Parse(strict.ToString()) : null;
    }
}
