using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Routing;

/// <summary>All prompts together: their routes and folders, and the C# names that they must share without a clash.</summary>
internal sealed class Library
{
    private readonly string _className;
    private readonly Dictionary<string, string> _claims = [];

    public Library(IEnumerable<Signature> signatures, string className)
    {
        _className = className;
        _claims["type " + className] = _claims["member " + className] = "the library class";

        var all = signatures
            .OrderBy(signature => signature.Path.Path, StringComparer.Ordinal)
            .ToDictionary(signature => signature.Path.Path);
        foreach (var prompt in all.Values)
        {
            var path = prompt.Path;
            var owner = $"'{path.Path}'";
            var claims = TypeClaims(path.Namespace, [path.ClassName, .. NamesOf(prompt.Prompt.GeneratedTypes)], owner)
                .Concat(
                    FolderClaims(
                        [.. path.Folders.Where(folder => PromptPath.ParameterOf(folder) is null)],
                        withMembers: !path.IsRouted
                    )
                )
                .Concat(path.IsRouted ? [] : [($"member {Join(path.Namespace, path.Name)}", owner)]);
            if (!Claim(claims, prompt.Start))
                Dropped.Add(path.Path);
        }

        Prompts = [.. all.Values.Where(prompt => !Dropped.Contains(prompt.Path.Path))];
        var table = new RouteTable(Prompts.Select(prompt => prompt.Path), path => all[path.Path].Start);
        Problems.AddRange(
            table.Problems.Where(problem =>
                !all.Values.Any(prompt =>
                    prompt.Start.File.FullPath == problem.Place.Path
                    && prompt.Prompt.Document.Ignored.Contains(problem.Rule.Id)
                )
            )
        );
        Parameters =
        [
            .. table.Parameters.Where(parameter =>
                Claim(
                    TypeClaims(
                        parameter.Namespace,
                        [parameter.EnumName, parameter.EnumName + "Route"],
                        $"the folder '[{parameter.Name}]'"
                    ),
                    all[parameter.Example.Path].Start
                )
            ),
        ];

        foreach (
            var route in table.Routes.Where(route => route.Parameters.All(Parameters.Contains) && route.Files.Count > 0)
        )
        {
            var method = new RouteMethod(route, path => all[path.Path].Prompt, Problems);
            var owner = $"the route '{route.Id}'";
            var claims = TypeClaims(route.Namespace, NamesOf(method.GeneratedTypes), owner)
                .Concat(FolderClaims(route.Folders, withMembers: true))
                .Append(($"member {Join(route.Namespace, route.Name)}", owner));
            if (Claim(claims, all[route.Files[0].Path].Start))
                Routes.Add(method);
        }
    }

    /// <summary>The prompts that get a class.</summary>
    public IReadOnlyList<Signature> Prompts { get; }

    /// <summary>The paths of those that lost a name to another, and get no code at all.</summary>
    public SortedSet<string> Dropped { get; } = new(StringComparer.Ordinal);

    public IReadOnlyList<RouteParameter> Parameters { get; }

    public List<RouteMethod> Routes { get; } = [];

    public List<Problem> Problems { get; } = [];

    /// <summary>The namespace of each folder that the library has a property for, outer ones first.</summary>
    public IEnumerable<IReadOnlyList<string>> Folders =>
        Prompts
            .Where(prompt => !prompt.Path.IsRouted)
            .Select(prompt => prompt.Path.Namespace)
            .Concat(Routes.Select(method => method.Route.Namespace))
            .SelectMany(folders =>
                Enumerable.Range(1, folders.Count).Select(length => string.Join(".", folders.Take(length)))
            )
            .Distinct()
            .OrderBy(name => name, StringComparer.Ordinal)
            .Select(name => name.Split('.'));

    /// <summary>The name of the type that holds a folder's methods.</summary>
    public static string GroupName(IReadOnlyList<string> folders, string className) =>
        folders.Count == 0 ? className : folders[folders.Count - 1] + "Prompts";

    private static string Join(IEnumerable<string> folders, string name) => string.Join(".", folders.Append(name));

    private static IEnumerable<string> NamesOf(IEnumerable<PromptType> types) =>
        types.Select(type => type.OwnShape!.Name!);

    private static IEnumerable<(string, string)> TypeClaims(
        IReadOnlyList<string> folders,
        IEnumerable<string> names,
        string owner
    ) => names.Select(name => ($"type {Join(folders, name)}", owner));

    private IEnumerable<(string, string)> FolderClaims(IReadOnlyList<string> folders, bool withMembers)
    {
        for (var length = 1; length <= folders.Count; length++)
        {
            var names = folders.Take(length).Select(Names.Pascal).ToList();
            var owner = $"the folder '{string.Join("/", folders.Take(length))}'";
            yield return ($"type {string.Join(".", names)}", owner);
            yield return ($"type {Join(names, GroupName(names, _className))}", owner);
            yield return ($"member {Join(names, GroupName(names, _className))}", owner);
            if (withMembers)
                yield return ($"member {string.Join(".", names)}", owner);
        }
    }

    /// <summary>Takes all of the names, or none of them.</summary>
    private bool Claim(IEnumerable<(string Name, string Owner)> claims, Span at)
    {
        var taken = new List<string>();
        foreach (var (name, owner) in claims.ToList())
        {
            if (!_claims.TryGetValue(name, out var first))
            {
                _claims[name] = owner;
                taken.Add(name);
            }
            else if (first != owner)
            {
                Problems.Add(Diagnostics.Problems.NameClash(at, first, owner, name.Substring(name.IndexOf(' ') + 1)));
                taken.ForEach(undone => _claims.Remove(undone));
                return false;
            }
        }

        return true;
    }
}
