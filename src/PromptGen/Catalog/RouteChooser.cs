using System.Text.Json;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;

namespace PromptGen.Catalog;

/// <summary>Lets route values that are given by name choose a branch, for the catalogue and the loader.</summary>
/// <param name="json">The route's choices, as the compiler wrote them.</param>
internal sealed class RouteChooser(string json)
{
    private const string Default = "default";

    public RouteDescriptor Route { get; } =
        RouteDescriptor.Read(JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = 512 }));

    /// <param name="valueOf">Gives the text of a route value, or null if there is none.</param>
    /// <returns>The branch's id, and the folder that each route value on the way to it chose.</returns>
    /// <exception cref="PromptException">A value is missing, or no file serves it.</exception>
    public (string Branch, List<(string Name, string Folder)> Folders) Choose(Func<string, string?> valueOf)
    {
        var folders = new List<(string, string)>();
        var step = Route.Root;
        while (step.Choices is { } choices)
        {
            var text = valueOf(step.Name);
            var choice = Array.Find(choices, one => PromptRoutes.Matches(text, one.Folder, one.CSharpName))
                ?? Array.Find(choices, one => one.Folder == Default);
            if (choice?.Next is null)
                throw Unserved(step, text);

            folders.Add((step.Name, choice.Folder));
            step = choice.Next;
        }

        return (step.Name, folders);
    }

    private PromptException Unserved(RouteStep step, string? text)
    {
        var served = string.Join(", ", step.Choices!.Where(one => one.Next is not null).Select(one => one.Folder));
        return text is null
            ? new PromptInputException(
                Route.Id,
                step.Name,
                "required",
                $"the route value '{step.Name}' is required. It is one of: {served}."
            )
            : PromptRoutes.NotFound(Route.Id, step.Name, text, served);
    }
}
