using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using PromptGen.Compiler.Formats;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Where a project keeps its prompts, as the manifest that its build writes for the generator says.</summary>
internal sealed class PromptProject
{
    private const string ManifestName = "PromptGen.manifest";
    private const string DefaultRoot = "prompts";

    private readonly List<string[]> _lines;
    private readonly string _folder;
    private readonly string _root;

    private PromptProject(string manifest, string? chosenRoot)
    {
        _lines = [.. manifest.Split('\n').Select(line => line.TrimEnd('\r').Split('\t'))];
        _folder = Setting("project");
        var roots = Files.Select(file => file[2]).Where(root => root.Length > 0).Distinct().ToList();
        if (!Setting("defaultItems").Equals("false", StringComparison.OrdinalIgnoreCase))
            roots.Insert(0, !roots.Contains(DefaultRoot) && roots.Contains("Prompts") ? "Prompts" : DefaultRoot);
        else
            Notes.Add(
                "The project lists its prompts itself. Check that its AdditionalFiles pattern takes in the new file."
            );

        // A root outside the project may be a package's.
        _root = roots.Find(root =>
            chosenRoot is null
                ? FullPath(root).StartsWith(FullPath(""), StringComparison.Ordinal)
                : FullPath(root) == FullPath(chosenRoot)
        )
            ?? throw new ExtractionException(
                chosenRoot is null
                    ? "The project has EnableDefaultPromptItems off, and no prompt folder of its own. Add one with a PromptRoot, and a first prompt."
                    : $"'{chosenRoot}' is no prompt folder of the project."
            );
    }

    public List<string> Notes { get; } = [];

    /// <summary>Whether a file that states no syntax could be given one by the project.</summary>
    public bool SetsSyntax => Setting("syntax").Length > 0 || Files.Any(file => file.Length > 3 && file[3].Length > 0);

    private IEnumerable<string[]> Files => _lines.Where(line => line is ["file", _, _, ..]);

    public static bool UsesPromptGen(Project project) => ManifestOf(project) is not null;

    public static async Task<PromptProject> OpenAsync(Project project, string? root, CancellationToken cancellation)
    {
        var manifest = ManifestOf(project)
            ?? throw new ExtractionException(
                $"The project {project.Name} does not use PromptGen yet. Reference the package, and run 'dotnet build'."
            );
        return new PromptProject((await manifest.GetTextAsync(cancellation).ConfigureAwait(false)).ToString(), root);
    }

    public string PathOf(PromptPath prompt) => Path.GetFullPath(Path.Combine(FullPath(_root), prompt.Path));

    /// <summary>Whether a file has that name already, in any case and with any extension.</summary>
    public bool Has(PromptPath prompt)
    {
        var stem = Path.ChangeExtension(PathOf(prompt), null);
        return File.Exists(PathOf(prompt))
            || Files.Any(file => Path.ChangeExtension(file[1], null).Equals(stem, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The solution with the file added to a project, and to its manifest as the next build will.</summary>
    public async Task<Solution> AddAsync(
        Project project,
        PromptPath prompt,
        string text,
        CancellationToken cancellation
    )
    {
        var (manifest, path) = (ManifestOf(project)!, PathOf(prompt));
        var listed = await manifest.GetTextAsync(cancellation).ConfigureAwait(false);
        return project
            .Solution.WithAdditionalDocumentText(
                manifest.Id,
                listed.Replace(listed.Length, 0, $"\nfile\t{path}\t{_root}\n")
            )
            .AddAdditionalDocument(
                DocumentId.CreateNewId(project.Id),
                Path.GetFileName(path),
                SourceText.From(text, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)),
                folders: [_root, .. prompt.Folders],
                filePath: path
            );
    }

    private static TextDocument? ManifestOf(Project project) =>
        project.AdditionalDocuments.FirstOrDefault(document =>
            document.Name.EndsWith(ManifestName, StringComparison.Ordinal)
        );

    private string Setting(string name) => _lines.Find(line => line[0] == name) is [_, var value] ? value.Trim() : "";

    private string FullPath(string root) =>
        Path.GetFullPath(Path.Combine(_folder, root.Replace('\\', '/'))).TrimEnd('/', '\\')
        + Path.DirectorySeparatorChar;
}
