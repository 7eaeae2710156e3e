using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Loading.Files;
using PromptGen.Tool.Lsp.Protocol;
using PromptGen.Tool.Renaming;

namespace PromptGen.Tool.Lsp.Files;

/// <summary>A file as the editor has it, saved or not.</summary>
internal sealed record OpenDocument(string Uri, int? Version, string Text, string? Root);

/// <summary>The problems of one file. <paramref name="Version"/> is the editor's, if the file is open.</summary>
internal sealed record FileReport(int? Version, IReadOnlyList<Problem> Problems)
{
    public bool SaysTheSameAs(FileReport? other) =>
        other is not null && Version == other.Version && Problems.SequenceEqual(other.Problems);
}

/// <summary>The editor's open files, and the roots that they belong to. One lock guards all that is below it.</summary>
internal sealed class Workspace(RootSource source)
{
    private readonly object _gate = new();
    private readonly Dictionary<string, OpenDocument> _open = new(PathRules.Current.Comparer);
    private readonly Dictionary<string, LiveRoot> _roots = new(PathRules.Current.Comparer);

    /// <summary>The value of <c>--project</c>.</summary>
    public string? ChosenProject { get; init; }

    public void SetText(string uri, int? version, string text)
    {
        if (FileUris.ToPath(uri) is not { } path)
            return;

        lock (_gate)
        {
            var root = _open.TryGetValue(path, out var known) ? known.Root : source.RootOf(path);
            _open[path] = new OpenDocument(uri, version, text, root);
            if (root is not null && !_roots.ContainsKey(root))
                _roots[root] = new LiveRoot(root, source);
        }
    }

    public void Close(string uri)
    {
        lock (_gate)
        {
            if (FileUris.ToPath(uri) is { } path)
                _open.Remove(path);
        }
    }

    /// <summary>Makes the next answer look at the disk first.</summary>
    public void DistrustDisk()
    {
        lock (_gate)
        {
            foreach (var root in _roots.Values)
                root.DistrustDisk();
        }
    }

    /// <summary>An open file keeps the editor's own spelling, since editors compare addresses as text.</summary>
    public string UriOf(string path)
    {
        lock (_gate)
            return _open.GetValueOrDefault(path)?.Uri ?? FileUris.FromPath(path);
    }

    /// <summary>The same for a path with every link followed, which an editor may have opened by another.</summary>
    public string UriOfRealPath(string path)
    {
        lock (_gate)
            return UriOf(_open.Keys.FirstOrDefault(open => PathRules.Current.Same(Links.RealPath(open), path)) ?? path);
    }

    public RenameScope ScopeOf(LiveRoot root) =>
        new(root.Folder, source.Syntax, root.Project) { OpenTexts = OpenTexts() };

    /// <summary>Whether the editor's texts are still the same.</summary>
    public bool StillHas(IReadOnlyDictionary<string, string> texts) =>
        OpenTexts().All(open => texts.GetValueOrDefault(open.Key, open.Value) == open.Value);

    /// <inheritdoc cref="RootSource.TakeNotes"/>
    public List<string> TakeNotes()
    {
        lock (_gate)
            return source.TakeNotes();
    }

    /// <summary>Answers a question from the newest text. Null for a file that is not open, is a test file, or is part of no library.</summary>
    public T? Ask<T>(DocumentId document, Func<EditedFile, T?> question, CancellationToken cancellation)
        where T : class
    {
        lock (_gate)
        {
            cancellation.ThrowIfCancellationRequested();
            if (FileUris.ToPath(document.Uri) is not { } path || RootOf(path) is not { } root)
                return null;

            root.Update(_open, cancellation);
            return root.Files.AtFullPath(path) is { } file && !PromptPath.IsTest(file.Path)
                ? question(new EditedFile(root, file))
                : null;
        }
    }

    /// <summary>A report, by address, for each file of a root that is open or has problems.</summary>
    public Dictionary<string, FileReport> Reports(CancellationToken cancellation)
    {
        lock (_gate)
        {
            foreach (var root in _roots.Values)
                root.Update(_open, cancellation);

            var problems = _roots
                .Values.SelectMany(root => root.Problems)
                .Distinct()
                .ToLookup(problem => problem.Place.Path, PathRules.Current.Comparer);
            return _open
                .Keys.Where(path => _roots.Values.Any(root => root.Files.AtFullPath(path) is not null))
                .Union(problems.Select(file => file.Key), PathRules.Current.Comparer)
                .ToDictionary(UriOf, path => new FileReport(
                    _open.GetValueOrDefault(path)?.Version,
                    [.. problems[path]]
                ));
        }
    }

    // A project's other roots can have any name, so they are known only once that project is.
    private LiveRoot? RootOf(string path) =>
        _open.GetValueOrDefault(path) switch
        {
            null => null,
            { Root: { } folder } => _roots[folder],
            _ => _roots.Values.FirstOrDefault(root => root.Files.AtFullPath(path) is not null),
        };

    private Dictionary<string, string> OpenTexts()
    {
        lock (_gate)
            return _open
                .Select(open => (Path: Links.RealPath(open.Key), open.Value.Text))
                .DistinctBy(open => open.Path, PathRules.Current.Comparer)
                .ToDictionary(PathRules.Current.Comparer);
    }
}
