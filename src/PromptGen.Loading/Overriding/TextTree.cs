using System.Collections.Concurrent;
using System.Globalization;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.CompilerServices;
using PromptGen.Loading.Files;

namespace PromptGen.Loading.Overriding;

/// <summary>Lays keyed texts out as a folder of overrides, and accounts for every key that finds no use there.</summary>
internal sealed class TextTree
{
    private readonly IReadOnlyDictionary<string, PromptDefinition> _prompts;
    private readonly KeyNames _names;
    private readonly Dictionary<string, KeyedText> _files = [];
    private readonly Dictionary<string, KeyedText> _byId = [];
    private readonly ConcurrentDictionary<string, bool> _read = [];
    private readonly List<string> _withoutValue = [];

    public TextTree(IEnumerable<KeyedText> texts, IReadOnlyDictionary<string, PromptDefinition> prompts)
    {
        (_prompts, _names) = (prompts, new KeyNames(prompts));
        var whole = RefuseArrays(texts);
        _withoutValue.AddRange(whole.Where(HasNoValue).Select(NoValue));
        var byIsShared = whole.Where(text => !HasNoValue(text)).ToLookup(text => KeyNames.IsShared(text.Path));
        foreach (var text in byIsShared[false])
            AddPrompt(text);

        var usualEnding = UsualEnding();
        foreach (var text in byIsShared[true])
            AddShared(text, usualEnding);

        Folder = PromptFolder.OfNamed(_files.Keys, Read);
        foreach (var path in _files.Keys.Select(path => new PromptPath(path)))
        {
            if (path.Role == FileRole.Prompt && Folder.WhyIgnored(path.Id) is { } why)
                Reject(_files[path.Path], $"{why} For plain text, end the key in '.md'.", TargetsOf(path.Path));
        }
    }

    public PromptFolder Folder { get; }

    public List<Problem> Errors { get; } = [];

    public HashSet<PromptDefinition> Failed { get; } = [];

    /// <summary>The keys that change nothing. Ask once the folder has been compiled.</summary>
    public IEnumerable<string> Unused =>
        _withoutValue.Concat(
            _files
                .Where(file => KeyNames.IsShared(file.Key) && !_read.ContainsKey(file.Key))
                .Select(file =>
                    $"'{file.Value.Label}' is used by no override, and it does not change compiled prompts."
                )
        );

    private static bool HasNoValue(KeyedText text) => text.Text is null || text is { Key: "", Text: "" };

    private static string NoValue(KeyedText text) =>
        $"'{text.Label}' is missing or has no value, so it overrides nothing.";

    private static bool EndsInIndex(KeyedText text) =>
        text.Key.LastIndexOf(':') is > 0 and var colon
        && int.TryParse(text.Key.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out _);

    private static string Parent(string key) => key[..key.LastIndexOf(':')];

    private SourceFile Read(string path, string? syntax)
    {
        _read[path] = true;
        return new SourceFile(path, _files[path].Label, _files[path].Text!) { Syntax = syntax };
    }

    // Configuration gives a JSON array as keys that end in 0, 1, 2 and so on, and merges the arrays of its providers by those.
    private List<KeyedText> RefuseArrays(IEnumerable<KeyedText> texts)
    {
        var byIsItem = texts.ToLookup(text => EndsInIndex(text) && _names.MeaningsOf(text.Path).Count == 0);
        foreach (var items in byIsItem[true].GroupBy(item => Parent(item.Key)))
        {
            var array = new KeyedText(items.Key, Parent(items.First().Label), Text: null);
            Reject(
                array,
                "This is a list, and configuration would mix its lines with those of another provider's. Write one text, with \\n between its lines.",
                TargetsOf(array.Path)
            );
        }

        return [.. byIsItem[false]];
    }

    private void AddPrompt(KeyedText text)
    {
        var meanings = _names.MeaningsOf(text.Path);
        if (meanings is [var only])
            Add(only.Path, text);
        else if (meanings.Count == 0)
            Errors.Add(new Problem(Rule.IncludeNotFound, StartOf(text), NoSuchPrompt(text)));
        else
            Reject(
                text,
                $"This key may mean {string.Join(" or ", meanings.Select(meaning => $"'{meaning.Path}'"))}. Spell it as one of them.",
                TargetsOf(text.Path)
            );
    }

    private string NoSuchPrompt(KeyedText text)
    {
        if (text.Key.Length == 0)
            return "This is the section of overrides, so it cannot hold a text itself. Put the text under a prompt's path within it.";

        var meant = Spelling.Closest(new PromptPath(text.Path.ToLowerInvariant()).Id, _prompts.Keys);
        var advice = meant is null
            ? "Give it the path of a compiled prompt, or start its name with '_' if it is only for including."
            : $"Did you mean '{meant}'?";
        return $"There is no compiled prompt '{text.Path}' for this key to override. {advice}";
    }

    private void AddShared(KeyedText text, string? usualEnding)
    {
        var path = _names.SharedPath(text.Path, usualEnding);
        if (path is null)
            Reject(text, "The overrides are in several formats, so this key needs an extension, such as '.md'.", []);
        else if (new PromptPath(path).Role == FileRole.None)
            Reject(text, $"'{path}' is a hidden file or a test file, which no override can use.", []);
        else
            Add(path, text);
    }

    /// <summary>The extension that a partial takes from the overrides that may include it. Null if they differ.</summary>
    private string? UsualEnding() =>
        _files
            .Keys.Select(path => new PromptPath(path).Extension.Replace(".txt", KeyNames.NativeEnding))
            .Distinct()
            .ToList() switch
        {
            [] => KeyNames.NativeEnding,
            [var only] => only,
            _ => null,
        };

    private void Add(string path, KeyedText text)
    {
        var id = new PromptPath(path).Id;
        if (_byId.TryAdd(id, text))
            _files[path] = text;
        else
            Reject(
                text,
                $"'{_byId[id].Label}' and '{text.Label}' both give a text for '{id}'. Keep one.",
                TargetsOf(path)
            );
    }

    // Any override may depend on a partial or on settings.
    private IEnumerable<PromptDefinition> TargetsOf(string key) =>
        KeyNames.IsShared(key) ? _prompts.Values : _names.MeaningsOf(key).Select(meaning => meaning.Target);

    private void Reject(KeyedText text, string message, IEnumerable<PromptDefinition> targets)
    {
        Errors.Add(Problems.Syntax(StartOf(text), message));
        Failed.UnionWith(targets);
    }

    private static Span StartOf(KeyedText text) => new SourceFile(text.Path, text.Label, "").Start;
}
