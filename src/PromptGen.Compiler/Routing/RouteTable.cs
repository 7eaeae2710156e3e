using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Routing;

/// <summary>Works out the routes of <c>[param]</c> folders. It needs only paths, so a host can choose a file without reading any.</summary>
internal sealed class RouteTable
{
    private const int MostChoices = 100_000;

    private readonly Func<PromptPath, Span> _placeOf;
    private readonly Dictionary<string, RouteParameter> _parameters = [];
    private readonly List<Branch> _defaults = [];
    private readonly HashSet<PromptPath> _reached = [];
    private int _choices;

    /// <param name="prompts">Every prompt's path.</param>
    /// <param name="placeOf">Where to report a problem with a file.</param>
    public RouteTable(IEnumerable<PromptPath> prompts, Func<PromptPath, Span> placeOf)
    {
        _placeOf = placeOf;
        var all = prompts.OrderBy(path => path.Path, StringComparer.Ordinal).ToList();
        var plain = new HashSet<string>(all.Where(path => !path.IsRouted).Select(path => path.Id));
        var branches = all.Where(path => path.IsRouted).Select(Parse).OfType<Branch>().ToList();
        _defaults.AddRange(branches.Where(branch => branch.IsDefaultFile));
        foreach (var parameter in _parameters.Values)
            parameter.Values.Sort(
                (left, right) =>
                    left == right ? 0
                    : left == RouteParameter.Default ? -1
                    : right == RouteParameter.Default ? 1
                    : string.CompareOrdinal(Names.Pascal(left), Names.Pascal(right))
            );

        foreach (
            var same in branches
                .Where(branch => !branch.IsDefaultFile)
                .GroupBy(branch => branch.Id)
                .Where(same => !plain.Contains(same.Key))
        )
            Add([.. same]);

        // A default.md that stands in for no other file is still a prompt, and is reached by its own name.
        foreach (
            var same in _defaults
                .Where(branch => !_reached.Contains(branch.File))
                .GroupBy(branch => branch.Id)
                .Where(same => !plain.Contains(same.Key))
        )
            Add([.. same.Select(branch => branch with { When = [.. branch.When.Take(branch.When.Count - 1)] })]);
    }

    public List<Route> Routes { get; } = [];

    public IEnumerable<RouteParameter> Parameters => _parameters.Values;

    public List<Problem> Problems { get; } = [];

    private Branch? Parse(PromptPath path)
    {
        var folders = new List<string>();
        var when = new List<(RouteParameter, string)>();
        var isDefaultFile = false;
        for (var i = 0; i < path.Folders.Count; i++)
        {
            if (PromptPath.ParameterOf(path.Folders[i]) is not { } name)
            {
                folders.Add(path.Folders[i]);
                continue;
            }

            isDefaultFile = ++i == path.Folders.Count;
            var value = isDefaultFile ? path.Stem : path.Folders[i];
            var isDefault = value.Equals(RouteParameter.Default, StringComparison.OrdinalIgnoreCase);
            if ((isDefaultFile && !isDefault) || PromptPath.ParameterOf(value) is not null)
            {
                Problems.Add(
                    Diagnostics.Problems.Unsupported(
                        _placeOf(path),
                        $"'{value}' directly inside '[{name}]'",
                        $"A [param] folder holds one folder for each value, and default.md; move it to '[{name}]/some-value/'."
                    )
                );
                return null;
            }

            var key = string.Join("/", folders.Append(name));
            if (!_parameters.TryGetValue(key, out var parameter))
                _parameters[key] = parameter = new RouteParameter(name, [.. folders]) { Example = path };

            value = isDefault ? RouteParameter.Default : value;
            if (parameter.Values.Find(known => Names.Pascal(known) == Names.Pascal(value)) is not { } same)
            {
                parameter.Values.Add(value);
            }
            else if (same != value)
            {
                Problems.Add(
                    Diagnostics.Problems.NameClash(
                        _placeOf(path),
                        $"the folder '{same}'",
                        $"the folder '{value}'",
                        $"{parameter.EnumName}.{Names.Pascal(value)}"
                    )
                );
                return null;
            }

            when.Add((parameter, value));
        }

        return new Branch(path, folders, when, isDefaultFile);
    }

    private void Add(List<Branch> branches)
    {
        var first = branches[0];
        var root = Build(first.Id, branches, [], null);
        var parameters = root.Leaves()
            .SelectMany(leaf => leaf.When.Select((step, depth) => (step.Parameter, depth)))
            .OrderBy(step => step.depth)
            .Select(step => step.Parameter)
            .Distinct();
        Routes.Add(new Route(first.Folders, first.File.Stem, [.. parameters], root));
    }

    private RouteNode Build(
        string id,
        List<Branch> branches,
        List<(RouteParameter Parameter, string Value)> when,
        RouteNode? fallback
    )
    {
        if (branches.Find(branch => branch.When.Count == when.Count) is { } plain)
            return new RouteNode(plain.File);

        var parameter = branches[0].When[when.Count].Parameter;
        if (branches.Find(branch => branch.When[when.Count].Parameter != parameter) is { } rival)
            Problems.Add(
                Diagnostics.Problems.NameClash(
                    _placeOf(rival.File),
                    $"'{branches[0].File.Path}'",
                    $"'{rival.File.Path}'",
                    Names.Pascal(rival.File.Stem)
                )
            );

        RouteNode? Follow(string value, RouteNode? otherwise) =>
            branches.FindAll(branch => branch.When[when.Count] == (parameter, value)) is { Count: > 0 } chosen
                ? Build(id, chosen, [.. when, (parameter, value)], otherwise)
                : null;

        if (
            _defaults.Find(branch => branch.When.SequenceEqual(when.Append((parameter, RouteParameter.Default)))) is
            { } file
        )
        {
            fallback = new RouteNode(file.File);
            _reached.Add(file.File);
        }

        fallback = Follow(RouteParameter.Default, fallback) ?? fallback;
        var choices = new List<(string, RouteNode)>();
        foreach (var value in parameter.Values)
        {
            _choices++;
            if (_choices > MostChoices)
                break;

            var next = (value == RouteParameter.Default ? null : Follow(value, fallback)) ?? fallback;
            if (next is null)
                Problems.Add(
                    Diagnostics.Problems.RouteGap(
                        _placeOf(branches[0].File),
                        id,
                        parameter.Name,
                        value,
                        FolderOf(branches[0].File, when.Count)
                    )
                );
            choices.Add((value, next ?? new RouteNode()));
        }

        if (_choices > MostChoices)
            Problems.Add(
                Diagnostics.Problems.Limit(
                    _placeOf(branches[0].File),
                    "The [param] folders are past the limit of 100,000 choices. Split them."
                )
            );
        return new RouteNode(null, parameter, choices);
    }

    private static string FolderOf(PromptPath file, int parameter) =>
        string.Join(
            "/",
            file.Folders.Take(
                1
                    + file.Folders.Select((folder, index) => (folder, index))
                        .Where(one => PromptPath.ParameterOf(one.folder) is not null)
                        .ElementAt(parameter)
                        .index
            )
        );

    private sealed record Branch(
        PromptPath File,
        List<string> Folders,
        List<(RouteParameter Parameter, string Value)> When,
        bool IsDefaultFile
    )
    {
        public string Id => string.Join("/", Folders.Append(File.Stem));
    }
}
