using PromptGen.Compiler.Formats;
using PromptGen.CompilerServices;

namespace PromptGen.Loading.Overriding;

/// <summary>A file that a key may stand for, and the prompt that it changes.</summary>
internal sealed record KeyMeaning(string Path, PromptDefinition Target);

/// <summary>Finds the files that keys stand for. Configuration ignores case, and a variable's name holds little punctuation.</summary>
internal sealed class KeyNames
{
    public const string NativeEnding = ".md";

    private readonly ILookup<string, Name> _byLetters;
    private readonly ILookup<string, string> _folders;

    public KeyNames(IReadOnlyDictionary<string, PromptDefinition> prompts)
    {
        string[] places = ["", OverrideReader.Before, OverrideReader.After];
        _byLetters = prompts
            .SelectMany(prompt =>
                places
                    .Where(place => place.Length == 0 || !prompts.ContainsKey(prompt.Key + place))
                    .Select(place => new Name(prompt.Key + place, prompt.Value))
            )
            .ToLookup(name => Letters(name.Id));
        _folders = prompts.Keys.SelectMany(id => Files.Links.StepsOf(id).SkipLast(1)).Distinct().ToLookup(Letters);
    }

    /// <summary>Whether a key is for a partial or for settings.</summary>
    public static bool IsShared(string key) =>
        key.Split('/')[^1].StartsWith('_') || new PromptPath(key).Role == FileRole.Settings;

    /// <summary>Every prompt file that a key may stand for. A key that spells one exactly stands for no other.</summary>
    public List<KeyMeaning> MeaningsOf(string key)
    {
        var readings = Endings(key)
            .Prepend((Stem: key, Ending: null))
            .SelectMany(reading =>
                _byLetters[Letters(reading.Stem)]
                    .Select(name =>
                        (
                            IsExact: name.Id == reading.Stem,
                            Meaning: new KeyMeaning(name.Id + (reading.Ending ?? EndingOf(name.Target)), name.Target)
                        )
                    )
            )
            .ToList();
        var exact = readings.FindAll(reading => reading.IsExact);
        return [.. (exact.Count > 0 ? exact.Take(1) : readings).Select(reading => reading.Meaning)];
    }

    /// <summary>The path of a partial or of settings. Null if it needs an ending and there is none to give it.</summary>
    public string? SharedPath(string key, string? usualEnding)
    {
        var segments = key.Split('/');
        var folder = string.Concat(segments[..^1].Select((_, index) => FolderName(segments[..(index + 1)]) + "/"));
        var file = LowerIfAllCapitals(segments[^1]);
        if (file.ToLowerInvariant() is "_defaults" or "_defaults_yaml")
            return folder + PromptPath.DefaultsNames[0];
        if (new PromptPath(file).Role == FileRole.Settings)
            return folder + file.ToLowerInvariant();

        var (stem, ending) = Endings(file).FirstOrDefault((file, usualEnding));
        return ending is null ? null : folder + stem + ending;
    }

    private static string EndingOf(PromptDefinition prompt) => prompt.Descriptor.FileEnding ?? NativeEnding;

    private static IEnumerable<(string Stem, string? Ending)> Endings(string key) =>
        from ending in KnownFormats
            .All.Where(format => format.FileName is not null)
            .Select(format => "/" + format.FileName)
            .Concat(KnownFormats.Extensions)
        where
            key.Length > ending.Length
            && (
                key.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
                || key.EndsWith(ending.Replace('.', '_'), StringComparison.OrdinalIgnoreCase)
            )
        select (key[..^ending.Length], (string?)ending);

    private static string Letters(string path) =>
        string.Concat(path.Where(c => c is not ('-' or '_' or '.' or ' ' or '[' or ']'))).ToUpperInvariant();

    private static string LowerIfAllCapitals(string name) => name.Any(char.IsLower) ? name : name.ToLowerInvariant();

    private string FolderName(string[] segments) =>
        _folders[Letters(string.Join('/', segments))].ToList() is [var known]
            ? known.Split('/')[^1]
            : LowerIfAllCapitals(segments[^1]);

    private sealed record Name(string Id, PromptDefinition Target);
}
