using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Semantics;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Lsp.Files;

/// <summary>A compiled prompt or partial, with what it was compiled from.</summary>
internal sealed class CheckedUnit(PromptUnit unit, CompileOptions options, CancellationToken cancellation)
{
    public PromptUnit Unit { get; } = unit;

    public CompileOptions Options { get; } = options;

    public CompiledPrompt Prompt { get; } = PromptCompiler.Compile(unit, options, cancellation);

    public SemanticModel Model => field ??= new(Prompt);

    public Signature Signature => field ??= new(Prompt);
}

/// <summary>One prompt root, compiled again only where it has changed.</summary>
internal sealed class LiveRoot(string folder, RootSource source)
{
    private Dictionary<string, CheckedUnit> _units = [];
    private DiskView? _disk;
    private List<Signature> _signatures = [];
    private Library _library = new([], FolderProject.None.ClassName);
    private bool _isStale;

    public string Folder => folder;

    public FolderProject Project { get; private set; } = FolderProject.None;

    public LiveFiles Files { get; } = new();

    public IEnumerable<CheckedUnit> Units => _units.Values;

    public IReadOnlyList<Problem> Problems { get; private set; } = [];

    public CheckedUnit? UnitOf(SourceFile file) => _units.GetValueOrDefault(file.Path);

    public void DistrustDisk() => _disk = null;

    public void Update(IReadOnlyDictionary<string, OpenDocument> open, CancellationToken cancellation)
    {
        _disk ??= ReadDisk();
        var onDisk = _disk.Files.Select(file =>
            open.TryGetValue(file.Listed.FullPath, out var document) ? new(file.Listed, null, document.Text) : file
        );
        var hasOtherFiles = Files.Update(onDisk.Concat(OpenHere(open, _disk.Contents.Syntax)));

        // The mark outlives a cancelled compile, which the next update must then finish.
        var hasOtherProject = Project != _disk.Contents.Project;
        _isStale |= hasOtherFiles || hasOtherProject;
        if (hasOtherProject)
            (Project, _signatures) = (_disk.Contents.Project, []);
        if (_isStale)
            Compile(cancellation);
        _isStale = false;
    }

    /// <summary>Parses another text for one of the files, and changes nothing.</summary>
    public ParsedPrompt ParseDraft(SourceFile draft, CancellationToken cancellation) =>
        ParsedPrompt.Parse(draft, Files.CompanionOf(new PromptPath(draft.Path)), cancellation);

    public CheckedUnit CheckDraft(ParsedPrompt draft, CancellationToken cancellation) =>
        new(new PromptUnit(draft, Files), Project.Options, cancellation);

    private DiskView ReadDisk()
    {
        var contents = source.Read(folder);
        return new(
            contents,
            [.. contents.Files.Select(file => new FileState(file, DiskStamp.Of(file.FullPath), null))]
        );
    }

    /// <summary>An open file is part of its root even before it is first saved.</summary>
    private IEnumerable<FileState> OpenHere(IReadOnlyDictionary<string, OpenDocument> open, string? syntax) =>
        from document in open
        where PathRules.Current.Same(document.Value.Root, folder)
        let path = Path.GetRelativePath(folder, document.Key).Replace(Path.DirectorySeparatorChar, '/')
        where new PromptPath(path).Role != FileRole.None || PromptPath.IsTest(path)
        select new FileState(new ProjectFile(folder, path, syntax), null, document.Value.Text);

    private void Compile(CancellationToken cancellation)
    {
        var units = Files
            .Paths.Order(StringComparer.Ordinal)
            .ToList()
            .AsParallel()
            .AsOrdered()
            .WithCancellation(cancellation)
            .Select(path => Files.FindPrompt(path) is { } parsed ? Check(parsed, cancellation) : null)
            .OfType<CheckedUnit>()
            .ToList();
        var signatures = units
            .Where(unit => unit.Prompt.Path.Role == FileRole.Prompt)
            .Select(unit => unit.Signature)
            .ToList();

        // The library's problems have places in its prompts, which any edit can move.
        if (_library.Problems.Count > 0 || !signatures.SequenceEqual(_signatures))
            (_library, _signatures) = (new Library(signatures, Project.ClassName, Project.OwnTypes), signatures);
        _units = units.ToDictionary(unit => unit.Prompt.Path.Path);
        Problems =
        [
            .. _library.ProblemsWith(units.ConvertAll(unit => unit.Prompt)),
            .. TestFileChecker.Check(Files.Tests, signatures.Select(signature => signature.Prompt), _library),
        ];
    }

    private CheckedUnit Check(ParsedPrompt parsed, CancellationToken cancellation)
    {
        var unit = new PromptUnit(parsed, Files);
        return UnitOf(parsed.File) is { } known && known.Options == Project.Options && known.Unit.Equals(unit)
            ? known
            : new CheckedUnit(unit, Project.Options, cancellation);
    }

    private sealed record DiskView(RootContents Contents, List<FileState> Files);
}
