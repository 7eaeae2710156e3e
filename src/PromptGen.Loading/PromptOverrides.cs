using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;
using PromptGen.Calls;
using PromptGen.CompilerServices;
using PromptGen.Loading.Files;
using PromptGen.Loading.Overriding;

namespace PromptGen.Loading;

/// <summary>
/// Files or texts that change compiled prompts without a release. A file at a prompt's path replaces it; <c>name-pre.md</c> and
/// <c>name-post.md</c> add text before and after it. Set it as <see cref="PromptOptions.Source"/>.
/// </summary>
public sealed class PromptOverrides : PromptSource, IDisposable
{
    private readonly string[] _roots;
    private readonly bool _watch;
    private readonly object _gate = new();
    private IConfiguration? _section;
    private List<KeyedText>? _texts;
    private IDisposable? _subscription;
    private OverrideLog? _log;
    private Type? _library;
    private Dictionary<string, PromptDefinition> _prompts = [];
    private FolderWatcher? _watcher;
    private bool _isDisposed;
    private List<string> _lastErrors = [];
    private List<string> _warnings = [];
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

    /// <summary>Takes overrides from configuration, and follows its reloads. After a bad change, the last good version stays.</summary>
    /// <param name="section">A section whose keys are prompts' paths, such as <c>chat:system</c> or <c>chat/system-post.md</c>.</param>
    /// <param name="logger">Told of each reload, of each error in one, and of warnings.</param>
    public static PromptOverrides FromConfiguration(IConfiguration section, ILogger? logger = null)
    {
        ArgumentNullException.ThrowIfNull(section);
        return new([], watch: false, logger) { _section = section };
    }

    /// <summary>Takes overrides from texts, which <see cref="Update"/> replaces. They are checked when a library is made with them.</summary>
    /// <param name="files">Each text by its path, such as <c>chat/system.md</c>. The extension may be left out.</param>
    /// <param name="logger">Told of each update, of each error in one, and of warnings.</param>
    public static PromptOverrides FromTexts(IReadOnlyDictionary<string, string> files, ILogger? logger = null) =>
        new([], watch: false, logger) { _texts = KeyedText.Of(files) };

    /// <summary>Replaces all the texts at once. Before a library is made with these overrides, they are only stored.</summary>
    /// <param name="files">Each text by its path. A prompt that is left out goes back to its compiled text.</param>
    /// <exception cref="PromptLoadException">Some text has errors, and nothing was changed.</exception>
    /// <exception cref="InvalidOperationException">These overrides were not made by <see cref="FromTexts"/>, or are disposed.</exception>
    public void Update(IReadOnlyDictionary<string, string> files)
    {
        var texts = KeyedText.Of(files);
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (_section is not null || _texts is null)
                throw new InvalidOperationException(
                    "Only overrides from FromTexts can be updated. These follow their folders or their configuration."
                );

            if (_library is not null)
                TakeAllOrThrow(Read(texts));
            _texts = texts;
        }
    }

    /// <summary>Stops following changes. The overrides that are loaded stay in use.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _watcher?.Dispose();
        }

        // This waits for a reload that has begun, which may itself be waiting for the lock.
        _subscription?.Dispose();
    }

    internal override void Attach(Type library, Func<PromptDefinition[]> prompts)
    {
        IDisposable? unwanted = null;
        try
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
                var subscription = _isDisposed ? null : Subscribe();
                unwanted = watcher ?? subscription;
                ReadFirst();
                (_library, _watcher, _subscription, unwanted) = (library, watcher, subscription, null);
                _log?.Doubted(_warnings);
            }
        }
        finally
        {
            unwanted?.Dispose();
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
            _log.Rejected(_lastErrors);
            _log.Doubted(_warnings);
        }
    }

    private IDisposable? Subscribe() =>
        _section is { } section ? ChangeToken.OnChange(section.GetReloadToken, ReloadConfiguration, section) : null;

    private void ReadFirst()
    {
        _texts = _section is null ? _texts : KeyedText.Of(_section);
        var reader = Read(_texts);
        _current = reader.Errors.Count == 0 ? reader.Overrides : throw new PromptLoadException(null, reader.Errors);
        _warnings = reader.Warnings;
    }

    private OverrideReader Read(List<KeyedText>? texts)
    {
        var reader = new OverrideReader(_prompts);
        if (texts is null)
            reader.Read(_roots);
        else
            reader.Read(texts);
        return reader;
    }

    private void ReloadConfiguration(IConfiguration section)
    {
        lock (_gate)
        {
            if (_isDisposed || _library is null)
                return;

            try
            {
                // The token fires for a change to any section, and often twice for one save.
                var texts = KeyedText.Of(section);
                if (_texts?.SequenceEqual(texts) == true)
                    return;
                Take(Read(texts), watcher: null);
                _texts = texts;
            }
            catch (Exception fault)
            {
                // It would otherwise reach the provider's thread, and the application's other listeners.
                (_texts, _lastErrors) = (null, [fault.Message]);
                _log?.Rejected(_lastErrors);
            }
        }
    }

    private void TakeAllOrThrow(OverrideReader reader)
    {
        if (reader.Errors.Count > 0)
        {
            _log?.Rejected(reader.Errors.ConvertAll(error => error.ToString()));
            throw new PromptLoadException(null, reader.Errors);
        }

        Take(reader, watcher: null);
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

    private void Take(OverrideReader reader, FolderWatcher? watcher)
    {
        foreach (var (prompt, lastGood) in _current.Where(kept => reader.Failed.Contains(kept.Key)))
            reader.Overrides[prompt] = lastGood;

        // One reference changes, so a render sees all of the old version or all of the new.
        _current = reader.Overrides;
        _warnings = reader.Warnings;
        if (reader.HasFailedReads)
            watcher?.Retry();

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
    private bool IsNews(List<string> errors, FolderWatcher? watcher) =>
        watcher is not { IsRetrying: true } || !errors.SequenceEqual(_lastErrors);
}
