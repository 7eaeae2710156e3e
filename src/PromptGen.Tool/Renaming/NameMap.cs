using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Renaming;

/// <summary>A generated type or method: its namespace below the library's, and its own name.</summary>
internal sealed record GeneratedName(string Namespace, string Name)
{
    public GeneratedName(IEnumerable<string> folders, string name)
        : this(string.Join('.', folders), name) { }
}

/// <summary>What each generated C# name becomes, found by compiling the prompts before and after the change.</summary>
internal sealed class NameMap
{
    private readonly RenamePlan _plan;
    private readonly Dictionary<string, string> _folders = [];

    public NameMap(RenamePlan plan)
    {
        _plan = plan;
        plan.RefuseChangesInOtherRoots();
        var folder = plan.After();
        var (library, problems) = folder.Check(folder.Project.Options);
        if (problems.Find(problem => problem.Rule.IsError) is { } error)
            throw RenamePlan.Refuse($"The result would not build: {error}");
        plan.RefuseOtherIncludes(folder);

        var after = library.Prompts.ToDictionary(prompt => prompt.Path.Path, prompt => prompt.Prompt);
        foreach (var old in plan.OldLibrary.Prompts.Select(prompt => prompt.Prompt))
        {
            if (!after.TryGetValue(plan.NewPath(old.Path.Path), out var now))
                throw RenamePlan.Refuse(
                    $"'{old.Path.Path}' would lose its method: {problems.Except(plan.OldProblems).FirstOrDefault(problem => problem.Rule == Rule.LeftOut)}"
                );
            AddPrompt(old, now);
        }

        foreach (var old in plan.OldLibrary.Routes)
            AddRoute(old, library);

        // A namespace is renamed only if nothing is left in it.
        var remaining = after
            .Values.SelectMany(prompt => Prefixes(prompt.Path.Namespace))
            .Concat(library.Routes.SelectMany(route => Prefixes(route.Route.Namespace)))
            .ToHashSet();
        Namespaces = _folders.Where(pair => !remaining.Contains(pair.Key) && pair.Key.Length > 0).ToDictionary();
        foreach (var (old, now) in Namespaces.Where(pair => pair.Value.Length > 0))
            Add(
                Types,
                new(old, Library.GroupName(old.Split('.'), "")),
                new(now, Library.GroupName(now.Split('.'), ""))
            );
    }

    public Dictionary<GeneratedName, GeneratedName> Types { get; } = [];

    public Dictionary<GeneratedName, GeneratedName> Methods { get; } = [];

    /// <summary>Parameters, properties and enum values, by the old name of their type or method.</summary>
    public Dictionary<(GeneratedName Owner, string Name), string> Members { get; } = [];

    public Dictionary<string, string> Namespaces { get; }

    /// <summary>The identifiers worth asking the compiler about.</summary>
    public HashSet<string> OldWords =>
        [
            .. Types
                .Keys.Concat(Methods.Keys)
                .Select(name => name.Name)
                .Concat(Members.Keys.Select(member => member.Name))
                .Concat(Namespaces.Keys.SelectMany(name => name.Split('.'))),
        ];

    private static IEnumerable<string> Prefixes(IReadOnlyList<string> folders) =>
        Enumerable.Range(1, folders.Count).Select(length => string.Join('.', folders.Take(length)));

    private static void Add(Dictionary<GeneratedName, GeneratedName> map, GeneratedName old, GeneratedName now)
    {
        if (old != now)
            map[old] = now;
    }

    private void AddMember(GeneratedName owner, string old, string now)
    {
        if (old != now)
            Members[(owner, old)] = now;
    }

    private void AddFolders(IReadOnlyList<string> old, IReadOnlyList<string> now)
    {
        for (var up = 0; up < old.Count; up++)
            _folders.TryAdd(string.Join('.', old.SkipLast(up)), string.Join('.', now.SkipLast(up)));
    }

    private void AddPrompt(CompiledPrompt old, CompiledPrompt now)
    {
        var (type, method) = (
            new GeneratedName(old.Path.Namespace, old.Path.ClassName),
            new GeneratedName(old.Path.Namespace, old.Path.Name)
        );
        Add(Types, type, new(now.Path.Namespace, now.Path.ClassName));
        if (!old.Path.IsRouted && !now.Path.IsRouted)
            Add(Methods, method, new(now.Path.Namespace, now.Path.Name));

        AddFolders(old.Path.Namespace, now.Path.Namespace);
        AddInputs(
            old.Inputs,
            now.Inputs,
            _plan.Input?.Files.Contains(old.Path.Path) == true,
            old.Path.IsRouted ? [type] : [type, method],
            old.Path.Path
        );
        AddTypes(old.GeneratedTypes, now.GeneratedTypes);
        if (
            old.Settings.ToString() != now.Settings.ToString()
            || old.Environments.ToString() != now.Environments.ToString()
        )
            Terminal.Note($"note: '{now.Path.Path}' gets other model settings from _defaults.yaml in its new place.");
        if (VariantKeysOf(old).Except(VariantKeysOf(now)).Any())
            Terminal.Note(
                $"note: '{now.Path.Path}' varies by a hash of its id and input names, so the same varyBy may now get another variant."
            );
    }

    private static IEnumerable<(string Id, string Input)> VariantKeysOf(CompiledPrompt prompt) =>
        prompt.Inputs.Where(input => input.Variants is not null).Select(input => (prompt.Path.Id, input.Name));

    private void AddRoute(RouteMethod old, Library library)
    {
        var paths = old.Route.Files.Select(file => _plan.NewPath(file.Path)).ToList();
        if (
            library
                .Routes.Where(route => route.Route.Files.Any(file => paths.Contains(file.Path)))
                .MaxBy(route => route.Route.Files.Count(file => paths.Contains(file.Path)))
            is not { } now
        )
            return;

        var method = new GeneratedName(old.Route.Namespace, old.Route.Name);
        Add(Methods, method, new(now.Route.Namespace, now.Route.Name));
        AddFolders(old.Route.Namespace, now.Route.Namespace);
        AddTypes(old.GeneratedTypes, now.GeneratedTypes);
        foreach (
            var input in old.Inputs.Where(input =>
                input.Name == _plan.Input?.Old && now.Inputs.All(kept => kept.Name != input.Name)
            )
        )
            AddMember(method, input.Parameter, now.Inputs.First(renamed => renamed.Name == _plan.Input?.New).Parameter);

        foreach (var (before, after) in old.Route.Parameters.Zip(now.Route.Parameters))
        {
            var type = new GeneratedName(before.Namespace, before.EnumName);
            Add(Types, type, new(after.Namespace, after.EnumName));
            Add(
                Types,
                new(before.Namespace, before.EnumName + "Route"),
                new(after.Namespace, after.EnumName + "Route")
            );
            AddMember(method, old.ValueNames[before], now.ValueNames[after]);
            if (
                before.Values.Except(after.Values).ToList() is [var removed]
                && after.Values.Except(before.Values).ToList() is [var added]
            )
                AddMember(type, Names.Pascal(removed), Names.Pascal(added));
        }
    }

    private void AddInputs(
        IReadOnlyList<PromptInput> old,
        IReadOnlyList<PromptInput> now,
        bool hasRename,
        GeneratedName[] owners,
        string path
    )
    {
        if (
            !old.Select(input => hasRename && input.Name == _plan.Input?.Old ? _plan.Input?.New : input.Name)
                .SequenceEqual(now.Select(input => input.Name))
        )
            throw RenamePlan.Refuse(
                $"The inputs of '{path}' would change from ({string.Join(", ", old.Select(input => input.Name))}) to ({string.Join(", ", now.Select(input => input.Name))}). Declare them in its front matter first, or choose another name."
            );

        foreach (var (before, after) in old.Zip(now))
        {
            AddMember(owners[0], before.Property, after.Property);
            foreach (var owner in owners)
                AddMember(owner, before.Parameter, after.Parameter);
        }
    }

    private void AddTypes(IReadOnlyList<PromptType> old, IReadOnlyList<PromptType> now)
    {
        foreach (var (before, after) in old.Select(type => type.OwnShape!).Zip(now.Select(type => type.OwnShape!)))
            Add(Types, new(before.Namespace, before.Name!), new(after.Namespace, after.Name!));
    }
}
