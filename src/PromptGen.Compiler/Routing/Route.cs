using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Routing;

/// <summary>A <c>[param]</c> folder, and the enum that stands for it.</summary>
/// <param name="name">The name in its brackets.</param>
/// <param name="folders">The plain folders above it, less the values of outer parameters.</param>
internal sealed class RouteParameter(string name, IReadOnlyList<string> folders)
{
    public const string Default = "default";

    public string Name { get; } = name;

    public IReadOnlyList<string> Namespace { get; } = [.. folders.Select(Names.Pascal)];

    public string EnumName =>
        Namespace.Count > 0 ? Namespace[Namespace.Count - 1] + Names.Pascal(Name).TrimStart('_') : Names.Pascal(Name);

    /// <summary>The folder names, sorted, after <see cref="Default"/> if there is one.</summary>
    public List<string> Values { get; } = [];

    /// <summary>A file below it, for messages to point at.</summary>
    public required PromptPath Example { get; init; }
}

/// <summary>A step in choosing a route's file: the file, a choice by one parameter, or neither where no file serves.</summary>
internal sealed record RouteNode(
    PromptPath? File = null,
    RouteParameter? Parameter = null,
    IReadOnlyList<(string Value, RouteNode Next)>? Choices = null
)
{
    public bool Serves => File is not null || Parameter is not null;

    /// <summary>Each file that can be reached, with the values that lead to it.</summary>
    public IEnumerable<(PromptPath File, IReadOnlyList<(RouteParameter Parameter, string Value)> When)> Leaves() =>
        File is not null
            ? [(File, [])]
            : (Choices ?? []).SelectMany(choice =>
                choice
                    .Next.Leaves()
                    .Select(leaf =>
                        (leaf.File, (IReadOnlyList<(RouteParameter, string)>)[(Parameter!, choice.Value), .. leaf.When])
                    )
            );
}

/// <summary>The files that one method chooses between. <paramref name="Folders"/> and <paramref name="Stem"/> are their path less parameters and values.</summary>
internal sealed record Route(
    IReadOnlyList<string> Folders,
    string Stem,
    IReadOnlyList<RouteParameter> Parameters,
    RouteNode Root
)
{
    public string Id => string.Join("/", Folders.Append(Stem));

    public IReadOnlyList<string> Namespace { get; } = [.. Folders.Select(Names.Pascal)];

    public string Name { get; } = Names.Pascal(Stem);

    public IReadOnlyList<PromptPath> Files { get; } = [.. Root.Leaves().Select(leaf => leaf.File).Distinct()];
}
