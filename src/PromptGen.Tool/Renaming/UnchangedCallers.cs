using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>A line that seems to use an old name.</summary>
internal sealed record Mention(string Path, int Line, string Name)
{
    public string Warning =>
        $"{Terminal.Shown(Path)}({Line}): not changed: '{Name}' may be the old name. Check it by hand.";
}

/// <summary>Finds old names, by their text alone, in code whose symbols the C# compiler does not give: Razor, other languages and inactive <c>#if</c> branches.</summary>
internal sealed class UnchangedCallers(NameMap names)
{
    private static readonly HashSet<string> Extensions = new(
        [
            ".razor",
            ".cshtml",
            ".cs",
            ".csx",
            ".vb",
            ".vbhtml",
            ".fs",
            ".fsx",
            ".xaml",
            ".axaml",
            ".aspx",
            ".ascx",
            ".tt",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> SkippedFolders = new(
        ["bin", "obj", "node_modules"],
        StringComparer.OrdinalIgnoreCase
    );

    // A method can be called System, so all but a type's name need the dot or the colon that shows what they are.
    private readonly Regex _oldName = new(
        $@"\b{AnyOf(names.Types.Keys.Select(type => type.Name))}\b|(?<=\.\s*@?){AnyOf(names.OldWords)}\b|\b{AnyOf(names.Members.Keys.Select(member => member.Name))}(?=\s*[:=])"
    );

    /// <summary>Searches a folder that has no project, for file-based apps. It may be a home folder, so those below it are left out.</summary>
    public List<Mention> InFolder(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Order(StringComparer.Ordinal)
                .SelectMany(InFile),
        ];

    /// <param name="folder">The folder of the solution.</param>
    /// <param name="solution">Its C# projects.</param>
    /// <param name="affected">Those that can see the prompts.</param>
    /// <param name="cancellation">Ends the search.</param>
    public async Task<List<Mention>> InSolutionAsync(
        string folder,
        Solution solution,
        HashSet<ProjectId> affected,
        CancellationToken cancellation
    )
    {
        static string FolderOf(Project project) => Path.GetDirectoryName(project.FilePath)!;

        var projects = solution.Projects.ToLookup(project => affected.Contains(project.Id));
        var others = projects[false].Select(FolderOf).ToHashSet(PathRules.Current.Comparer);
        var compiled = solution.Projects.SelectMany(project => project.Documents).Select(document => document.FilePath);
        var linked = projects[true]
            .SelectMany(project => project.AdditionalDocuments)
            .Select(document => document.FilePath);
        var mentions = projects[true]
            .Select(FolderOf)
            .Append(folder)
            .Distinct()
            .SelectMany(start => FilesIn(start, others))
            .Concat(linked)
            .Except(compiled, PathRules.Current.Comparer)
            .OfType<string>()
            .SelectMany(InFile)
            .ToList();

        // A file is compiled once for each target framework, and what is active in any of them has been changed.
        foreach (
            var copies in projects[true].SelectMany(project => project.Documents).GroupBy(document => document.FilePath)
        )
        {
            var inactive = await Task.WhenAll(copies.Select(copy => InInactiveCodeAsync(copy, cancellation)));
            mentions.AddRange(inactive.Aggregate((one, other) => one.Intersect(other)));
        }

        return mentions;
    }

    private static string AnyOf(IEnumerable<string> words) =>
        $"(?:{string.Join('|', words.Select(Regex.Escape).Append("(?!)"))})";

    private static IEnumerable<string> FilesIn(string folder, HashSet<string> skipped) =>
        FolderEntries
            .Below(folder, inner =>
                inner.Name[0] != '.' && !SkippedFolders.Contains(inner.Name) && !skipped.Contains(inner.FullName)
            )
            .Select(entry => entry.FullName)
            .Order(StringComparer.Ordinal);

    private IEnumerable<Mention> InFile(string path)
    {
        var text = SourceText.From(Extensions.Contains(Path.GetExtension(path)) ? Disk.Read("", path, null).Saved : "");
        return In(path, text, new TextSpan(0, text.Length));
    }

    private async Task<IEnumerable<Mention>> InInactiveCodeAsync(Document document, CancellationToken cancellation)
    {
        var (root, text) = (await document.GetSyntaxRootAsync(cancellation), await document.GetTextAsync(cancellation));
        return root is { ContainsDirectives: true } && document.FilePath is { } path
            ? root.DescendantTrivia()
                .Where(trivia => trivia.IsKind(SyntaxKind.DisabledTextTrivia))
                .SelectMany(trivia => In(path, text, trivia.Span))
            : [];
    }

    private IEnumerable<Mention> In(string path, SourceText text, TextSpan span) =>
        _oldName
            .Matches(text.ToString(span))
            .Select(match => new Mention(path, text.Lines.IndexOf(span.Start + match.Index) + 1, match.Value))
            .DistinctBy(mention => mention.Line);
}
