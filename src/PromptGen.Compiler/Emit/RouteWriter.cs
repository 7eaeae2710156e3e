using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Emit;

/// <summary>Writes the JSON by which the runtime chooses a route's branch for inputs that come as JSON.</summary>
internal static class RouteWriter
{
    public static string Write(Route route)
    {
        var values = route.Parameters.Select(parameter => parameter.Name).Distinct().Select(name => Value(route, name));
        var branches = route.Files.Select(file => file.Id);
        return new RouteDescriptor(route.Id, PathOf(route), [.. values], [.. branches], Step(route.Root)!)
            .Write()
            .ToString();
    }

    private static string PathOf(Route route) =>
        string.Join(
            "/",
            route
                .Folders.Append(route.Stem)
                .SelectMany(
                    (segment, depth) =>
                        route
                            .Parameters.Where(parameter => parameter.Namespace.Count == depth)
                            .Select(parameter => $"{{{parameter.Name}}}")
                            .Append(segment)
                )
        );

    private static RouteValue Value(Route route, string name)
    {
        var steps = route.Root.Leaves().SelectMany(leaf => leaf.When).Where(step => step.Parameter.Name == name);
        return new RouteValue(name, [.. steps.Select(step => step.Value).Distinct()], Needs(route.Root, name));
    }

    /// <summary>Whether no file can be reached without a value for the parameter.</summary>
    private static bool Needs(RouteNode node, string name) =>
        node.File is null
        && (node.Choices ?? [])
            .Where(choice => node.Parameter!.Name != name || choice.Value == RouteParameter.Default)
            .All(choice => Needs(choice.Next, name));

    private static RouteStep? Step(RouteNode node) =>
        node switch
        {
            { File: { } file } => new RouteStep(file.Id, Choices: null),
            { Parameter: { } parameter, Choices: { } choices } => new RouteStep(
                parameter.Name,
                [
                    .. choices.Select(choice => new RouteChoice(
                        choice.Value,
                        Names.Pascal(choice.Value),
                        Step(choice.Next)
                    )),
                ]
            ),
            _ => null,
        };
}
