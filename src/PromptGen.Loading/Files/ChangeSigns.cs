namespace PromptGen.Loading.Files;

/// <summary>Cheap signs that folders may have changed: file system events, and what the roots themselves are.</summary>
/// <param name="roots">The folders.</param>
/// <param name="listenTo">Makes a watcher for one of them.</param>
internal sealed class ChangeSigns(IReadOnlyList<string> roots, Func<string, FileSystemWatcher> listenTo) : IDisposable
{
    private readonly List<FileSystemWatcher> _listeners = [];
    private string? _identity;
    private int _hasHeard;
    private volatile bool _isDeaf;

    /// <summary>Whether there was a sign since the last call. Always true while the system refuses to send events.</summary>
    public bool Take()
    {
        var hasHeard = Interlocked.Exchange(ref _hasHeard, 0) == 1;
        var identity = string.Join('\n', roots.Select(IdentityOf));
        if (identity == _identity)
            return hasHeard || _isDeaf;

        // A listener stays with the folder that it began on, though another has taken its place.
        _identity = identity;
        Listen();
        return true;
    }

    public void Dispose()
    {
        _listeners.ForEach(listener => listener.Dispose());
        _listeners.Clear();
    }

    private static string IdentityOf(string root)
    {
        try
        {
            var real = Links.RealPath(root);
            return $"{real}|{Directory.GetLastWriteTimeUtc(real).Ticks}";
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault.GetType().Name;
        }
    }

    private void Listen()
    {
        Dispose();
        _isDeaf = false;
        try
        {
            foreach (var root in roots.Select(Links.RealPath).Where(Directory.Exists))
                Start(listenTo(root));
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            Dispose();
            _isDeaf = true;
        }
    }

    private void Start(FileSystemWatcher listener)
    {
        _listeners.Add(listener);
        listener.IncludeSubdirectories = true;
        listener.NotifyFilter |= NotifyFilters.Size;
        listener.Changed += Hear;
        listener.Created += Hear;
        listener.Deleted += Hear;
        listener.Renamed += Hear;
        listener.Error += (sender, error) =>
        {
            // An overflow loses some events. Anything else, such as the limit on watched folders, may lose all that follow.
            if (error.GetException() is not InternalBufferOverflowException)
                _isDeaf = true;
            Hear(sender, error);
        };
        listener.EnableRaisingEvents = true;
    }

    private void Hear(object sender, EventArgs change) => Volatile.Write(ref _hasHeard, 1);
}
