using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>Matches the tools that a prompt lists with the functions that its caller supplies.</summary>
internal static class PromptTools
{
    /// <summary>Null for a prompt that lists none.</summary>
    public static List<AITool>? Of(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var replacement = prompt.Context?.Override?.Body;
        var owner = replacement?.Descriptor.Find("tools") is null ? prompt.Source : replacement;
        var functions = supplied.Concat(prompt.Context?.Tools ?? []).ToList();
        var tools = owner.Descriptor.ItemsOf("tools").Select(tool => Tool(prompt.Source, tool, functions)).ToList();
        return tools.Count > 0 ? tools : null;
    }

    // By name, because the file's entry for a supplied function can be a wrapper around it.
    public static IEnumerable<AITool> Unlisted(IEnumerable<AITool> supplied, IList<AITool> listed) =>
        supplied.Where(tool => listed.All(own => own.Name != tool.Name)).Distinct();

    private static AITool Tool(PromptDefinition prompt, JsonElement tool, List<AITool> functions)
    {
        var found = SuppliedOrDeclared(prompt, tool, functions);
        return tool.Find("strict") is { } strict ? Strictness.OfTool(found, strict.GetBoolean()) : found;
    }

    private static AITool SuppliedOrDeclared(PromptDefinition prompt, JsonElement tool, List<AITool> functions)
    {
        var name = tool.TextOf("name")!;
        if (functions.Find(function => function.Name == name) is { } supplied)
            return supplied;
        if (tool.Find("schema") is { } schema)
            return AIFunctionFactory.CreateDeclaration(name, tool.TextOf("description"), schema);

        var have =
            functions.Count == 0
                ? "None was supplied"
                : "Supplied: " + string.Join(", ", functions.Select(function => function.Name));
        throw new PromptException(
            prompt.Info.Id,
            $"Prompt '{prompt.Info.Id}' needs the tool '{name}'. {have}. Pass an AIFunction of that name in ChatOptions.Tools, PromptOptions.Tools or ToChatOptions."
        );
    }
}
