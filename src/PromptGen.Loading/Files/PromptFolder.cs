using System.Collections.Concurrent;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;

namespace PromptGen.Loading.Files;

/// <summary>A tree of prompts. Only its paths are known at first; a file is read when something needs it.</summary>
internal sealed class PromptFolder
{
    private readonly PromptFiles _files;
    private readonly Func<string?, PromptFiles> _filesIn;
    private readonly Lazy<RouteTable> _routes;
    private readonly ILookup<string, PromptPath> _byId;
    private readonly Lazy<List<PromptPath>> _candidates;
    private readonly Lazy<Precedence> _precedence;
    private readonly ConcurrentDictionary<(string, CompileOptions), CompiledPrompt> _compiled = new();

    /// <param name="filesIn">Gives the files, with a syntax for those that state none.</param>
    /// <param name="syntax">That syntax.</param>
    private PromptFolder(Func<string?, PromptFiles> filesIn, string? syntax)
    {
        _filesIn = filesIn;
        _files = filesIn(syntax);
        _byId = _files.InRole(FileRole.Prompt).ToLookup(path => path.Id);
        _candidates = new(() => [.. _files.InRole(FileRole.Prompt).Where(HoldsPrompt)]);
        _precedence = new(() => new Precedence(_candidates.Value));
        _routes = new(() => new RouteTable(Prompts, path => new SourceFile(path.Path, path.Path, "").Start));
    }

    /// <summary>The prompts that have an id, with or without errors. Optional files are read to tell whether they are among them.</summary>
    public IReadOnlyList<PromptPath> Prompts => field ??= [.. _candidates.Value.Where(path => Outranks(path) is null)];

    public IEnumerable<PromptPath> Partials => _files.InRole(FileRole.Partial).Where(HoldsPrompt);

    /// <summary>Why each optional file that is not among <see cref="Prompts"/> had to give way.</summary>
    public IEnumerable<Problem> Outranked =>
        _candidates.Value.Select(path => Outranks(path)?.Softened(path.Path)).OfType<Problem>();

    /// <summary>Whether the caller named each file, so that none can be there for another purpose.</summary>
    public bool HasNamedFiles { get; private init; }

    public FolderProject Project { get; private init; } = FolderProject.None;

    public IReadOnlyList<Route> Routes => _routes.Value.Routes;

    /// <summary>What a library would have a method for: plain prompts and routes.</summary>
    public IEnumerable<string> Ids =>
        Prompts
            .Where(path => !path.IsRouted)
            .Select(path => path.Id)
            .Concat(Routes.Select(route => route.Id))
            .Distinct()
            .Order(StringComparer.Ordinal);

    /// <inheritdoc cref="PromptFiles.HasFailedReads"/>
    public bool HasFailedReads => _files.HasFailedReads;

    private Func<IEnumerable<ProjectFile>> ListTests { get; init; } = () => [];

    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static PromptFolder Open(string root, string? syntax = null) =>
        Directory.Exists(root)
            ? new(OnDisk(root, Disk.List(root), exists: null), syntax)
            {
                ListTests = () => Disk.ListTests(root).Select(path => new ProjectFile(root, path, Syntax: null)),
            }
            : throw new DirectoryNotFoundException($"There is no prompt folder '{Path.GetFullPath(root)}'.");

    /// <summary>The files that a project lists, by their paths, with all its roots merged into one tree.</summary>
    public static PromptFolder OfProject(
        IReadOnlyDictionary<string, ProjectFile> files,
        string? syntax,
        FolderProject project
    ) => new(given => FilesOf(files, given), syntax) { Project = project, ListTests = () => project.Tests };

    public static PromptFiles FilesOf(IReadOnlyDictionary<string, ProjectFile> files, string? syntax) =>
        new(
            files.Keys,
            path => Disk.Read(files[path].Root, path, syntax ?? files[path].Syntax),
            findOutsideLink: path => Links.LeadingOut(files[path].Root, path)
        );

    /// <summary>Files as a function reads them. Links that leave the root are followed, as in a build, so it is not for rendering.</summary>
    public static PromptFolder AsBuildReads(IReadOnlyCollection<string> paths, Func<string, SourceFile> read) =>
        new(_ => new PromptFiles(paths, read), syntax: null);

    /// <summary>One file, whose includes and defaults are looked for in its own folder and below.</summary>
    public static PromptFolder OpenFile(string file, string? syntax = null)
    {
        var full = Path.GetFullPath(file);
        if (!File.Exists(full))
            throw new FileNotFoundException($"There is no prompt file '{full}'.", full);

        var root = Path.GetDirectoryName(full)!;
        if (new PromptPath(Path.GetFileName(full)).IsNamedByFolder)
            root = Path.GetDirectoryName(root) ?? root;
        var own = Checked(Path.GetRelativePath(root, full).Replace('\\', '/'));
        return new(OnDisk(root, [own], path => File.Exists(Path.Combine(root, path))), syntax) { HasNamedFiles = true };
    }

    public static PromptFolder Of(IReadOnlyDictionary<string, string> texts, string? syntax = null)
    {
        var copy = texts.ToDictionary(file => Checked(file.Key.Replace('\\', '/')), file => file.Value);
        return new PromptFolder(
            given => new PromptFiles(copy.Keys, path => new SourceFile(path, path, copy[path]) { Syntax = given }),
            syntax
        )
        {
            HasNamedFiles = true,
        };
    }

    /// <summary>Files that the caller named, as a function reads them from a path and a syntax.</summary>
    public static PromptFolder OfNamed(IReadOnlyCollection<string> paths, Func<string, string?, SourceFile> read) =>
        new(given => new PromptFiles(paths, path => read(path, given)), syntax: null) { HasNamedFiles = true };

    /// <summary>The same paths, with another syntax for the files that state none.</summary>
    public PromptFolder InSyntax(string syntax) => new(_filesIn, syntax);

    /// <summary>The files with an id: more than one only where they differ in extension alone.</summary>
    public IReadOnlyList<PromptPath> WithId(string id) =>
        _byId[id].Where(path => !path.IsOptional).ToList() is { Count: > 0 } ordinary
            ? ordinary
            : [.. _byId[id].Where(path => HoldsPrompt(path) && Outranks(path) is null)];

    /// <summary>Why the files with an id gave way, if <see cref="WithId"/> has none.</summary>
    public List<Problem> WhyOutranked(string id) =>
        [.. _byId[id].Where(HoldsPrompt).Select(Outranks).OfType<Problem>()];

    /// <summary>A sentence on the file with an id that is ignored, if there is one.</summary>
    public string? WhyIgnored(string id) =>
        _byId[id].FirstOrDefault(path => !HoldsPrompt(path)) is { } path
            ? $"'{path.Path}' is no prompt. {_files.WhyNoPrompt(path)}"
            : null;

    public bool CanBeIncluded(string path) => _files.FindPrompt(path) is not null;

    public ParsedPrompt Parse(PromptPath path) => _files.FindPrompt(path.Path)!;

    public CompiledPrompt Compile(PromptPath path, CompileOptions options) =>
        _compiled.GetOrAdd((path.Path, options), _ =>
            PromptCompiler.Compile(new PromptUnit(Parse(path), _files), options)
        );

    /// <summary>The prompt as a build would have it.</summary>
    public CompiledPrompt AsBuilt(PromptPath path) => Compile(path, Project.Options);

    /// <summary>Drops what was made of prompts that failed, so that a file which could not be read is tried again.</summary>
    public void ForgetFailures(IEnumerable<PromptPath> failed, CompileOptions options)
    {
        _files.ForgetFailedReads();
        foreach (var path in failed)
            _compiled.TryRemove((path.Path, options), out _);
    }

    /// <summary>Compiles every file, as a build would.</summary>
    public (Library Library, List<Problem> Problems) Check(CompileOptions options)
    {
        var all = _candidates
            .Value.Concat(Partials)
            .AsParallel()
            .AsOrdered()
            .Select(path => Compile(path, options))
            .ToList();
        var library = new Library(
            all.Where(prompt => prompt.Path.Role == FileRole.Prompt).Select(prompt => new Signature(prompt)),
            Project.ClassName,
            Project.OwnTypes
        );
        var problems = library.ProblemsWith(all).Concat(Project.Problems);
        return (
            library,
            [
                .. problems
                    .OrderBy(problem => problem.Place.Path, StringComparer.Ordinal)
                    .ThenBy(problem => problem.Place.Start),
            ]
        );
    }

    /// <summary>The test files as they are now: all of them, or those of one prompt or route.</summary>
    public List<TestFile> ReadTests(string? id = null) =>
        [
            .. ListTests()
                .Where(file => id is null || PromptPath.TestedId(file.Path) == id)
                .Select(file => TestFileReader.Read(Disk.Read(file.Root, file.Path, syntax: null))),
        ];

    /// <summary>What a build would say of the test files.</summary>
    /// <param name="library">What <see cref="Check"/> gave.</param>
    public List<Problem> CheckTests(Library library) =>
        TestFileChecker.Check(ReadTests(), _candidates.Value.Select(AsBuilt), library);

    // An include through a link that leads out of the root would let a template read any file.
    private static Func<string?, PromptFiles> OnDisk(string root, List<string> paths, Func<string, bool>? exists) =>
        given => new PromptFiles(
            paths,
            path => Disk.Read(root, path, given),
            exists,
            path => Links.LeadingOut(root, path)
        );

    private bool HoldsPrompt(PromptPath path) => !path.IsOptional || _files.FindPrompt(path.Path) is not null;

    private Problem? Outranks(PromptPath path) =>
        path.IsOptional ? _precedence.Value.Outranks(path, Parse(path).File.Start) : null;

    private static string Checked(string path) =>
        new PromptPath(path).Role != FileRole.None
            ? path
            : throw new ArgumentException(
                $"'{path}' is not the name of a prompt file. It must end in {string.Join(", ", KnownFormats.Extensions)}, and be neither hidden, README.md nor *.test.yaml."
            );
}
