using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Routing;

/// <summary>All prompts together: their routes and folders, and the C# names that they must share without a clash.</summary>
internal sealed class Library
{
    private readonly string _className;
    private readonly NameClaims _claims = new();

    /// <param name="signatures">Every prompt.</param>
    /// <param name="className">The name of the library's class.</param>
    /// <param name="ownTypes">The project's own types below the library's namespace, to which optional files give way.</param>
    public Library(IEnumerable<Signature> signatures, string className, IEnumerable<string>? ownTypes = null)
    {
        _className = className;
        _claims.Reserve(new(NameKind.Type, className, "the library class"));
        _claims.Reserve(new(NameKind.Member, className, "the library class"));

        var all = signatures.OrderBy(signature => signature.Path.Path, StringComparer.Ordinal).ToList();
        Keep(Arrange([.. all.Where(prompt => !prompt.Path.IsOptional)]));
        if (all.Exists(prompt => prompt.Path.IsOptional))
            AddOptional(all, [.. ownTypes ?? []]);
        Prompts.Sort((left, right) => string.CompareOrdinal(left.Path.Path, right.Path.Path));
    }

    /// <summary>The prompts that get a class. The others lost a name, or are optional and have errors.</summary>
    public List<Signature> Prompts { get; } = [];

    public List<RouteParameter> Parameters { get; } = [];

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

    /// <summary>Every problem of the files and the library, once. Those of optional files are warnings.</summary>
    /// <param name="files">The prompts and partials.</param>
    public List<Problem> ProblemsWith(IReadOnlyList<CompiledPrompt> files)
    {
        // One in a shared file is found by each prompt that uses it.
        var ordinary = files.Where(file => !file.Path.IsOptional).SelectMany(file => file.Problems).ToList();
        var known = new HashSet<Problem>(ordinary);
        var optional = files
            .Where(file => file.Path.IsOptional)
            .SelectMany(file =>
                file.Problems.Where(problem => file.HasErrors ? problem.Rule.IsError : !known.Contains(problem))
                    .Select(problem => problem.Softened(file.Path.Path))
            );
        return [.. ordinary.Concat(optional).Concat(Problems).Distinct()];
    }

    /// <summary>Those of the prompts that get a class.</summary>
    public List<CompiledPrompt> Admitted(IEnumerable<CompiledPrompt> prompts)
    {
        var paths = new HashSet<string>(Prompts.Select(prompt => prompt.Path.Path));
        return [.. prompts.Where(prompt => paths.Contains(prompt.Path.Path))];
    }

    private static string Join(IEnumerable<string> folders, string name) => string.Join(".", folders.Append(name));

    private static IEnumerable<string> NamesOf(IEnumerable<PromptType> types) =>
        types.Select(type => type.OwnShape!.Name!);

    private static IEnumerable<NameClaim> TypeClaims(
        IReadOnlyList<string> folders,
        IEnumerable<string> names,
        string owner
    ) => names.Select(name => new NameClaim(NameKind.Type, Join(folders, name), owner));

    private void AddOptional(List<Signature> all, List<string> ownTypes)
    {
        ownTypes.ForEach(name => _claims.Reserve(new(NameKind.Type, name, "a type of this project")));
        var precedence = new Precedence([.. all.Select(prompt => prompt.Path)]);
        Problem? Obstacle(Signature prompt) =>
            ownTypes.Contains(_className)
                ? Diagnostics.Problems.NameClash(
                    prompt.Start,
                    "a type of this project",
                    "the library class",
                    _className
                )
                : precedence.Outranks(prompt.Path, prompt.Start);

        // The files of a [param] folder stand or fall together, or a route would choose its default in place of a faulty branch.
        var batches = all.Where(prompt => prompt.Path.IsOptional)
            .OrderBy(prompt => prompt.Path.IsRouted)
            .GroupBy(prompt => Precedence.RouteFolderOf(prompt.Path) ?? prompt.Path.Path);
        foreach (var batch in batches)
        {
            var obstacles = batch.Select(Obstacle).OfType<Problem>().ToList();
            var isFaulty = obstacles.Count > 0 || batch.Any(prompt => prompt.Prompt.HasErrors);
            var part = isFaulty ? new Part { Problems = obstacles } : Arrange([.. batch]);
            var errors = part.Problems.FindAll(problem => problem.Rule.IsError);
            if (!isFaulty && errors.Count == 0)
            {
                Keep(part with { Problems = part.Problems.ConvertAll(problem => problem.Softened(batch.Key)) });
                continue;
            }

            _claims.UndoRound();
            Problems.AddRange(errors.Select(problem => problem.Softened(batch.Key)));
            if (batch.Skip(1).Any() && batch.FirstOrDefault(prompt => prompt.Prompt.HasErrors) is { } faulty)
                Problems.Add(
                    new(Rule.LeftOut, faulty.Start, $"All of '{batch.Key}' is left out, because this file has errors.")
                );
        }
    }

    private void Keep(Part part)
    {
        _claims.KeepRound();
        Prompts.AddRange(part.Prompts);
        Parameters.AddRange(part.Parameters);
        Routes.AddRange(part.Routes);
        Problems.AddRange(part.Problems);
    }

    /// <summary>Claims the names of some prompts, and of the routes among them.</summary>
    private Part Arrange(List<Signature> prompts)
    {
        var part = new Part();
        void Add<T>(List<T> list, T item, IEnumerable<NameClaim> claims, Span at)
        {
            if (_claims.Take(claims, at) is { } clash)
                part.Problems.Add(clash);
            else
                list.Add(item);
        }

        foreach (var prompt in prompts)
            Add(part.Prompts, prompt, ClaimsOf(prompt), prompt.Start);

        var byPath = prompts.ToDictionary(prompt => prompt.Path.Path);
        var table = new RouteTable(part.Prompts.Select(prompt => prompt.Path), path => byPath[path.Path].Start);
        part.Problems.AddRange(table.Problems.Where(problem => !prompts.Exists(prompt => Ignores(prompt, problem))));
        foreach (var parameter in table.Parameters)
        {
            string[] names = [parameter.EnumName, parameter.EnumName + "Route"];
            var claims = TypeClaims(parameter.Namespace, names, $"the folder '[{parameter.Name}]'");
            Add(part.Parameters, parameter, claims, byPath[parameter.Example.Path].Start);
        }

        var routes = table.Routes.Where(route =>
            route.Parameters.All(part.Parameters.Contains) && route.Files.Count > 0
        );
        foreach (var route in routes)
        {
            var method = new RouteMethod(route, path => byPath[path.Path].Prompt, part.Problems);
            Add(part.Routes, method, ClaimsOf(method), byPath[route.Files[0].Path].Start);
        }

        return part;
    }

    private static bool Ignores(Signature prompt, Problem problem) =>
        prompt.Start.File.FullPath == problem.Place.Path && prompt.Prompt.Document.Ignored.Contains(problem.Rule.Id);

    private IEnumerable<NameClaim> ClaimsOf(Signature prompt)
    {
        var path = prompt.Path;
        var owner = $"'{path.Path}'";
        var folders = path.Folders.Where(folder => PromptPath.ParameterOf(folder) is null);
        return TypeClaims(path.Namespace, [path.ClassName, .. NamesOf(prompt.Prompt.GeneratedTypes)], owner)
            .Concat(FolderClaims([.. folders], withMembers: !path.IsRouted))
            .Concat(path.IsRouted ? [] : [new(NameKind.Member, Join(path.Namespace, path.Name), owner)]);
    }

    private IEnumerable<NameClaim> ClaimsOf(RouteMethod method)
    {
        var route = method.Route;
        var owner = $"the route '{route.Id}'";
        return TypeClaims(route.Namespace, NamesOf(method.GeneratedTypes), owner)
            .Concat(FolderClaims(route.Folders, withMembers: true))
            .Append(new(NameKind.Member, Join(route.Namespace, route.Name), owner));
    }

    private IEnumerable<NameClaim> FolderClaims(IReadOnlyList<string> folders, bool withMembers)
    {
        for (var length = 1; length <= folders.Count; length++)
        {
            var names = folders.Take(length).Select(Names.Pascal).ToList();
            var owner = $"the folder '{string.Join("/", folders.Take(length))}'";
            var (name, group) = (string.Join(".", names), Join(names, GroupName(names, _className)));
            yield return new(NameKind.Type, name, owner, IsShared: true);
            yield return new(NameKind.Type, group, owner, IsShared: true);
            yield return new(NameKind.Member, group, owner, IsShared: true);
            if (withMembers)
                yield return new(NameKind.Member, name, owner, IsShared: true);
        }
    }

    private sealed record Part
    {
        public List<Signature> Prompts { get; } = [];

        public List<RouteParameter> Parameters { get; } = [];

        public List<RouteMethod> Routes { get; } = [];

        public List<Problem> Problems { get; init; } = [];
    }
}
