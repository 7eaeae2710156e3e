using PromptGen.Compiler.Data;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Emit;

/// <summary>Writes the JSON by which the runtime chooses a route's branch for inputs that come as JSON.</summary>
internal static class RouteWriter
{
    public static string Write(Route route) =>
        new DataMap
        {
            { "id", route.Id },
            { "path", PathOf(route) },
            {
                "parameters",
                new DataList(
                    route.Parameters.GroupBy(parameter => parameter.Name).Select(same => Parameter(route, same.Key))
                )
            },
            { "branches", DataList.Of(route.Files.Select(file => file.Id)) },
            { "root", Node(route.Root) },
        }.ToString();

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

    private static DataMap Parameter(Route route, string name)
    {
        var steps = route.Root.Leaves().SelectMany(leaf => leaf.When).Where(step => step.Parameter.Name == name);
        var written = new DataMap
        {
            { "name", name },
            { "values", DataList.Of(steps.Select(step => step.Value).Distinct()) },
        };
        written.Flag("required", Needs(route.Root, name));
        return written;
    }

    /// <summary>Whether no file can be reached without a value for the parameter.</summary>
    private static bool Needs(RouteNode node, string name) =>
        node.File is null
        && (node.Choices ?? [])
            .Where(choice => node.Parameter!.Name != name || choice.Value == RouteParameter.Default)
            .All(choice => Needs(choice.Next, name));

    private static DataNode? Node(RouteNode node) =>
        node switch
        {
            { File: { } file } => (DataNode)file.Id,
            { Parameter: { } parameter, Choices: { } choices } => new DataMap
            {
                { "parameter", parameter.Name },
                { "choices", new DataList(choices.Select(Choice)) },
            },
            _ => null,
        };

    private static DataMap Choice((string Value, RouteNode Next) choice) =>
        new()
        {
            { "value", choice.Value },
            { "name", Names.Pascal(choice.Value) },
            { "next", Node(choice.Next) },
        };
}
