using System.Collections.Concurrent;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Binding;

/// <summary>Files that are read and parsed when first asked for, each once.</summary>
/// <param name="paths">The paths from the prompt root.</param>
/// <param name="read">Reads one of them.</param>
/// <param name="exists">Finds files that are not listed, where listing them all would cost too much.</param>
internal sealed class PromptFiles(
    IEnumerable<string> paths,
    Func<string, SourceFile> read,
    Func<string, bool>? exists = null
) : IPromptFiles
{
    private readonly Dictionary<string, PromptPath> _paths = paths
        .Distinct()
        .Select(path => new PromptPath(path))
        .Where(path => path.Role != FileRole.None)
        .ToDictionary(path => path.Path);
    private readonly ConcurrentDictionary<string, Lazy<SourceFile>> _sources = new();
    private readonly ConcurrentDictionary<string, Lazy<ParsedPrompt>> _parsed = new();

    public IEnumerable<string> Paths => _paths.Keys;

    /// <summary>The paths in one role, sorted.</summary>
    public IEnumerable<PromptPath> InRole(FileRole role) =>
        _paths.Values.Where(path => path.Role == role).OrderBy(path => path.Path, StringComparer.Ordinal);

    public ParsedPrompt? FindPrompt(string path) =>
        Known(path) is { Role: FileRole.Prompt or FileRole.Partial } known
            ? _parsed
                .GetOrAdd(path, _ =>
                    new(() =>
                        ParsedPrompt.Parse(
                            Read(path),
                            known.Companion is { } companion ? FindSettings(companion) : null
                        )
                    )
                )
                .Value
            : null;

    public SourceFile? FindSettings(string path) => Known(path) is not null ? Read(path) : null;

    private PromptPath? Known(string path) =>
        _paths.TryGetValue(path, out var known) ? known
        : exists?.Invoke(path) == true ? new PromptPath(path)
        : null;

    private SourceFile Read(string path) => _sources.GetOrAdd(path, _ => new(() => read(path))).Value;
}
