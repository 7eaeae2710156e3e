using System.Text.Json;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Data;

namespace PromptGen.Tool.Describing;

/// <summary>A prompt or route as <c>list</c> and <c>show</c> print it. With several files, a route's own figures are in <paramref name="Branches"/>.</summary>
internal sealed record Summary(
    string Id,
    string? Path,
    string Signature,
    string? Description,
    string? Version,
    IReadOnlyDictionary<string, List<string>> RouteValues,
    IReadOnlyList<InputSummary> Inputs,
    JsonElement? Settings,
    IReadOnlyList<string> PassedOn,
    JsonElement? OutputSchema,
    JsonElement? Budget,
    string? StablePrefix,
    int Tokens,
    string Encoding,
    int Errors,
    IReadOnlyList<Summary> Branches
)
{
    public static Summary Of(Callable callable)
    {
        var file = callable.Route is null ? callable.Files[0] : null;
        List<Summary> branches = file is null
            ? [.. callable.Files.Select(branch => Of(new Callable(branch.Path.Id, [branch], null)))]
            : [];
        return new Summary(
            callable.Id,
            file?.Path.Path,
            callable.Signature,
            callable.Description,
            file?.Document.Version,
            callable.RouteParameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Values),
            [
                .. callable.Inputs.Select(input => new InputSummary(
                    input.Name,
                    input.Type.Display,
                    !input.IsOptional,
                    input.Description,
                    Json(input.Default),
                    Json(input.Rules?.Json),
                    Json(input.Variants)
                )),
            ],
            Json(file?.Settings.UnlessEmpty()),
            file is null ? [] : Describing.PassedOn.NamesIn(file),
            file?.Output is { } output ? Json(PromptCompiler.SentSchema(output)) : null,
            Json(file?.Budget?.Write()),
            file is null ? null : CachedPrefix.EndIn(file),
            file is null ? branches.Max(branch => branch.Tokens) : Describing.Tokens.Count(file),
            Describing.Tokens.Encoding,
            callable.Files.Sum(one => one.Problems.Count(problem => problem.Rule.IsError)),
            branches
        );
    }

    public static JsonElement? Json(DataNode? node) => node is null ? null : Json(node.ToString());

    public static JsonElement Json(string json) => JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = 512 });
}

internal sealed record InputSummary(
    string Name,
    string Type,
    bool Required,
    string? Description,
    JsonElement? Default,
    JsonElement? Rules,
    JsonElement? Vary
);
