using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Lsp.Files;

/// <summary>What tells one state of a file on disk from another.</summary>
internal sealed record DiskStamp(string RealPath, long Length, DateTime Written)
{
    public static DiskStamp? Of(string path)
    {
        var file = new FileInfo(path);
        file = file.LinkTarget is null ? file : new FileInfo(Links.RealPath(path));
        return file.Exists ? new(file.FullName, file.Length, file.LastWriteTimeUtc) : null;
    }
}

/// <summary>One state of a file: the editor's text if it is open, and else what is on disk.</summary>
internal sealed record FileState(ProjectFile Listed, DiskStamp? Stamp, string? OpenText);

/// <summary>A root's files. Each keeps its text and its parse until it changes, so that untouched units stay equal.</summary>
internal sealed class LiveFiles : IPromptFiles
{
    private Dictionary<string, Entry> _entries = [];

    public IEnumerable<string> Paths => _entries.Keys;

    public IncludeNames IncludeNames { get; private set; } = new([]);

    /// <summary>The prompts and partials.</summary>
    public IEnumerable<ParsedPrompt> Templates => Paths.Select(FindPrompt).OfType<ParsedPrompt>();

    public List<TestFile> Tests => [.. _entries.Values.Select(entry => entry.Test).OfType<TestFile>()];

    /// <summary>Takes the files' present states, and says whether any differs.</summary>
    public bool Update(IEnumerable<FileState> states)
    {
        var before = _entries;
        _entries = states
            .DistinctBy(state => state.Listed.Path)
            .ToDictionary(
                state => state.Listed.Path,
                state => Keep(before.GetValueOrDefault(state.Listed.Path), state)
            );

        var hasOtherPaths = before.Count != _entries.Count || !Paths.All(before.ContainsKey);
        if (hasOtherPaths)
            IncludeNames = new([.. Paths.Where(path => !PromptPath.IsTest(path))]);
        return hasOtherPaths || _entries.Any(entry => before[entry.Key] != entry.Value);
    }

    public SourceFile? AtFullPath(string path) =>
        _entries.Values.FirstOrDefault(entry => PathRules.Current.Same(entry.Source.FullPath, path))?.Source;

    public ParsedPrompt? FindPrompt(string path) =>
        _entries.GetValueOrDefault(path) is { HoldsTemplate: true } entry ? entry.Parse(CompanionOf(entry.Path)) : null;

    public SourceFile? FindSettings(string path) => _entries.GetValueOrDefault(path)?.Source;

    public OutsideLink? FindOutsideLink(string path) => _entries.GetValueOrDefault(path)?.OutsideLink.Value;

    public SourceFile? CompanionOf(PromptPath path) => path.Companion is { } name ? FindSettings(name) : null;

    private static Entry Keep(Entry? known, FileState state)
    {
        if (known is null || known.State != state)
            return new Entry(state);

        // What keeps a file from being read can pass without a change to its stamp.
        var retried = known.Source.Fault == FileFault.Unreadable ? new Entry(state) : known;
        return retried.Source.Fault == FileFault.Unreadable ? known : retried;
    }

    private sealed class Entry
    {
        private readonly object _gate = new();
        private ParsedPrompt? _parsed;
        private SourceFile? _parsedWith;

        public Entry(FileState state)
        {
            var listed = state.Listed;
            State = state;
            Path = new PromptPath(listed.Path);
            Source = state.OpenText is { } text
                ? new SourceFile(listed.Path, listed.FullPath, text) { Syntax = listed.Syntax }
                : Disk.Read(listed.Root, listed.Path, listed.Syntax);
            HoldsTemplate =
                Path.Role is FileRole.Prompt or FileRole.Partial && Path.Format?.WhyNoPrompt(Source) is null;
            Test = PromptPath.IsTest(listed.Path) ? TestFileReader.Read(Source) : null;
            OutsideLink = new(() => Links.LeadingOut(listed.Root, listed.Path));
        }

        public FileState State { get; }

        public PromptPath Path { get; }

        public SourceFile Source { get; }

        public bool HoldsTemplate { get; }

        public TestFile? Test { get; }

        public Lazy<OutsideLink?> OutsideLink { get; }

        public ParsedPrompt Parse(SourceFile? companion)
        {
            lock (_gate)
            {
                if (_parsed is null || _parsedWith != companion)
                    (_parsed, _parsedWith) = (ParsedPrompt.Parse(Source, companion), companion);
                return _parsed;
            }
        }
    }
}
