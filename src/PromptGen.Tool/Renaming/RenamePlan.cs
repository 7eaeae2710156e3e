using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Routing;
using PromptGen.Loading;
using PromptGen.Loading.Files;
using PromptGen.Tool.Commands;

namespace PromptGen.Tool.Renaming;

/// <summary>A rename in the making: the prompts before it, the changes, and the prompts as those would leave them.</summary>
internal sealed class RenamePlan
{
    private readonly string? _syntax;

    public RenamePlan(string root, PromptFolder folder, string? syntax)
    {
        Root = root;
        Before = folder;
        _syntax = syntax;
        (OldLibrary, var problems) = folder.Check(Cli.AsBuild);
        if (problems.Exists(problem => problem.Rule.IsError))
        {
            Terminal.Note("Nothing was changed. Mend these errors first, so that every use of the name can be found:");
            throw new PromptLoadException(null, problems);
        }
    }

    public string Root { get; }

    public PromptFolder Before { get; }

    public Library OldLibrary { get; }

    public ChangeSet Changes { get; } = new();

    /// <summary>The input that is renamed, if one is: in which files, from what, to what.</summary>
    public (HashSet<string> Files, string Old, string New)? Input { get; set; }

    public IEnumerable<CompiledPrompt> Files =>
        Before.Prompts.Concat(Before.Partials).Select(path => Before.Compile(path, Cli.AsBuild));

    public static ToolException Refuse(string reason) => new(ExitCode.Prompts, $"Nothing was changed. {reason}");

    public string FullPath(string path) => Path.GetFullPath(Path.Combine(Root, path));

    public string NewPath(string path) =>
        Changes.Find(FullPath(path)) is { } change ? Path.GetRelativePath(Root, change.To).Replace('\\', '/') : path;

    /// <summary>The prompts with the changes so far, in memory.</summary>
    public PromptFolder After() =>
        PromptFolder.Of(
            Disk.List(Root)
                .Where(path => new PromptPath(NewPath(path)).Role != FileRole.None)
                .ToDictionary(NewPath, path =>
                    Changes.Find(FullPath(path))?.NewText ?? Disk.Read(Root, path, null).Saved
                ),
            _syntax
        );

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
}
