using System.Collections;
using System.Globalization;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Data;

/// <summary>A value of YAML, TOML or JSON that knows where it stands. Also what the compiler builds its own JSON from.</summary>
internal abstract class DataNode
{
    public Span Span { get; init; }

    /// <summary>A scalar's text as the file spells it; null for null, a list or a mapping.</summary>
    public virtual string? Text => null;

    public bool IsNull => this is DataScalar { Kind: ScalarKind.Null };

    public bool IsTrue => this is DataScalar { Kind: ScalarKind.Bool, Text: "true" or "True" or "TRUE" };

    public virtual IReadOnlyList<DataNode> Items => [];

    public virtual IReadOnlyList<DataEntry> Entries => [];

    /// <summary>A mapping's value, or null if the key is absent or its value is null.</summary>
    public DataNode? this[string key] => Entry(key) is { Value.IsNull: false } entry ? entry.Value : null;

    public static implicit operator DataNode(string text) => new DataScalar(ScalarKind.String, text);

    public static implicit operator DataNode(bool flag) => new DataScalar(ScalarKind.Bool, flag ? "true" : "false");

    public static implicit operator DataNode(int number) =>
        new DataScalar(ScalarKind.Number, number.ToString(CultureInfo.InvariantCulture));

    /// <summary>True, or no value at all, so that a mapping leaves the key out.</summary>
    public static DataNode? Flag(bool isSet) => isSet ? true : (DataNode?)null;

    public virtual DataEntry? Entry(string key) => null;

    /// <summary>"a list", "text" and so on, for messages.</summary>
    public string Describe() =>
        this switch
        {
            DataList { Items.Count: 0 } => "an empty list",
            DataList => "a list",
            DataMap => "a mapping",
            DataScalar { Kind: ScalarKind.String } => $"the text '{Text}'",
            _ => Text ?? "null",
        };

    public override string ToString() => JsonWriter.Write(this);
}

internal enum ScalarKind
{
    String,
    Number,
    Bool,
    Null,
}

internal sealed class DataScalar(ScalarKind kind, string text) : DataNode
{
    public static readonly DataScalar Null = new(ScalarKind.Null, "");

    public ScalarKind Kind { get; } = kind;

    public override string? Text => Kind == ScalarKind.Null ? null : text;

    public double? Number =>
        Kind == ScalarKind.Number ? double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture) : null;

    /// <summary>A number if the text is one that a double can hold, else a string.</summary>
    public static DataScalar NumberOrText(string text, Span span) =>
        new(ScalarParser.Real(text) is null ? ScalarKind.String : ScalarKind.Number, text) { Span = span };
}

internal sealed class DataList(IEnumerable<DataNode> items) : DataNode
{
    public override IReadOnlyList<DataNode> Items { get; } = [.. items];

    public static DataList Of(IEnumerable<string> texts) => new(texts.Select(text => (DataNode)text));

    public static DataList? UnlessEmpty(IEnumerable<DataNode> items) =>
        new DataList(items) is { Items.Count: > 0 } list ? list : null;
}

internal sealed record DataEntry(string Key, Span KeySpan, DataNode Value);

internal sealed class DataMap : DataNode, IEnumerable<DataEntry>
{
    private readonly List<DataEntry> _entries = [];
    private readonly Dictionary<string, int> _index = [];

    public DataMap() { }

    public DataMap(IEnumerable<DataEntry> entries)
    {
        foreach (var entry in entries)
            Add(entry);
    }

    public override IReadOnlyList<DataEntry> Entries => _entries;

    public override DataEntry? Entry(string key) => _index.TryGetValue(key, out var at) ? _entries[at] : null;

    /// <summary>Sets a key, unless the value is absent.</summary>
    public void Add(string key, DataNode? value)
    {
        if (value is not null)
            Add(new DataEntry(key, value.Span, value));
    }

    public void Add(string key, string? text) => Add(key, text is null ? null : (DataNode)text);

    public void Add(DataEntry entry)
    {
        if (_index.TryGetValue(entry.Key, out var at))
        {
            _entries[at] = entry;
            return;
        }

        _index[entry.Key] = _entries.Count;
        _entries.Add(entry);
    }

    /// <summary>Sets a key to true, or leaves it out.</summary>
    public void Flag(string key, bool isSet) => Add(key, Flag(isSet));

    public DataMap? UnlessEmpty() => _entries.Count > 0 ? this : null;

    public IEnumerator<DataEntry> GetEnumerator() => _entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
