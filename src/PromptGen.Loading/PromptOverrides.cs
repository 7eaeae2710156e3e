using Microsoft.Extensions.Logging;
using PromptGen.Compiler.Diagnostics;
using PromptGen.CompilerServices;
using PromptGen.Loading.Files;
using PromptGen.Loading.Overriding;
using PromptGen.Requests;

namespace PromptGen.Loading;

/// <summary>
/// Files that change compiled prompts without a release. A file at a prompt's path replaces it; <c>name-pre.md</c> and
/// <c>name-post.md</c> add text before and after it. Set it as <see cref="PromptOptions.Source"/>.
/// </summary>
public sealed class PromptOverrides : PromptSource, IDisposable
{
    private readonly string[] _roots;
    private readonly bool _watch;
    private readonly object _gate = new();
    private OverrideLog? _log;
    private Type? _library;
    private Dictionary<string, PromptDefinition> _prompts = [];
    private FolderWatcher? _watcher;
    private bool _isDisposed;
    private List<string> _lastErrors = [];
    private List<Problem> _warnings = [];
    private volatile Dictionary<PromptDefinition, PromptOverride> _current = [];

    private PromptOverrides(IEnumerable<string> roots, bool watch, ILogger? logger)
    {
        _roots = [.. roots.Select(root => Path.GetFullPath(root))];
        _watch = watch;
        _log = logger is null ? null : new OverrideLog(logger);
    }

    /// <summary>Takes overrides from a folder. They are checked when a library is made with them, and a bad one throws <see cref="PromptLoadException"/> there.</summary>
    /// <param name="path">A folder laid out as the prompt root is.</param>
    /// <param name="watch">Whether to reload when files change. After a bad change, the last good version stays.</param>
    /// <param name="logger">Told of each reload, of each error in one, and of warnings.</param>
    public static PromptOverrides FromDirectory(string path, bool watch = false, ILogger? logger = null) =>
        new([path], watch, logger);

    /// <summary>Takes overrides from several folders. The last replacement of a prompt wins; added texts all apply, in order.</summary>
    /// <param name="paths">Folders laid out as the prompt root is.</param>
    /// <param name="watch">Whether to reload when files change. After a bad change, the last good version stays.</param>
    /// <param name="logger">Told of each reload, of each error in one, and of warnings.</param>
    public static PromptOverrides FromDirectories(
        IEnumerable<string> paths,
        bool watch = false,
        ILogger? logger = null
    ) => new(paths, watch, logger);

    /// <summary>Stops watching. The overrides that are loaded stay in use.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _watcher?.Dispose();
        }
    }

    internal override void Attach(Type library, Func<PromptDefinition[]> prompts)
    {
        lock (_gate)
        {
            if (_library == library)
                return;
            if (_library is not null)
                throw new InvalidOperationException(
                    $"These overrides already serve {_library.FullName}. Give {library.FullName} overrides of its own, from a folder of its own."
                );

            _prompts = prompts().ToDictionary(prompt => prompt.Info.Id);
            var watcher = _watch && !_isDisposed ? new FolderWatcher(_roots, Reload) : null;
            try
            {
                var reader = new OverrideReader(_prompts);
                reader.Read(_roots);
                _current =
                    reader.Errors.Count == 0 ? reader.Overrides : throw new PromptLoadException(null, reader.Errors);
                _warnings = reader.Warnings;
            }
            catch
            {
                watcher?.Dispose();
                throw;
            }

            (_library, _watcher) = (library, watcher);
            _log?.Doubted(_warnings);
        }
    }

    internal override PromptOverride? Find(PromptDefinition prompt) => _current.GetValueOrDefault(prompt);

    /// <summary>Gives overrides without a logger one that did not exist when they were first read.</summary>
    internal void OfferLogger(ILogger logger)
    {
        lock (_gate)
        {
            if (_log is not null)
                return;
            _log = new OverrideLog(logger);
            _log.Doubted(_warnings);
        }
    }

    private void Reload()
    {
        lock (_gate)
        {
            if (_watcher is not { } watcher)
                return;

            var reader = new OverrideReader(_prompts);
            try
            {
                reader.Read(_roots);
            }
            catch (Exception fault)
            {
                // No caller waits on a reload, so the log is the only place for this.
                watcher.Retry();
                if (IsNews([fault.Message], watcher))
                    _log?.Rejected([fault.Message]);
                _lastErrors = [fault.Message];
                return;
            }

            // Files that changed while they were read may be of two versions.
            if (watcher.IsStill())
                Take(reader, watcher);
        }
    }

    private void Take(OverrideReader reader, FolderWatcher watcher)
    {
        foreach (var (prompt, lastGood) in _current.Where(kept => reader.Failed.Contains(kept.Key)))
            reader.Overrides[prompt] = lastGood;

        // One reference changes, so a render sees all of the old version or all of the new.
        _current = reader.Overrides;
        _warnings = reader.Warnings;
        if (reader.HasFailedReads)
            watcher.Retry();

        var errors = reader.Errors.ConvertAll(error => error.ToString());
        if (IsNews(errors, watcher))
        {
            _log?.Rejected(errors);
            _log?.Doubted(_warnings);
            _log?.Reloaded(reader.Overrides.Count);
        }

        _lastErrors = errors;
    }

    // A file that stays unreadable is tried again and again, and is worth one message.
    private bool IsNews(List<string> errors, FolderWatcher watcher) =>
        !watcher.IsRetrying || !errors.SequenceEqual(_lastErrors);
}
