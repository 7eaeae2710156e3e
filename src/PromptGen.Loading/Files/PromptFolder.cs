using System.Collections.Concurrent;
using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;

namespace PromptGen.Loading.Files;

/// <summary>A tree of prompts. Only its paths are known at first; a file is read when something needs it.</summary>
internal sealed class PromptFolder
{
    private readonly PromptFiles _files;
    private readonly Func<string?, PromptFiles> _filesIn;
    private readonly Lazy<RouteTable> _routes;
    private readonly ILookup<string, PromptPath> _byId;
    private readonly ConcurrentDictionary<(string, CompileOptions), CompiledPrompt> _compiled = new();

    /// <param name="filesIn">Gives the files, with a syntax for those that state none.</param>
    /// <param name="syntax">That syntax.</param>
    private PromptFolder(Func<string?, PromptFiles> filesIn, string? syntax)
    {
        _filesIn = filesIn;
        _files = filesIn(syntax);
        Prompts = [.. _files.InRole(FileRole.Prompt)];
        _byId = Prompts.ToLookup(path => path.Id);
        _routes = new(() => new RouteTable(Prompts, path => new SourceFile(path.Path, path.Path, "").Start));
    }

    public IReadOnlyList<PromptPath> Prompts { get; }

    public IEnumerable<PromptPath> Partials => _files.InRole(FileRole.Partial);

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

    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static PromptFolder Open(string root, string? syntax = null) =>
        Directory.Exists(root)
            ? OnDisk(root, Disk.List(root), syntax, exists: null)
            : throw new DirectoryNotFoundException($"There is no prompt folder '{Path.GetFullPath(root)}'.");

    /// <summary>Includes files through links that leave the root, as a build does. It is not for rendering.</summary>
    public static PromptFolder OpenAsBuild(string root, string? syntax)
    {
        var paths = Disk.List(root);
        return new(given => new PromptFiles(paths, path => Disk.Read(root, path, given)), syntax);
    }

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
        return OnDisk(root, [own], syntax, path => File.Exists(Path.Combine(root, path)));
    }

    public static PromptFolder Of(IReadOnlyDictionary<string, string> texts, string? syntax = null)
    {
        var copy = texts.ToDictionary(file => Checked(file.Key.Replace('\\', '/')), file => file.Value);
        return new PromptFolder(
            given => new PromptFiles(copy.Keys, path => new SourceFile(path, path, copy[path]) { Syntax = given }),
            syntax
        );
    }

    /// <summary>The same paths, with another syntax for the files that state none.</summary>
    public PromptFolder InSyntax(string syntax) => new(_filesIn, syntax);

    /// <summary>The files with an id: more than one only where they differ in extension alone.</summary>
    public IReadOnlyList<PromptPath> WithId(string id) => [.. _byId[id]];

    public ParsedPrompt Parse(PromptPath path) => _files.FindPrompt(path.Path)!;

    public CompiledPrompt Compile(PromptPath path, CompileOptions options) =>
        _compiled.GetOrAdd((path.Path, options), _ =>
            PromptCompiler.Compile(new PromptUnit(Parse(path), _files), options)
        );

    /// <summary>Drops what was made of prompts that failed, so that a file which could not be read is tried again.</summary>
    public void ForgetFailures(IEnumerable<PromptPath> failed, CompileOptions options)
    {
        _files.ForgetFailedReads();
        foreach (var path in failed)
            _compiled.TryRemove((path.Path, options), out _);
    }

    /// <summary>Compiles every file, as a build would.</summary>
    public (Library Library, List<Problem> Problems) Check(CompileOptions options, string className = "PromptLibrary")
    {
        var all = Prompts.Concat(Partials).AsParallel().AsOrdered().Select(path => Compile(path, options)).ToList();
        var library = new Library(
            all.Where(prompt => prompt.Path.Role == FileRole.Prompt).Select(prompt => new Signature(prompt)),
            className
        );
        var problems = all.SelectMany(prompt => prompt.Problems).Concat(library.Problems).Distinct();
        return (
            library,
            [
                .. problems
                    .OrderBy(problem => problem.Place.Path, StringComparer.Ordinal)
                    .ThenBy(problem => problem.Place.Start),
            ]
        );
    }

    // An include through a link that leads out of the root would let a template read any file.
    private static PromptFolder OnDisk(string root, List<string> paths, string? syntax, Func<string, bool>? exists) =>
        new(
            given => new PromptFiles(
                paths,
                path => Disk.Read(root, path, given),
                exists,
                path => Links.LeadingOut(root, path)
            ),
            syntax
        );

    private static string Checked(string path) =>
        new PromptPath(path).Role != FileRole.None
            ? path
            : throw new ArgumentException(
                $"'{path}' is not the name of a prompt file. It must end in {string.Join(", ", KnownFormats.Extensions)}, and be neither hidden nor README.md."
            );
}
