namespace PromptGen.Loading.Files;

/// <summary>
/// Calls back once folders have changed and then stayed still. Only a scan decides that, because file system events miss
/// linked files, network shares and container mounts. Small folders are scanned at every poll; large ones after a sign of
/// change, and otherwise the more seldom the larger they are.
/// </summary>
internal sealed class FolderWatcher : IDisposable
{
    private const int MostPollsBetweenRetries = 50;
    private const int FilesPerPoll = 10;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly IReadOnlyList<string> _roots;
    private readonly Action _changed;
    private readonly TaskCompletionSource _stop = new();
    private readonly Func<string, FileSystemWatcher> _listenTo;
    private readonly bool _seesTests;
    private string? _reported;
    private int _pollsBetweenRetries;
    private int _pollsUntilRetry;

    /// <summary>Make it before reading the folders, so that no change falls between the two.</summary>
    public FolderWatcher(
        IReadOnlyList<string> roots,
        Action changed,
        Func<string, FileSystemWatcher>? listenTo = null,
        bool seesTests = false
    )
    {
        _listenTo = listenTo ?? (root => new FileSystemWatcher(root));
        _roots = roots;
        _changed = changed;
        _seesTests = seesTests;
        _reported = State();

        // A timer would wake the thread pool, whose spinning costs more than the polls do.
        _ = Task.Factory.StartNew(
            Watch,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Whether the callback is running because it asked to, and not because of a change.</summary>
    public bool IsRetrying { get; private set; }

    /// <summary>Whether the folders are still as they were when the callback began. If not, it will be called again.</summary>
    public bool IsStill()
    {
        _reported = State() == _reported ? _reported : null;
        return _reported is not null;
    }

    /// <summary>Asks, from within the callback, to be called again though nothing changes. Each further wait is longer, up to ten seconds.</summary>
    public void Retry()
    {
        _pollsBetweenRetries = Math.Clamp(_pollsBetweenRetries * 2, 1, MostPollsBetweenRetries);
        _pollsUntilRetry = _pollsBetweenRetries;
    }

    public void Dispose() => _stop.TrySetResult();

    private void Watch()
    {
        using var signs = new ChangeSigns(_roots, _listenTo);
        var previous = _reported!;
        var pollsUntilScan = 0;
        var isLarge = false;
        while (!_stop.Task.Wait(Interval))
        {
            var hasSign = isLarge && signs.Take();
            var state = previous;
            pollsUntilScan--;
            if (hasSign || pollsUntilScan <= 0 || previous != _reported)
            {
                state = State();
                pollsUntilScan = state.AsSpan().Count('\n') / FilesPerPoll;
                isLarge = pollsUntilScan > 2;
            }

            if (state == previous)
                Poll(state);
            previous = state;
        }
    }

    private void Poll(string state)
    {
        var isRetryDue = _pollsUntilRetry == 1;
        _pollsUntilRetry = Math.Max(0, _pollsUntilRetry - 1);
        IsRetrying = state == _reported;
        if (IsRetrying && !isRetryDue)
            return;
        if (!IsRetrying)
            (_reported, _pollsBetweenRetries, _pollsUntilRetry) = (state, 0, 0);

        try
        {
            _changed();
        }
        catch (Exception)
        {
            // Nothing awaits this loop, so an exception would end the watching unseen.
            Retry();
        }
    }

    private string State() =>
        string.Join(
            '\n',
            _roots.Select(root =>
            {
                try
                {
                    return Links.RealPath(root)
                        + string.Concat(Disk.List(root, _seesTests).Select(path => Stamp(root, path)));
                }
                catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
                {
                    return fault.GetType().Name;
                }
            })
        );

    private static string Stamp(string root, string path)
    {
        var file = new FileInfo(Links.RealPath(Path.Combine(root, path)));
        return file.Exists ? $"\n{path}|{file.FullName}|{file.Length}|{file.LastWriteTimeUtc.Ticks}" : $"\n{path}";
    }
}
