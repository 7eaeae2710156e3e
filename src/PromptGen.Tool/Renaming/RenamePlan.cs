using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>A rename in the making: the prompts before it, the changes, and the prompts as those would leave them.</summary>
internal sealed class RenamePlan
{
    private readonly RenameScope _scope;
    private readonly Dictionary<string, ProjectFile> _files;
    private readonly Dictionary<string, string> _moves = new(PathRules.Current.Comparer);

    public RenamePlan(RenameScope scope)
    {
        (_scope, _files) = (scope, scope.List());
        Root = scope.Root;
        RealRoot = Links.RealPath(Root);
        Changes = new ChangeSet { OpenTexts = scope.OpenTexts };
        Before = PromptFolder.AsBuildReads(_files.Keys, path => scope.Read(_files[path]));
        (OldLibrary, OldProblems) = Before.Check(Before.Project.Options);
        if (OldProblems.Exists(problem => problem.Rule.IsError))
        {
            Terminal.Note("Nothing was changed. Mend these errors first, so that every use of the name can be found:");
            throw new PromptLoadException(null, OldProblems);
        }
    }

    /// <summary>The full path of the prompt folder, as the user reaches it.</summary>
    public string Root { get; }

    /// <summary>The same folder, with every link followed.</summary>
    public string RealRoot { get; }

    public PromptFolder Before { get; }

    public Library OldLibrary { get; }

    /// <summary>The warnings before the rename.</summary>
    public List<Problem> OldProblems { get; }

    public ChangeSet Changes { get; }

    /// <summary>The input that is renamed, if one is: in which files, from what, to what.</summary>
    public (HashSet<string> Files, string Old, string New)? Input { get; set; }

    public IEnumerable<CompiledPrompt> Files => Before.Prompts.Concat(Before.Partials).Select(Before.AsBuilt);

    public static ToolException Refuse(string reason) => new(ExitCode.Prompts, $"Nothing was changed. {reason}");

    public IEnumerable<TestFile> ReadTests() => _scope.ListTests().Select(_scope.Read).Select(TestFileReader.Read);

    public string FullPath(string path) => Path.GetFullPath(Path.Combine(OtherRootOf(path) ?? RealRoot, path));

    /// <summary>The path from the root of a full path, by whichever link that reaches the root. Null if it does not.</summary>
    public string? PathOf(string fullPath)
    {
        string? root = null;
        for (var folder = Path.GetDirectoryName(fullPath); folder is not null; folder = Path.GetDirectoryName(folder))
            root = PathRules.Current.Same(Links.RealPath(folder), RealRoot) ? folder : root;
        return root is null ? null : Path.GetRelativePath(root, fullPath).Replace('\\', '/');
    }

    /// <summary>Records that a path, and all below it, gets another.</summary>
    public void Move(string path, string newPath) => _moves[path] = newPath;

    public string NewPath(string path) =>
        OtherRootOf(path) is null && Links.StepsOf(path).FirstOrDefault(_moves.ContainsKey) is { } moved
            ? _moves[moved] + path[moved.Length..]
            : path;

    /// <summary>Where a full path without links will be.</summary>
    public string NewPlace(string realPath) =>
        PathRules.Current.IsBelow(RealRoot, realPath)
            ? FullPath(NewPath(Path.GetRelativePath(RealRoot, realPath).Replace('\\', '/')))
            : realPath;

    /// <summary>Refuses the edits so far that a link would carry out of the root, where other projects may share the file.</summary>
    /// <param name="named">The files that the user asked to have edited, wherever they are.</param>
    public void RefuseEditsOutside(IEnumerable<string> named)
    {
        var asked = named.Select(path => Changes.OfFile(FullPath(path))).ToHashSet();
        foreach (var path in Before.Prompts.Concat(Before.Partials).Select(path => path.Path))
        {
            var change = Changes.OfFile(FullPath(path));
            if (change.IsEdited && !asked.Contains(change) && Links.LeadingOut(Root, path) is { } link)
                throw Refuse(
                    $"'{path}' would have to be edited too, and the link '{link.Link}' leads out of the prompt root to '{link.Target}'. Make this change by hand."
                );
        }
    }

    /// <summary>Refuses a change to a file of the project's other roots, which a package or another project may own.</summary>
    public void RefuseChangesInOtherRoots()
    {
        foreach (var file in _files.Values.Where(file => file.Root != Root))
        {
            if (Changes.OfEntry(FullPath(file.Path)).IsMoved || Changes.OfFile(file.FullPath).IsEdited)
                throw Refuse(
                    $"'{file.FullPath}' would have to change, and it belongs to another prompt root. Make this change by hand."
                );
        }
    }

    /// <summary>Refuses a result in which an include finds another file, as when one file has two paths and they need different edits.</summary>
    public void RefuseOtherIncludes(PromptFolder after)
    {
        foreach (var old in Files.Where(file => file.Includes.Count > 0 || !file.Path.IsOptional))
        {
            var now = after.AsBuilt(new PromptPath(NewPath(old.Path.Path)));
            var targets = old.Includes.Select(use => NewPath(use.Target.File.Path));
            if (!targets.SequenceEqual(now.Includes.Select(use => use.Target.File.Path)))
                throw Refuse($"'{now.Path.Path}' would include other files than it does now. Choose another name.");
        }
    }

    /// <summary>The prompts with the changes so far, in memory.</summary>
    public PromptFolder After()
    {
        var files = _files.Values.Where(file => new PromptPath(NewPath(file.Path)).Role != FileRole.None).ToList();
        if (files.GroupBy(file => NewPath(file.Path)).FirstOrDefault(same => same.Count() > 1) is { } clash)
            throw Refuse(
                $"'{clash.Key}' would be the path of two files: {string.Join(" and ", clash.Select(file => $"'{file.FullPath}'"))}."
            );

        var sources = files.Select(AsChanged).ToDictionary(source => source.Path);
        return PromptFolder.AsBuildReads(sources.Keys, path => sources[path]);
    }

    /// <summary>The files that an id names: one prompt or partial, or all the branches of a route.</summary>
    public IReadOnlyList<PromptPath> Find(string id) =>
        Before.WithId(id) is { Count: > 0 } prompt
            ? prompt
            : Before.Routes.FirstOrDefault(route => route.Id == id)?.Files
                ??
                [
                    .. Before
                        .Prompts.Concat(Before.Partials)
                        .Where(path =>
                            path.Path == id || path.Id == id || path.Directory + path.Stem.TrimStart('_') == id
                        )
                        .Take(1),
                ];

    public ToolException NotFound(string id) =>
        Refuse(
            $"There is no prompt or folder '{id}'.{(Compiler.Text.Spelling.Closest(id, Before.Ids) is { } meant ? $" Did you mean '{meant}'?" : "")}"
        );

    private SourceFile AsChanged(ProjectFile file) =>
        new(NewPath(file.Path), NewPath(file.Path), Changes.EditedText(FullPath(file.Path)) ?? _scope.Read(file).Saved)
        {
            Syntax = file.Syntax,
        };

    private string? OtherRootOf(string path) =>
        _files.GetValueOrDefault(path) is { } file && file.Root != Root ? file.Root : null;
}
