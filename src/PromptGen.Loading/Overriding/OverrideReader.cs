using System.Security.Cryptography;
using System.Text;
using PromptGen.Calls;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.CompilerServices;
using PromptGen.Guarding;
using PromptGen.Loading.Files;
using PromptGen.Loading.Rendering;

namespace PromptGen.Loading.Overriding;

/// <summary>Reads override folders once, and checks each file against the compiled prompt that it changes.</summary>
internal sealed class OverrideReader(IReadOnlyDictionary<string, PromptDefinition> prompts)
{
    public const string Before = "-pre";
    public const string After = "-post";

    public Dictionary<PromptDefinition, PromptOverride> Overrides { get; } = [];

    /// <summary>The prompts for which some file is bad.</summary>
    public HashSet<PromptDefinition> Failed { get; } = [];

    public List<Problem> Errors { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Whether some file could not be read, so that another try may do better though nothing has changed.</summary>
    public bool HasFailedReads { get; private set; }

    public void Read(IEnumerable<string> roots) => Read(roots.Select(root => PromptFolder.Open(root)));

    public void Read(IEnumerable<KeyedText> texts)
    {
        var tree = new TextTree(texts, prompts);
        Errors.AddRange(tree.Errors);
        Failed.UnionWith(tree.Failed);
        Read([tree.Folder]);
        Warnings.AddRange(tree.Unused);
    }

    // A folder may hold files for other purposes; a text was given on purpose.
    private static bool MayBeLeftOut(PromptFolder folder, PromptPath path) => path.IsOptional && !folder.HasNamedFiles;

    private static GuardedMarkup? MarkupOf(PromptDefinition target, List<(string Place, CompiledPrompt Prompt)> files)
    {
        if (target.Markup is null && !files.Exists(file => file.Prompt.IsGuarded))
            return null;

        var tags = files.SelectMany(file => file.Prompt.Markup.Tags).Union(target.Markup?.Tags ?? []);
        var (mark, length) = files
            .Where(file => file.Place == Before)
            .Select(file => file.Prompt.Markup.OpenFence)
            .FirstOrDefault(fence => fence != default);
        return new GuardedMarkup(
            [.. tags],
            new Shared.Fence(mark, length),
            isOneOfSeveral: files.Exists(file => file.Place == After)
        );
    }

    private static Problem? IdleSettings(CompiledPrompt added) =>
        added
            .Settings.Entries.Concat(added.Environments.Entries)
            .FirstOrDefault(entry => entry.KeySpan.File == added.Source.File)
            is { } setting
            ? Problems.Syntax(
                setting.KeySpan,
                $"'{setting.Key}' has no effect in added text. Only a replacement of the prompt can change its settings."
            )
            : null;

    private void Read(IEnumerable<PromptFolder> folders)
    {
        var found = new List<(PromptDefinition Target, string Place, LoadedTemplate File)>();
        foreach (var folder in folders.Select(files => new OverrideFolder(files)))
        {
            foreach (var path in folder.Files.Prompts)
            {
                var place = prompts.ContainsKey(path.Id)
                    ? ""
                    : Array.Find([Before, After], suffix => path.Id.EndsWith(suffix, StringComparison.Ordinal)) ?? "";
                if (!prompts.TryGetValue(path.Id[..^place.Length], out var target))
                    ReportStray(folder.Files, path, path.Id[..^place.Length]);
                else if (Load(folder, path, target, isBody: place.Length == 0) is { } file)
                    found.Add((target, place, file));
                else if (!MayBeLeftOut(folder.Files, path))
                    Failed.Add(target);
            }

            Warnings.AddRange(folder.Files.Outranked.Select(problem => problem.ToString()));
            HasFailedReads |= folder.HasFailedReads;
        }

        foreach (var same in found.Where(one => !Failed.Contains(one.Target)).GroupBy(one => one.Target))
        {
            List<PromptDefinition> At(string place) =>
                [.. same.Where(one => one.Place == place).Select(one => one.File.Definition)];
            var body = At("").LastOrDefault();
            var hashes = At(Before).Append(body ?? same.Key).Concat(At(After)).Select(file => file.Info.Hash).ToList();
            var hash =
                hashes.Count == 1
                    ? hashes[0]
                    : Convert
                        .ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(hashes))))
                        .ToLowerInvariant();
            Overrides[same.Key] = new LayeredOverride(
                new PromptInfo(same.Key.Info, body?.Info, hash),
                At(Before),
                body,
                At(After)
            )
            {
                Markup = MarkupOf(same.Key, [.. same.Select(one => (one.Place, one.File.Prompt))]),
                MaxTokens = same.Min(one => one.File.Prompt.Budget?.MaxTokens),
            };
        }
    }

    private void Report(PromptFolder folder, PromptPath path, Problem error)
    {
        if (MayBeLeftOut(folder, path))
            Warnings.Add(error.Softened(path.Path).ToString());
        else
            Errors.Add(error);
    }

    // Folders with such files have always loaded, and go on doing so.
    private void Doubt(PromptFolder folder, Problem doubt, List<Problem> errors)
    {
        if (folder.HasNamedFiles)
            errors.Add(doubt);
        else
            Warnings.Add($"{doubt.Place.Path}: {doubt.Message}");
    }

    private void ReportStray(PromptFolder folder, PromptPath path, string id)
    {
        var meant = Spelling.Closest(id, prompts.Keys)
            ?? prompts.Keys.FirstOrDefault(known =>
                known.Contains('[') && known.EndsWith("/" + id.Split('/')[^1], StringComparison.Ordinal)
            );
        var advice = meant is null
            ? "Give it the path of a compiled prompt, or start its name with '_' if it is only for including."
            : $"Did you mean '{meant}'?";
        Report(
            folder,
            path,
            new Problem(
                Rule.IncludeNotFound,
                folder.Parse(path).File.Start,
                $"There is no compiled prompt '{id}' for this file to override. {advice}"
            )
        );
    }

    private LoadedTemplate? Load(OverrideFolder folder, PromptPath path, PromptDefinition target, bool isBody)
    {
        var prompt = folder.Compile(path, target);
        var file = prompt.Source;
        var start = file.File.Start;
        var errors = prompt.Problems.Where(problem => problem.Rule.IsError).ToList();
        if (folder.Files.WithId(path.Id)[0] is var first && first.Path != path.Path)
            errors.Add(Problems.NameClash(start, $"'{first.Path}'", $"'{path.Path}'", path.ClassName));
        if (errors.Count == 0 && target.Format == PromptFormat.Text && prompt.Format != MessageFormat.Text)
            errors.Add(
                Problems.WrongType(
                    start,
                    "The compiled prompt is text, which callers use as a string, so its override cannot have roles or media. Remove them."
                )
            );

        // An editor empties a file before it writes it, and an empty prompt is never what is meant.
        if (errors.Count == 0 && isBody && string.IsNullOrWhiteSpace(file.Body.Text))
            errors.Add(
                Problems.Syntax(
                    start,
                    $"This override has no text. Write the prompt's text, or delete the {(folder.Files.HasNamedFiles ? "key" : "file")} to use the compiled prompt."
                )
            );

        if (!isBody && IdleSettings(prompt) is { } idle)
            Doubt(folder.Files, idle, errors);

        errors.ForEach(error => Report(folder.Files, path, error));
        Warnings.AddRange(
            prompt.Problems.Where(problem => !problem.Rule.IsError).Select(problem => problem.ToString())
        );
        return errors.Count == 0 ? new LoadedTemplate(prompt) : null;
    }
}
