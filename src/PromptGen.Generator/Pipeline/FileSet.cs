using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;

namespace PromptGen.Generator.Pipeline;

/// <summary>The project's prompt files, with all their roots merged into one tree.</summary>
internal sealed class FileSet : IPromptFiles
{
    private readonly Dictionary<string, SourceFile> _settings = [];
    private readonly Dictionary<string, ParsedPrompt> _prompts = [];

    public FileSet(IEnumerable<SourceFile> settings)
    {
        foreach (var file in settings)
            _settings[file.Path] = file;
        IncludeNames = new IncludeNames(_prompts.Keys);
    }

    public IEnumerable<string> Paths => _prompts.Keys;

    public IncludeNames IncludeNames { get; }

    public Sequence<Problem> Problems { get; private set; } = new([]);

    public FileSet With(IEnumerable<ParsedPrompt> prompts)
    {
        var set = new FileSet(_settings.Values);
        var problems = new List<Problem>();
        foreach (var prompt in prompts)
        {
            if (!set._prompts.TryGetValue(prompt.File.Path, out var first))
                set._prompts[prompt.File.Path] = prompt;
            else if (!IsSameFile(first.File, prompt.File))
                problems.Add(Clash(first, prompt));
        }

        set.Problems = new(problems);
        return set;
    }

    public SourceFile? ConfigOf(SourceFile file) =>
        new PromptPath(file.Path).Companion is { } companion ? FindSettings(companion) : null;

    /// <summary>Null for a file whose path another has taken, as when one file is registered twice.</summary>
    public PromptUnit? UnitOf(ParsedPrompt prompt) =>
        FindPrompt(prompt.File.Path) == prompt ? new PromptUnit(prompt, this) : null;

    public ParsedPrompt? FindPrompt(string path) => _prompts.TryGetValue(path, out var prompt) ? prompt : null;

    // A build reads what its project lists, wherever that lies.
    public OutsideLink? FindOutsideLink(string path) => null;

    public SourceFile? FindSettings(string path) => _settings.TryGetValue(path, out var file) ? file : null;

    private static Problem Clash(ParsedPrompt first, ParsedPrompt second)
    {
        var (path, loser) = (second.Document.Path, second.File.FullPath);
        var clash = Compiler.Diagnostics.Problems.NameClash(
            second.File.Start,
            $"'{first.File.FullPath}'",
            $"'{loser}'",
            path.ClassName
        );
        return path.IsOptional ? clash.Softened(loser) : clash;
    }

    // Where the file system ignores case, "prompts" and "Prompts" are one folder.
    private static bool IsSameFile(SourceFile one, SourceFile other) =>
        one.Saved == other.Saved
        && Manifest
            .Normalize(one.FullPath)
            .Equals(Manifest.Normalize(other.FullPath), StringComparison.OrdinalIgnoreCase);
}
