using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Reading;

/// <summary>The type of a setting's value.</summary>
/// <param name="Wanted">What messages call it.</param>
/// <param name="Read">Gives a value the form that the runtime reads, or null if it is of another type.</param>
/// <param name="Schema">Its JSON Schema, for editors.</param>
internal sealed record SettingKind(string Wanted, Func<DataNode, DataNode?> Read, string Schema)
{
    public static readonly SettingKind Text = new("text", ReadText, """{"type":"string"}""");
    public static readonly SettingKind Number = new("a number", ReadNumber, """{"type":"number"}""")
    {
        IsNumeric = true,
    };
    public static readonly SettingKind Count = new("a whole number", ReadCount, """{"type":"integer","minimum":0}""")
    {
        IsNumeric = true,
    };
    public static readonly SettingKind Whole = new("a whole number", ReadWhole, """{"type":"integer"}""")
    {
        IsNumeric = true,
    };
    public static readonly SettingKind Texts = new("a list of texts", ReadTexts, """{"$ref":"#/$defs/texts"}""");
    public static readonly SettingKind Flag = new(
        "true or false",
        value => value is DataScalar { Kind: ScalarKind.Bool } ? value : null,
        """{"type":"boolean"}"""
    );
    public static readonly SettingKind ResponseFormat = new(
        "text, json or a JSON Schema format",
        ReadResponseFormat,
        """{"type":["string","object"]}"""
    );

    /// <summary>Any value, since one that is not known is passed on.</summary>
    public static readonly SettingKind Effort = new("anything", value => value, """{"$ref":"#/$defs/effort"}""");

    public bool IsNumeric { get; private init; }

    // OpenAI names a tool as { type: function, function: { name } }.
    private static DataNode? ReadText(DataNode value) =>
        (value.Text ?? (value["function"] ?? value)["name"]?.Text) is { } text ? (DataNode)text : null;

    private static DataNode? ReadNumber(DataNode value) =>
        value is DataScalar { Number: > float.MinValue and < float.MaxValue } ? value : null;

    private static DataNode? ReadCount(DataNode value) =>
        value is DataScalar { Number: >= 0 and <= int.MaxValue and var count } && count % 1 == 0
            ? (DataNode)(int)count
            : null;

    private static DataNode? ReadWhole(DataNode value) =>
        value is DataScalar { Kind: ScalarKind.Number } && long.TryParse(value.Text, out _) ? value : null;

    private static DataNode? ReadTexts(DataNode value)
    {
        var items = value is DataList ? value.Items : [value];
        return items.All(item => item.Text is not null) ? DataList.Of(items.Select(item => item.Text!)) : null;
    }

    private static DataNode? ReadResponseFormat(DataNode value)
    {
        var strict = value["json_schema"]?["strict"] ?? value["strict"];
        return (value.Text ?? value["type"]?.Text) switch
        {
            "json_schema" when strict is DataScalar { Kind: ScalarKind.Bool } => new DataMap
            {
                { "type", "json_schema" },
                { "strict", strict },
            },
            "json" or "json_object" or "json_schema" => (DataNode)"json",
            "text" => (DataNode)"text",
            _ => null,
        };
    }
}
