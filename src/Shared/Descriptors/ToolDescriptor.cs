#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>A tool that a prompt names or declares.</summary>
internal sealed class ToolDescriptor(JsonData json)
{
    public JsonData Json => json;

    public string Name { get; } = json.TextOf("name")!;

    public string? Description { get; } = json.TextOf("description");

    /// <summary>The schema of its parameters. Null if the file only names it.</summary>
    public JsonData? Schema { get; } = json.Find("schema");

    public bool? IsStrict { get; } = json.Find("strict") is null ? null : json.FlagOf("strict");

#if PROMPTGEN_COMPILER
    public static DataMap Write(
        DataNode name,
        string? description = null,
        DataNode? schema = null,
        DataNode? strict = null
    ) =>
        new()
        {
            { "name", name },
            { "description", description },
            { "schema", schema },
            { "strict", strict },
        };
#endif
}
