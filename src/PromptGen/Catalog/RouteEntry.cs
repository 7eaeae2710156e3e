using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.Catalog;

/// <summary>The entry of a route, which lets the route values choose a branch.</summary>
internal sealed class RouteEntry : PromptEntry
{
    private readonly RouteChooser _chooser;
    private readonly Dictionary<string, FileEntry> _branches;
    private readonly string[] _valueNames;
    private readonly string[] _allNames;
    private Described? _described;

    /// <param name="descriptor">The route's choices, as the compiler wrote them.</param>
    /// <param name="findBranch">Gives a branch by its id.</param>
    public RouteEntry(string descriptor, Func<string, FileEntry> findBranch)
    {
        _chooser = new RouteChooser(descriptor);
        Files = Array.ConvertAll(_chooser.Route.Branches, id => findBranch(id));
        _branches = Files.ToDictionary(file => file.Info.Id);
        _valueNames = [.. RouteValues.Select(value => value.Name)];
        _allNames = [.. _valueNames.Union(Files.SelectMany(file => file.Names))];
    }

    // An override can change a branch at any time.
    public override PromptInfo Info
    {
        get
        {
            var branches = Files.Select(file => file.Info).ToArray();
            var known = _described;
            if (known is null || !known.Branches.SequenceEqual(branches))
                _described = known = new Described(branches, RouteInfo.Of(Id, RouteValues, branches));
            return known.Info;
        }
    }

    internal override string UrlPath => _chooser.Route.Path;

    internal override IReadOnlyList<RouteValue> RouteValues => _chooser.Route.Values;

    internal override IReadOnlyList<FileEntry> Files { get; }

    private string Id => _chooser.Route.Id;

    internal override Prompt Fill(GivenInputs given)
    {
        var values = given.Take(_valueNames);
        var (id, folders) = _chooser.Choose(name => TextOf(name, values[Array.IndexOf(_valueNames, name)]));
        var branch = _branches[id];
        foreach (var (name, value) in _valueNames.Zip(values, (name, value) => (name, value)))
            Offer(given, branch, name, folders.FindLast(chosen => chosen.Name == name).Folder, value);

        given.Tolerated = _allNames;
        return branch.Fill(given);
    }

    // A text input of the parameter's name gets the folder's own spelling.
    private static void Offer(GivenInputs given, FileEntry branch, string name, string? folder, JsonElement? value)
    {
        var isMeant = LooseName.MemberLike(name);
        var takesText = branch.Inputs.Any(input => isMeant(input.Key) && input.Schema.Kind == SchemaKind.Text);
        if (takesText && folder is not null)
            given.Add(name, folder);
        else if (value is { } json)
            given.Add(name, json);
    }

    private string? TextOf(string name, JsonElement? value) =>
        value?.ValueKind switch
        {
            null => null,
            JsonValueKind.String => value.Value.Text(),
            JsonValueKind.Object or JsonValueKind.Array => throw new PromptInputException(
                Id,
                name,
                "type",
                $"the route value '{name}' must be a text."
            ),
            _ => value.Value.GetRawText(),
        };

    private sealed record Described(PromptInfo[] Branches, PromptInfo Info);
}
