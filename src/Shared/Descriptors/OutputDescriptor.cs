#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>The schema of a typed reply.</summary>
/// <param name="Name">What the service is told to call it.</param>
/// <param name="Schema">The schema that replies are checked against, with <c>SchemaKeywords</c>.</param>
/// <param name="Sent">The schema in the form that services take.</param>
/// <param name="IsWrapped">Services take only an object at the root, so any other type travels as its <c>value</c>.</param>
internal sealed record OutputDescriptor(string? Name, JsonData Schema, JsonData Sent, bool IsWrapped)
{
    public ReplyRule[] Rules { get; init; } = [];

    /// <summary>What version 0.2.0 sent, where that had less. Its recordings are compared by this.</summary>
    public JsonData? FormerlySent { get; init; }

    public static OutputDescriptor Read(JsonData json) =>
        new(json.TextOf("name"), json.GetProperty("schema"), json.GetProperty("sent"), json.FlagOf("wrapped"))
        {
            Rules = [.. json.ItemsOf("rules").Select(ReplyRule.Read)],
            FormerlySent = json.Find("formerlySent"),
        };

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "name", Name },
            { "schema", Schema },
            { "sent", Sent },
            { "wrapped", DataNode.Flag(IsWrapped) },
            { "rules", DataList.UnlessEmpty(Rules.Select(rule => rule.Write())) },
            { "formerlySent", FormerlySent },
        };
#endif
}
