using System.Collections.Concurrent;
using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;

namespace PromptGen.Loading.Files;

/// <summary>A tree of prompts. Only its paths are known at first; a file is read when something needs it.</summary>
internal sealed class PromptFolder : IPromptFiles
{
    private readonly PromptFiles _files;
    private readonly string? _root;
    private readonly Lazy<RouteTable> _routes;
    private readonly ILookup<string, PromptPath> _byId;
    private readonly ConcurrentDictionary<(string, CompileOptions), Lazy<CompiledPrompt>> _compiled = new();

    private PromptFolder(PromptFiles files, string? root)
    {
        _files = files;
        _root = root;
        Prompts = [.. files.InRole(FileRole.Prompt)];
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

    IEnumerable<string> IPromptFiles.Paths => _files.Paths;

    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static PromptFolder Open(string root, string? syntax = null) =>
        Directory.Exists(root)
            ? new PromptFolder(new PromptFiles(Disk.List(root), path => Disk.Read(root, path, syntax)), root)
            : throw new DirectoryNotFoundException($"There is no prompt folder '{Path.GetFullPath(root)}'.");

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
        return new PromptFolder(
            new PromptFiles(
                [own],
                path => Disk.Read(root, path, syntax),
                path => File.Exists(Path.Combine(root, path))
            ),
            root
        );
    }

    public static PromptFolder Of(IReadOnlyDictionary<string, string> texts, string? syntax = null)
    {
        var copy = texts.ToDictionary(file => Checked(file.Key.Replace('\\', '/')), file => file.Value);
        return new PromptFolder(
            new PromptFiles(copy.Keys, path => new SourceFile(path, path, copy[path]) { Syntax = syntax }),
            null
        );
    }

    /// <summary>The files with an id: more than one only where they differ in extension alone.</summary>
    public IReadOnlyList<PromptPath> WithId(string id) => [.. _byId[id]];

    public ParsedPrompt Parse(PromptPath path) => _files.FindPrompt(path.Path)!;

    public CompiledPrompt Compile(PromptPath path, CompileOptions options) =>
        _compiled
            .GetOrAdd((path.Path, options), _ =>
                new(() => PromptCompiler.Compile(new PromptUnit(Parse(path), this), options))
            )
            .Value;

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

    // Only includes come this way. A link that leads out of the root would let a template read any file.
    ParsedPrompt? IPromptFiles.FindPrompt(string path) =>
        _files.FindPrompt(path) is { } file
        && (
            _root is null
            || Disk.RealPath(file.File.FullPath)
                .StartsWith(
                    Path.TrimEndingDirectorySeparator(Disk.RealPath(_root)) + Path.DirectorySeparatorChar,
                    StringComparison.Ordinal
                )
        )
            ? file
            : null;

    SourceFile? IPromptFiles.FindSettings(string path) => _files.FindSettings(path);

    private static string Checked(string path) =>
        new PromptPath(path).Role != FileRole.None
            ? path
            : throw new ArgumentException(
                $"'{path}' is not the name of a prompt file. It must end in {string.Join(", ", KnownFormats.Extensions)}, and be neither hidden nor README.md."
            );
}
