#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>The choices of a route, for inputs whose route values are not known at build time.</summary>
/// <param name="Id">The route's id.</param>
/// <param name="Path">The id, with <c>{name}</c> in place of each <c>[name]</c> folder.</param>
/// <param name="Values">Its <c>[param]</c> folders.</param>
/// <param name="Branches">The ids of its files.</param>
/// <param name="Root">The first choice.</param>
internal sealed record RouteDescriptor(string Id, string Path, RouteValue[] Values, string[] Branches, RouteStep Root)
{
#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "id", Id },
            { "path", Path },
            { "parameters", new DataList(Values.Select(value => value.Write())) },
            { "branches", DataList.Of(Branches) },
            { "root", Root.Write() },
        };
#else
    public static RouteDescriptor Read(JsonData json) =>
        new(
            json.TextOf("id")!,
            json.TextOf("path")!,
            [.. json.ItemsOf("parameters").Select(RouteValue.Read)],
            json.TextsOf("branches"),
            RouteStep.Read(json.GetProperty("root"))
        );
#endif
}

/// <summary>A <c>[param]</c> folder of a route.</summary>
/// <param name="Name">The name in its brackets.</param>
/// <param name="Values">The folders that some file serves.</param>
/// <param name="IsRequired">Whether no default stands in for it.</param>
internal sealed record RouteValue(string Name, string[] Values, bool IsRequired)
{
#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "name", Name },
            { "values", DataList.Of(Values) },
            { "required", DataNode.Flag(IsRequired) },
        };
#else
    public static RouteValue Read(JsonData json) =>
        new(json.TextOf("name")!, json.TextsOf("values"), json.FlagOf("required"));
#endif
}

/// <summary>A choice between the folders of the route value <paramref name="Name"/>, or else the branch with that id.</summary>
internal sealed record RouteStep(string Name, RouteChoice[]? Choices)
{
#if PROMPTGEN_COMPILER
    public DataNode Write() =>
        Choices is null
            ? (DataNode)Name
            : new DataMap { { "parameter", Name }, { "choices", new DataList(Choices.Select(one => one.Write())) } };
#else
    public static RouteStep Read(JsonData json) =>
        json.TextOf("parameter") is { } name
            ? new(name, [.. json.ItemsOf("choices").Select(RouteChoice.Read)])
            : new(json.Text(), Choices: null);
#endif
}

/// <summary>A folder, its name in C#, and what follows it. Nothing does if it has no file for the route.</summary>
internal sealed record RouteChoice(string Folder, string CSharpName, RouteStep? Next)
{
#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "value", Folder },
            { "name", CSharpName },
            { "next", Next?.Write() },
        };
#else
    public static RouteChoice Read(JsonData json) =>
        new(json.TextOf("value")!, json.TextOf("name")!, json.Find("next") is { } next ? RouteStep.Read(next) : null);
#endif
}
