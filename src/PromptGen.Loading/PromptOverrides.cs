using Microsoft.Extensions.Logging;
using PromptGen.CompilerServices;
using PromptGen.Loading.Files;
using PromptGen.Loading.Overriding;
using PromptGen.Requests;

namespace PromptGen.Loading;

/// <summary>
/// Files that change compiled prompts without a release. A file at a prompt's path replaces it; <c>name-pre.md</c> and
/// <c>name-post.md</c> add text before and after it. Set it as <see cref="PromptOptions.Source"/>.
/// </summary>
public sealed partial class PromptOverrides : PromptSource, IDisposable
{
    private readonly string[] _roots;
    private readonly bool _watch;
    private readonly object _gate = new();
    private Type? _library;
    private Dictionary<string, PromptDefinition> _prompts = [];
    private FolderWatcher? _watcher;
    private bool _isDisposed;
    private volatile Dictionary<PromptDefinition, PromptOverride> _current = [];

    private PromptOverrides(IEnumerable<string> roots, bool watch, ILogger? logger)
    {
        _roots = [.. roots.Select(root => Path.GetFullPath(root))];
        _watch = watch;
        Logger = logger;
    }

    internal ILogger? Logger { get; set; }

    /// <summary>Takes overrides from a folder. They are checked when a library is made with them, and a bad one throws <see cref="PromptLoadException"/> there.</summary>
    /// <param name="path">A folder laid out as the prompt root is.</param>
    /// <param name="watch">Whether to reload when files change. After a bad change, the last good version stays.</param>
    /// <param name="logger">Told of each reload, and of each error in one.</param>
    public static PromptOverrides FromDirectory(string path, bool watch = false, ILogger? logger = null) =>
        new([path], watch, logger);

    /// <summary>Takes overrides from several folders. The last replacement of a prompt wins; added texts all apply, in order.</summary>
    /// <param name="paths">Folders laid out as the prompt root is.</param>
    /// <param name="watch">Whether to reload when files change. After a bad change, the last good version stays.</param>
    /// <param name="logger">Told of each reload, and of each error in one.</param>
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
            }
            catch
            {
                watcher?.Dispose();
                throw;
            }

            (_library, _watcher) = (library, watcher);
        }
    }

    internal override PromptOverride? Find(PromptDefinition prompt) => _current.GetValueOrDefault(prompt);

    [LoggerMessage(1, LogLevel.Information, "Prompt overrides were reloaded; {Count} prompts are overridden.")]
    private static partial void LogReloaded(ILogger logger, int count);

    [LoggerMessage(2, LogLevel.Error, "A prompt override was not loaded, and the last good version stays: {Problem}")]
    private static partial void LogRejected(ILogger logger, string problem);

    private void Reload()
    {
        lock (_gate)
        {
            var logger = Logger ?? Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;
            var reader = new OverrideReader(_prompts);
            try
            {
                reader.Read(_roots);
            }
            catch (Exception fault)
            {
                // No caller waits on a reload, and an exception here would silently end the watching.
                LogRejected(logger, fault.Message);
                return;
            }

            // Files that changed while they were read may be of two versions.
            if (_watcher?.IsStill() != true)
                return;

            foreach (var (prompt, lastGood) in _current.Where(kept => reader.Failed.Contains(kept.Key)))
                reader.Overrides[prompt] = lastGood;

            // One reference changes, so a render sees all of the old version or all of the new.
            _current = reader.Overrides;
            reader.Errors.ForEach(error => LogRejected(logger, error.ToString()));
            LogReloaded(logger, reader.Overrides.Count);
        }
    }
}
