using System.Text.Json;

namespace PromptGen.Parsing;

/// <summary>As much of a JSON value as has arrived, before the schema is asked about it.</summary>
/// <param name="kind">What its first character says it is.</param>
/// <param name="name">Its key, or the empty text outside an object.</param>
internal sealed class RawValue(RawKind kind, string name)
{
    public RawKind Kind => kind;

    public string Name => name;

    public bool IsWhole { get; set; }

    public List<RawValue> Children => field ??= [];

    /// <summary>A word, or a string's characters without their escapes.</summary>
    public GrowingText Text => field ??= new();

    /// <summary>The whole value, as the reader of finished replies sees it.</summary>
    public JsonElement ToJson()
    {
        var json = new StandardJson();
        WriteTo(json);
        return json.ToElement();
    }

    private void WriteTo(StandardJson json)
    {
        json.Start(Kind);
        if (Kind is RawKind.Text or RawKind.Word)
            json.Add(Text.Characters);

        foreach (var child in Children)
        {
            if (Kind == RawKind.Object)
            {
                json.Start(RawKind.Name);
                json.Add(child.Name.AsSpan());
                json.Close(RawKind.Name);
            }

            child.WriteTo(json);
        }

        json.Close(Kind);
    }
}

/// <summary>Builds a tree of what is read, which can be looked at while it grows.</summary>
internal sealed class RawTree : IJsonSink
{
    private readonly Stack<RawValue> _open = [];
    private string _name = "";

    public RawValue? Root { get; private set; }

    /// <summary>The tree of a text that is known to be JSON.</summary>
    public static RawValue Of(string json)
    {
        var tree = new RawTree();
        LenientJson.ReadAt(json, 0, tree);
        return tree.Root!;
    }

    public void Start(RawKind kind)
    {
        var value = new RawValue(kind, _name);
        _name = "";
        if (_open.Count > 0 && kind != RawKind.Name)
            _open.Peek().Children.Add(value);

        Root ??= value;
        _open.Push(value);
    }

    public void Add(ReadOnlySpan<char> characters) => _open.Peek().Text.Append(characters);

    public void Close(RawKind kind)
    {
        var value = _open.Pop();
        value.IsWhole = true;
        if (kind == RawKind.Name)
            _name = value.Text.ToString();
    }
}
