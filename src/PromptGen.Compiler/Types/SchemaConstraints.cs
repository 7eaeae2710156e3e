using PromptGen.Compiler.Data;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Takes the part of a JSON Schema that no type expresses, and gives it definitions of its own for all that it refers to.</summary>
/// <param name="resolve">Finds what a reference points to.</param>
internal sealed class SchemaConstraints(Func<DataNode, DataNode> resolve)
{
    public const string Definitions = "$defs";

    /// <summary>The keywords that narrow a type which C# has, and that no other part of PromptGen reads.</summary>
    private static readonly string[] OfAnyType =
    [
        "const",
        "multipleOf",
        "uniqueItems",
        "not",
        "if",
        "then",
        "else",
        "dependentRequired",
        "contains",
        "propertyNames",
    ];

    /// <summary>The keywords whose values are data, in which <c>$ref</c> is a name like any other.</summary>
    private static readonly string[] Data = ["const", "enum", "default", "examples"];

    private readonly Dictionary<DataNode, string> _names = [];
    private readonly HashSet<string> _taken = [];

    /// <summary>All of a schema that becomes <c>any</c>.</summary>
    public DataMap? OfOpaque(DataNode schema) =>
        Closed(
            schema.Entries.Where(entry =>
                entry.Key is not ("description" or Definitions or "definitions" or "$schema")
                && !entry.Key.StartsWith(SchemaKeywords.Prefix, StringComparison.Ordinal)
            )
        );

    public DataMap? OfTyped(DataNode schema) => Closed(schema.Entries.Where(entry => OfAnyType.Contains(entry.Key)));

    /// <summary>What a reference or a lone option has, with the keywords that stand beside it.</summary>
    public DataMap? OfWrapper(DataNode schema, DataMap? inner, string[] narrowing)
    {
        var own = Closed(schema.Entries.Where(entry => OfAnyType.Contains(entry.Key) || narrowing.Contains(entry.Key)));
        if (own is null || inner is null)
            return own ?? inner;

        DataMap[] both = [own, inner];
        return new DataMap
        {
            { "allOf", new DataList(both.Select(one => new DataMap(one.Where(entry => entry.Key != Definitions)))) },
            { Definitions, new DataMap(both.SelectMany(one => one[Definitions]?.Entries ?? [])).UnlessEmpty() },
        };
    }

    private DataMap? Closed(IEnumerable<DataEntry> keywords)
    {
        var (referred, definitions) = (new List<DataNode>(), new DataMap());
        var closed = (DataMap)Rewrite(new DataMap(keywords), referred);
        for (var i = 0; i < referred.Count; i++)
            definitions.Add(_names[referred[i]], Rewrite(referred[i], referred));

        closed.Add(Definitions, definitions.UnlessEmpty());
        return closed.UnlessEmpty();
    }

    private DataNode Rewrite(DataNode node, List<DataNode> referred) =>
        node switch
        {
            DataList list => new DataList(list.Items.Select(item => Rewrite(item, referred))),
            DataMap map => new DataMap(
                map.Where(entry => entry.Key != Definitions)
                    .Select(entry =>
                        entry switch
                        {
                            { Key: "$ref", Value.Text: not null } => entry with
                            {
                                Value = $"#/{Definitions}/{NameOf(entry.Value, referred)}",
                            },
                            { Key: "properties", Value: DataMap fields } => entry with
                            {
                                Value = new DataMap(
                                    fields.Select(field => field with { Value = Rewrite(field.Value, referred) })
                                ),
                            },
                            _ => Data.Contains(entry.Key)
                                ? entry
                                : entry with
                                {
                                    Value = Rewrite(entry.Value, referred),
                                },
                        }
                    )
            ),
            _ => node,
        };

    private string NameOf(DataNode reference, List<DataNode> referred)
    {
        var target = resolve(reference);
        if (!referred.Contains(target))
            referred.Add(target);
        if (_names.TryGetValue(target, out var known))
            return known;

        var wanted = new string([
            .. reference.Text!.Split('/').Last().Where(next => next < 128 && char.IsLetterOrDigit(next)),
        ]);
        return _names[target] = Names.Unique(wanted.Length > 0 ? wanted : "Root", _taken);
    }
}
