using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Loading;

namespace PromptGen.Tool.Describing;

/// <summary>What an id names, with the signature that a build would give it: one prompt, or a route and its branches.</summary>
internal sealed record Callable(string Id, IReadOnlyList<CompiledPrompt> Files, RouteMethod? Route)
{
    public IReadOnlyList<PromptInput> Inputs => Route?.Inputs ?? Files[0].Inputs;

    public IReadOnlyList<RouteParameter> RouteParameters => Route?.Route.Parameters ?? [];

    public string? Description =>
        Files.Select(file => file.Document.Description).Distinct().Count() == 1 ? Files[0].Document.Description : null;

    /// <summary>The C# before the opening bracket. A route's branch has no method, so it is its constructor.</summary>
    public string Method =>
        Route is { Route: var route } ? string.Join('.', ["prompts", .. route.Namespace, route.Name])
        : Files[0].Path is { IsRouted: true } branch
            ? "new " + string.Join('.', [.. branch.Namespace, branch.ClassName])
        : string.Join('.', ["prompts", .. Files[0].Path.Namespace, Files[0].Path.Name]);

    public string Signature =>
        $"{Method}({string.Join(", ", RouteParameters.Select(parameter => $"{parameter.EnumName} {Names.Escape(Route!.ValueNames[parameter])}")
        .Concat(Inputs.Select(input => $"{CSharpText.TypeOf(input.Type with { IsNullable = input.IsOptional })} {Names.Escape(input.Parameter)}{(input.IsOptional ? " = null" : "")}")))})";

    public static Callable Find(PromptLoader loader, string id)
    {
        CompiledPrompt Compile(PromptPath path) => loader.Folder.AsBuilt(path);
        if (loader.Folder.WithId(id) is [var file, ..])
            return new Callable(id, [Compile(file)], null);

        var route = new RouteMethod(loader.FindRoute(id), Compile, []);
        return new Callable(id, route.Branches, route);
    }
}
