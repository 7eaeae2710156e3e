using System.Text.Json;
using PromptGen.CompilerServices;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Catalog;

/// <summary>The entry of a route, which lets the route values choose a branch.</summary>
internal sealed class RouteEntry : PromptEntry
{
    private const string Default = "default";

    private readonly JsonElement _route;
    private readonly Dictionary<string, FileEntry> _branches;
    private readonly string[] _valueNames;
    private readonly string[] _allNames;
    private Described? _described;

    /// <param name="descriptor">The route's choices, as the compiler wrote them.</param>
    /// <param name="findBranch">Gives a branch by its id.</param>
    public RouteEntry(string descriptor, Func<string, FileEntry> findBranch)
    {
        _route = JsonElement.Parse(descriptor, new JsonDocumentOptions { MaxDepth = 512 });
        Files = [.. _route.ItemsOf("branches").Select(id => findBranch(id.Text()))];
        _branches = Files.ToDictionary(file => file.Info.Id);
        RouteValues =
        [
            .. _route
                .ItemsOf("parameters")
                .Select(one => new RouteValue(
                    one.TextOf("name")!,
                    [.. one.ItemsOf("values").Select(value => value.Text())],
                    one.FlagOf("required")
                )),
        ];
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

    internal override string UrlPath => _route.TextOf("path")!;

    internal override IReadOnlyList<RouteValue> RouteValues { get; }

    internal override IReadOnlyList<FileEntry> Files { get; }

    private string Id => _route.TextOf("id")!;

    internal override Prompt Fill(GivenInputs given)
    {
        var values = given.Take(_valueNames);
        var folders = new string?[values.Length];
        var node = _route.GetProperty("root");
        while (node.TextOf("parameter") is { } name)
        {
            var index = Array.IndexOf(_valueNames, name);
            var choice = Choose(node, name, values[index]);
            folders[index] = choice.TextOf("value");
            node = choice.GetProperty("next");
        }

        var branch = _branches[node.Text()];
        for (var i = 0; i < values.Length; i++)
            Offer(given, branch, _valueNames[i], folders[i], values[i]);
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

    private JsonElement Choose(JsonElement node, string name, JsonElement? value)
    {
        var text = value?.ValueKind switch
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
        var choices = node.ItemsOf("choices").ToList();
        var named = choices.FindIndex(one => PromptRoutes.Matches(text, one.TextOf("value")!, one.TextOf("name")!));
        var index = named >= 0 ? named : choices.FindIndex(one => one.TextOf("value") == Default);
        if (index >= 0 && choices[index].Find("next") is not null)
            return choices[index];

        var served = string.Join(
            ", ",
            choices.Where(one => one.Find("next") is not null).Select(one => one.TextOf("value"))
        );
        throw text is null ? PromptRoutes.NoValue(Id, name, served) : PromptRoutes.NotFound(Id, name, text, served);
    }

    private sealed record Described(PromptInfo[] Branches, PromptInfo Info);
}
