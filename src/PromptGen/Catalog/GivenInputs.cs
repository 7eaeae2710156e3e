using System.Runtime.InteropServices;
using System.Text.Json;
using PromptGen.Calls;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Catalog;

/// <summary>The members of a caller's JSON object that nothing has taken yet, and the faults found so far.</summary>
internal sealed class GivenInputs
{
    private const string Whole = "inputs";
    private const int MostFaults = 50;

    private readonly string _promptId;
    private readonly List<InputFault> _faults = [];
    private List<(string Name, JsonElement Value)> _members = [];

    public GivenInputs(string promptId, JsonElement inputs, Caller caller)
    {
        _promptId = promptId;
        Caller = caller;
        if (inputs.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
            return;
        if (inputs.ValueKind != JsonValueKind.Object)
            throw Refusal("the inputs must be a JSON object, with a member for each input.");
        var hasEscapes = JsonMarshal.GetRawUtf8Value(inputs).IndexOf("\\u"u8) >= 0;
        if (hasEscapes && HasBrokenName(inputs))
            throw Refusal("the name of a member is not valid Unicode.");

        _members.AddRange(inputs.EnumerateObject().Select(member => (member.Name, member.Value)));
    }

    public Caller Caller { get; }

    public bool HasFaults => _faults.Count > 0;

    /// <summary>Names that another branch of a route takes, and that are no fault where the chosen one does not.</summary>
    public IReadOnlyList<string> Tolerated { get; set; } = [];

    public void Add(string name, JsonElement value) => _members.Add((name, value));

    public void Add(string name, string text) => Add(name, JsonElement.Parse(JsonPrinter.Print(text, indent: 0)));

    /// <summary>Removes the member for each name, in any spelling that the loader takes. Null counts as absent.</summary>
    public JsonElement?[] Take(string[] names)
    {
        var taken = new JsonElement?[names.Length];
        var rest = new List<(string, JsonElement)>();
        foreach (var (name, value) in _members)
        {
            var index = IndexOf(name, names);
            if (index < 0)
                rest.Add((name, value));
            else if (taken[index] is { } earlier && !JsonValues.AreEqual(earlier, value))
                Fail(
                    names[index],
                    names[index],
                    "type",
                    $"input '{names[index]}' is given twice, with different values."
                );
            else
                taken[index] = value;
        }

        _members = rest;
        return Array.ConvertAll(taken, value => value?.ValueKind == JsonValueKind.Null ? null : value);
    }

    /// <summary>Removes all members, as one object.</summary>
    /// <param name="fields">The names that the object can have, or null if it can have any.</param>
    public JsonElement TakeRest(string[]? fields)
    {
        var json = new JsonBuilder(0);
        json.Open('{');
        foreach (var (name, value) in _members)
        {
            if (fields is not null && IndexOf(name, fields) < 0 && IsTolerated(name))
                continue;

            json.StartMember(name);
            json.WriteLiteral(value.GetRawText());
        }

        json.Close('}');
        _members = [];
        return JsonElement.Parse(json.ToString(), new JsonDocumentOptions { MaxDepth = 512 });
    }

    public void RefuseRest(IReadOnlyList<string> known)
    {
        if (_members.Count == 0)
            return;

        var advice = known.Count == 0 ? "The prompt takes none." : $"The inputs are: {string.Join(", ", known)}.";
        foreach (var (name, _) in _members.Where(member => !IsTolerated(member.Name)))
            Fail(name, name, "member", $"there is no input '{name}'. {advice}");
    }

    public void Fail(string input, string path, string rule, string problem)
    {
        if (_faults.Count < MostFaults)
            _faults.Add(new InputFault(input, path, rule, problem));
    }

    public void Fail(PromptInputException fault) => _faults.AddRange(fault.Faults);

    public PromptInputException AllFaults() => new(_promptId, [.. _faults.Distinct()]);

    private static int IndexOf(string name, string[] names) =>
        Array.IndexOf(names, name) is >= 0 and var exact ? exact : Array.FindIndex(names, LooseName.MemberLike(name));

    private static bool HasBrokenName(JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.Object => value
                    .EnumerateObject()
                    .Any(member => member.Name is null || HasBrokenName(member.Value)),
                JsonValueKind.Array => value.EnumerateArray().Any(HasBrokenName),
                _ => false,
            };
        }
        catch (InvalidOperationException)
        {
            // Reading a name that holds half a character throws.
            return true;
        }
    }

    private bool IsTolerated(string name) => Tolerated.Any(LooseName.MemberLike(name).Invoke);

    private PromptInputException Refusal(string problem) => new(_promptId, Whole, "type", problem);
}
