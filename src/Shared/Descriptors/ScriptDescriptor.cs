#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>What a prompt's Scriban template needs.</summary>
/// <param name="Variables">The template's name for each input.</param>
/// <param name="Files">The prompt's own file, and those that it includes.</param>
/// <param name="Map">Triples of an offset in the template, an index into the files, and a line.</param>
internal sealed record ScriptDescriptor(string[] Variables, string[] Files, int[] Map)
{
    public static ScriptDescriptor Read(JsonData json) =>
        new(
            json.TextsOf("variables"),
            json.TextsOf("files"),
            [.. json.ItemsOf("map").Select(number => number.GetInt32())]
        );

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "variables", DataList.Of(Variables) },
            { "files", DataList.Of(Files) },
            { "map", new DataList(Map.Select(number => (DataNode)number)) },
        };
#endif
}
