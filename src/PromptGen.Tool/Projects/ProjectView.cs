using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Pipeline;
using PromptGen.Generator.Symbols;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Projects;

/// <summary>A project's prompts and types, from the cache for as far as that goes, and from the project itself beyond.</summary>
internal sealed class ProjectView
{
    private readonly string _path;
    private readonly DateTime _since = DateTime.UtcNow;
    private readonly Lazy<LoadedProject> _loaded;
    private readonly ProjectFacts _facts;
    private readonly Manifest _manifest;
    private readonly TypeStore _store;
    private readonly Dictionary<string, ProjectFile> _files = [];
    private readonly List<Problem> _problems = [];
    private readonly string? _syntax;
    private TypeCatalog? _catalog;

    private ProjectView(string path, string? syntax)
    {
        (_path, _syntax) = (path, syntax);
        _loaded = new(() => LoadedProject.OpenAsync(path).GetAwaiter().GetResult());
        _facts = ProjectFacts.Find(path) ?? Learn();
        _manifest = Manifest.Parse(_facts.Manifest ?? "");
        _store = new TypeStore(_facts.Shapes, _facts.Declarations);
    }

    /// <summary>The project's prompts, or null, with a note on why, if it does not build those in <paramref name="root"/>.</summary>
    public static PromptFolder? Open(string project, string root, string? syntax, Action<string> note)
    {
        var name = Path.GetRelativePath(".", project);
        try
        {
            var folder = new ProjectView(Path.GetFullPath(project), syntax).FolderWith(root);
            if (folder is null)
                note($"{name} builds no prompt in '{root}', so its types and settings are not used.");

            return folder;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            note($"{name} does not load, so its types and settings are not used. {fault.Message}");
            return null;
        }
    }

    private ProjectFacts Learn()
    {
        var facts = _loaded.Value.Learn();
        facts.Keep(_path, _since);
        return facts;
    }

    private PromptFolder? FolderWith(string root)
    {
        var realRoot = Links.RealPath(root);
        IEnumerable<ProjectFile> AsShown(IEnumerable<(string Root, string Path, string? Syntax)> listed) =>
            from file in listed
            group file by file.Root into inRoot
            let shown = PathRules.Current.Same(Links.RealPath(inRoot.Key), realRoot)
                ? root
                : Path.GetFullPath(inRoot.Key)
            from file in inRoot
            select new ProjectFile(shown, file.Path, file.Syntax);

        foreach (var file in AsShown(_manifest.Files))
            Add(file);

        var options = new CompileOptions
        {
            FindType = FindType,
            SimilarTypes = name => Look(name).Similar,
            HasDateOnly = _facts.HasDateOnly,
            Clients = _facts.Clients,
        };
        var project = new FolderProject(options)
        {
            ClassName = _manifest.Settings.ClassName,
            OwnTypes = _facts.OwnTypes,
            Syntax = _manifest.Syntax,
            Files = [.. _files.Values],
            Tests = [.. AsShown(_manifest.Tests)],
            Problems = [.. _manifest.Problems, .. _problems],
            IsCurrent = IsCurrent,
            FindDeclaration = FindDeclaration,
        };
        return _files.Values.Any(file => file.Root == root) ? PromptFolder.OfProject(_files, _syntax, project) : null;
    }

    private void Add(ProjectFile file)
    {
        if (!_files.TryGetValue(file.Path, out var first))
        {
            _files[file.Path] = file;
        }
        else if (first.Root != file.Root && new PromptPath(file.Path) is { Role: not FileRole.Settings } path)
        {
            var loser = Disk.Read(file.Root, file.Path, syntax: null);
            var clash = Problems.NameClash(
                loser.Start,
                $"'{Path.Combine(first.Root, first.Path)}'",
                $"'{loser.FullPath}'",
                path.ClassName
            );
            _problems.Add(path.IsOptional ? clash.Softened(loser.FullPath) : clash);
        }
    }

    private bool IsCurrent()
    {
        lock (_facts)
            return _facts.AreCurrent();
    }

    private Place? FindDeclaration(string type, string? member)
    {
        lock (_facts)
            return _facts.Declarations.GetValueOrDefault(type) is not { } declared ? null
                : member is null ? declared.Place
                : declared.Members.GetValueOrDefault(member.TrimStart('@'));
    }

    private PromptType? FindType(string name)
    {
        lock (_facts)
            return Look(name).Type is { } stored ? _store.Restore(stored) : null;
    }

    private StoredLookup Look(string name)
    {
        lock (_facts)
        {
            if (_facts.Lookups.TryGetValue(name, out var known))
                return known;

            _catalog ??= _loaded.Value.Catalog(
                _manifest,
                new ConsultedFiles(PromptFolder.FilesOf(_files, _syntax), Consulted)
            );
            var found = _catalog.Find(name) is { } type
                ? new StoredLookup(_store.Store(type), [])
                : new StoredLookup(null, [.. _catalog.SimilarTo(name)]);
            _facts.Lookups[name] = found;
            foreach (
                var clrName in _facts
                    .Shapes.Values.Select(shape => shape.ClrName)
                    .OfType<string>()
                    .Except(_facts.Declarations.Keys)
                    .ToList()
            )
                _facts.Declarations[clrName] = _loaded.Value.DeclarationOf(clrName);

            _facts.Keep(_path, _since);
            return found;
        }
    }

    private void Consulted(string fullPath)
    {
        if (
            !_facts.Dependencies.Exists(dependency =>
                dependency.Kind == DependencyKind.Content && dependency.Name == fullPath
            )
        )
            _facts.Dependencies.Add(Dependency.Take(DependencyKind.Content, fullPath));
    }

    /// <summary>A type that a prompt generates rests on that prompt's files, so each one that is read is a dependency.</summary>
    private sealed class ConsultedFiles(PromptFiles files, Action<string> consulted) : IPromptFiles
    {
        public IEnumerable<string> Paths => files.Paths;

        public IncludeNames IncludeNames => files.IncludeNames;

        public ParsedPrompt? FindPrompt(string path)
        {
            var prompt = files.FindPrompt(path);
            if (prompt is not null)
                FindSettings(path);
            if (prompt?.Document.Path.Companion is { } companion)
                FindSettings(companion);

            return prompt;
        }

        public SourceFile? FindSettings(string path)
        {
            var file = files.FindSettings(path);
            if (file is not null)
                consulted(Path.GetFullPath(file.FullPath));

            return file;
        }

        public OutsideLink? FindOutsideLink(string path) => files.FindOutsideLink(path);
    }
}
