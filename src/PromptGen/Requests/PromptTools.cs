using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Settings;

namespace PromptGen.Requests;

/// <summary>Matches the tools that a prompt lists with the functions that its caller supplies.</summary>
internal static class PromptTools
{
    private static JsonElement NoParameters => JsonElement.Parse("{}");

    public static List<AITool> Of(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var functions = supplied.Concat(prompt.Call.Tools).ToList();
        return [.. prompt.Settings.Tools.Select(tool => Tool(prompt.Source, tool, functions))];
    }

    /// <summary>The file's tools as far as they are known before the call. Of one that only the call supplies, that is its name.</summary>
    public static IEnumerable<AITool> KnownTo(Prompt prompt)
    {
        var awaited = prompt.Settings.Tools.Where(tool =>
            tool.Schema is null && prompt.Call.Tools.All(known => known.Name != tool.Name)
        );
        return Of(
            prompt,
            awaited.Select(tool => AIFunctionFactory.CreateDeclaration(tool.Name, tool.Description, NoParameters))
        );
    }

    // By name, because the file's entry for a supplied function can be a wrapper around it.
    public static IEnumerable<AITool> Unlisted(IEnumerable<AITool> supplied, IList<AITool> listed) =>
        supplied.Where(tool => listed.All(own => own.Name != tool.Name)).Distinct();

    private static AITool Tool(PromptDefinition prompt, ToolDescriptor tool, List<AITool> functions)
    {
        var found = SuppliedOrDeclared(prompt, tool, functions);
        return tool.IsStrict is { } isStrict ? Strictness.OfTool(found, isStrict) : found;
    }

    private static AITool SuppliedOrDeclared(PromptDefinition prompt, ToolDescriptor tool, List<AITool> functions)
    {
        var name = tool.Name;
        if (functions.Find(function => function.Name == name) is { } supplied)
            return DeclaredTool.Described(tool, supplied);
        if (tool.Schema is { } schema)
            return AIFunctionFactory.CreateDeclaration(name, tool.Description, schema);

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
