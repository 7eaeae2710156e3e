using System.Collections.Concurrent;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Units;

/// <summary>Files that are read and parsed when first asked for, each once.</summary>
/// <param name="paths">The paths from the prompt root.</param>
/// <param name="read">Reads one of them.</param>
/// <param name="exists">Finds files that are not listed, where listing them all would cost too much.</param>
/// <param name="findOutsideLink">Finds the link, if there is one, that takes a path out of the root.</param>
internal sealed class PromptFiles(
    IEnumerable<string> paths,
    Func<string, SourceFile> read,
    Func<string, bool>? exists = null,
    Func<string, OutsideLink?>? findOutsideLink = null
) : IPromptFiles
{
    private readonly Dictionary<string, PromptPath> _paths = paths
        .Distinct()
        .Select(path => new PromptPath(path))
        .Where(path => path.Role != FileRole.None)
        .ToDictionary(path => path.Path);
    private readonly ConcurrentDictionary<string, Lazy<SourceFile>> _sources = new();
    private readonly ConcurrentDictionary<string, Lazy<ParsedPrompt?>> _parsed = new();
    private readonly ConcurrentDictionary<string, bool> _failed = new();
    private IncludeNames? _includeNames;

    public IEnumerable<string> Paths => _paths.Keys;

    public IncludeNames IncludeNames => LazyInitializer.EnsureInitialized(ref _includeNames, () => new(Paths))!;

    /// <summary>Whether some file could not be read, for a cause that may pass.</summary>
    public bool HasFailedReads => !_failed.IsEmpty;

    /// <summary>The paths in one role, sorted.</summary>
    public IEnumerable<PromptPath> InRole(FileRole role) =>
        _paths.Values.Where(path => path.Role == role).OrderBy(path => path.Path, StringComparer.Ordinal);

    public ParsedPrompt? FindPrompt(string path) =>
        Known(path) is { Role: FileRole.Prompt or FileRole.Partial } known
            ? _parsed.GetOrAdd(path, _ => new(() => Parse(known))).Value
            : null;

    public SourceFile? FindSettings(string path) => Known(path) is not null ? Read(path) : null;

    public OutsideLink? FindOutsideLink(string path) => findOutsideLink?.Invoke(path);

    /// <summary>Lets the files that could not be read be tried again.</summary>
    public void ForgetFailedReads()
    {
        foreach (var path in _failed.Keys)
        {
            _failed.TryRemove(path, out _);
            _sources.TryRemove(path, out _);
            _parsed.TryRemove(path, out _);
        }
    }

    /// <inheritdoc cref="FileFormat.WhyNoPrompt"/>
    public string? WhyNoPrompt(PromptPath path) => path.Format?.WhyNoPrompt(Read(path.Path));

    private ParsedPrompt? Parse(PromptPath path)
    {
        if (WhyNoPrompt(path) is not null)
            return null;

        var file = Read(path.Path);
        var settings = path.Companion is { } companion ? FindSettings(companion) : null;
        if (settings?.Fault == FileFault.Unreadable)
            _failed[path.Path] = true;
        return ParsedPrompt.Parse(file, settings);
    }

    private PromptPath? Known(string path) =>
        _paths.TryGetValue(path, out var known) ? known
        : exists?.Invoke(path) == true ? new PromptPath(path)
        : null;

    private SourceFile Read(string path)
    {
        var file = _sources.GetOrAdd(path, _ => new(() => read(path))).Value;
        if (file.Fault == FileFault.Unreadable)
            _failed[path] = true;
        return file;
    }
}
