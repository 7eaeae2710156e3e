using System.Globalization;
using System.Text.Json;
using PromptGen.Parsing;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>Checks JSON against a schema that the compiler wrote, and converts it. Problems never quote a value.</summary>
internal sealed class SchemaReader(Schema root, SchemaUse use)
{
    private const int MostProblems = 50;

    private readonly List<(string? Name, int Index)> _path = [];
    private string _rootPath = "$";

    public List<(string Path, string Problem)> Problems { get; } = [];

    /// <summary>What would be right in place of the first problem. It may hold the inputs' values, so it is only for the model.</summary>
    public string? Advice { get; private set; }

    /// <summary>Whether some name or value was not spelled as the schema has it.</summary>
    public bool HasRepaired { get; set; }

    /// <summary>Whether the JSON has members that nothing reads, or a value that has a more usual spelling.</summary>
    public bool IsIrregular { get; set; }

    public SchemaUse Use => use;

    private bool OnlyRepairs { get; init; }

    /// <summary>Whether more problems would be of no use. A pattern can take a second to fail, so reading then stops.</summary>
    private bool HasEnough => Problems.Count >= (use.IsReply ? 1 : MostProblems);

    public object? Read(JsonElement value, string path = "$")
    {
        _rootPath = path;
        return Read(value, root);
    }

    public object? ReadMember(string name, JsonElement value, Schema schema) => ReadAt((name, 0), value, schema);

    public object? Expected(string wanted, JsonElement value) => Fail($"expected {wanted}, found {KindOf(value)}");

    /// <summary>Records a problem with the value being read, or with one of its members, and returns null.</summary>
    public object? Fail(string problem, string? member = null, string? advice = null)
    {
        if (HasEnough)
            return null;

        var steps = _path.Select(step =>
            step.Name is null ? $"[{step.Index.ToString(CultureInfo.InvariantCulture)}]" : "." + step.Name
        );
        var below = member is null or "" or ['[', ..] ? member : "." + member;
        Advice = Problems.Count == 0 ? advice : Advice;
        Problems.Add((_rootPath + string.Concat(steps) + below, problem));
        return null;
    }

    private static string KindOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => "a string",
            JsonValueKind.Number => "a number",
            JsonValueKind.Array => "an array",
            JsonValueKind.Object => "an object",
            JsonValueKind.Null => "null",
            _ => "a boolean",
        };

    private object? ReadAt((string? Name, int Index) step, JsonElement value, Schema schema)
    {
        _path.Add(step);
        var result = HasEnough ? null : Read(value, schema);
        _path.RemoveAt(_path.Count - 1);
        return result;
    }

    private object? Read(JsonElement value, Schema schema)
    {
        if (value.ValueKind == JsonValueKind.Null && schema.AllowsNull)
            return null;

        var written = schema.Written ?? schema.Target.Written;
        schema = schema.Target;
        value = ScalarReader.Unquote(this, value, schema);
        var before = Problems.Count;
        var result = Convert(value, schema);
        if (Problems.Count == before && schema.Limits.Breach(value, result as string) is { } breach)
            Fail(breach);
        if (Problems.Count == before && use.IsReply)
            result = CheckReply(value, result, schema, written);

        return use.Result != ReadAs.NetValues && ScalarValues.TryConvert(result, out var scalar) ? scalar : result;
    }

    private object? CheckReply(JsonElement value, object? result, Schema schema, JsonElement? written)
    {
        if (schema.Quotes is { Sibling: null } quotes && result is string quotation)
            quotes.Check(this, quotation);
        result = schema.OneOf is { } choices ? choices.Read(this, result, schema) : result;
        if (written is null || OnlyRepairs || HasEnough)
            return result;

        return WrittenSchema.Check(written.Value, AsRead(value, schema)) is { } breach
            ? Fail(breach.Problem, breach.Path.TrimStart('.'))
            : result;
    }

    /// <summary>A value as the caller gets it: repaired, and without the nulls that stand for absent fields.</summary>
    private JsonElement AsRead(JsonElement value, Schema schema)
    {
        if (
            schema.Kind == SchemaKind.Any
            || !(HasRepaired || value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
        )
            return value;

        var reader = new SchemaReader(schema, new(JsonSource.Reply, ReadAs.TemplateValues)) { OnlyRepairs = true };
        return StandardJson.Parse(JsonPrinter.Print(reader.Read(value), indent: 0));
    }

    private object? Convert(JsonElement value, Schema schema) =>
        (schema.Kind, value.ValueKind) switch
        {
            (SchemaKind.Any, _) when use.IsOfCatalog && schema.ExactType is not null => ContentReader.Read(
                this,
                value,
                schema
            ),
            (SchemaKind.Any, _) => use.Result == ReadAs.NetValues ? value.Clone() : JsonValues.From(value),
            (SchemaKind.Array, JsonValueKind.Array) => value
                .EnumerateArray()
                .Select((item, index) => ReadAt((null, index), item, schema.Item))
                .ToList(),
            (SchemaKind.Array, _) => Expected("an array", value),
            (SchemaKind.Map, JsonValueKind.Object) => ObjectReader.ReadMap(this, value, schema),
            (SchemaKind.Object, JsonValueKind.Object) => ObjectReader.Read(this, value, schema),
            (SchemaKind.Map or SchemaKind.Object, _) => Expected("an object", value),
            _ => ScalarReader.Read(this, value, schema),
        };
}
