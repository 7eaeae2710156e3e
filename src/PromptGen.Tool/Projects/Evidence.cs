using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Formats;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Projects;

internal enum DependencyKind
{
    /// <summary>A file's bytes, since an edit can keep its date and its length.</summary>
    Content,

    /// <summary>The date and length of a file that a package or the SDK installed.</summary>
    Stamp,

    /// <summary>The names of the code and prompt files below a folder, which a wildcard may take in.</summary>
    Listing,

    /// <summary>An environment variable, which MSBuild reads as a property.</summary>
    Variable,
}

/// <summary>One thing that a project's facts rest on, and its state when they were learnt.</summary>
internal sealed record Dependency(DependencyKind Kind, string Name, string? State)
{
    private static readonly string[] CodeExtensions =
    [
        ".cs",
        ".razor",
        ".cshtml",
        ".csproj",
        ".props",
        ".targets",
        ".user",
        ".dll",
    ];
    private static readonly string[] SkippedFolders = ["bin", "obj", "node_modules"];

    public static Dependency Take(DependencyKind kind, string name) =>
        new(
            kind,
            name,
            kind switch
            {
                DependencyKind.Content => File.Exists(Links.RealPath(name)) ? Hash(File.ReadAllBytes(name)) : null,
                DependencyKind.Stamp => new FileInfo(name) is { Exists: true } file
                    ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}"
                    : null,
                DependencyKind.Listing => Directory.Exists(name)
                    ? Hash(string.Join('\n', Below(name, []).Order(StringComparer.Ordinal)))
                    : null,
                _ => Environment.GetEnvironmentVariable(name) is { } value ? Hash(value) : null,
            }
        );

    public static string Hash(string text) => Hash(Encoding.UTF8.GetBytes(text));

    public bool Holds() => Take(Kind, Name) == this;

    private static string Hash(byte[] bytes) => Convert.ToHexString(SHA256.HashData(bytes));

    private static IEnumerable<string> Below(string folder, HashSet<string> visited)
    {
        var isNew = visited.Add(Links.RealPath(folder));
        var entries = isNew ? new DirectoryInfo(folder).EnumerateFileSystemInfos("*", new EnumerationOptions()) : [];
        var isProjects = Directory.EnumerateFiles(folder, "*.csproj", new EnumerationOptions()).Any();
        return entries.SelectMany(entry =>
            entry switch
            {
                DirectoryInfo when isProjects && SkippedFolders.Contains(entry.Name) => [],
                DirectoryInfo => Below(entry.FullName, visited),
                _ => CodeExtensions.Contains(entry.Extension)
                || PromptPath.IsTest(entry.Name)
                || new PromptPath(entry.Name).Role != FileRole.None
                    ? [entry.FullName]
                    : [],
            }
        );
    }
}

/// <summary>Lists all that could change what a project's build knows.</summary>
internal static partial class Evidence
{
    private static readonly string[] FoundAbove =
    [
        "Directory.Build.props",
        "Directory.Build.targets",
        "Directory.Packages.props",
        "global.json",
    ];

    /// <param name="solution">The project and those that it references.</param>
    /// <param name="main">The project.</param>
    /// <param name="roots">Its prompt roots. Their files are read afresh in any case.</param>
    public static List<Dependency> Of(Solution solution, Project main, IEnumerable<string> roots)
    {
        var projects = solution.Projects.Select(project => project.FilePath!).Distinct().ToList();
        var imports = projects.SelectMany(ImportsOf).Distinct().ToLookup(IsOfTheSdk);
        var scripts = projects.Concat(imports[false]).ToList();
        var documents = solution
            .Projects.SelectMany(project =>
                project == main ? project.Documents : project.Documents.Concat(project.AdditionalDocuments)
            )
            .Select(document => document.FilePath!);
        var libraries = solution
            .Projects.SelectMany(project => project.MetadataReferences)
            .Select(reference => (reference as PortableExecutableReference)?.FilePath)
            .OfType<string>();
        var folders = projects
            .Select(project => Path.GetDirectoryName(project)!)
            .Concat(roots)
            .Concat(scripts.SelectMany(WildcardFolders));
        var variables = scripts
            .SelectMany(script => Property().Matches(File.ReadAllText(script)))
            .Select(use => use.Groups["name"].Value)
            .Append("Configuration");
        return
        [
            .. Take(DependencyKind.Content, scripts.Concat(documents).Concat(projects.SelectMany(Above))),
            .. Take(DependencyKind.Stamp, imports[true].Concat(libraries)),
            .. Take(DependencyKind.Listing, folders),
            .. Take(DependencyKind.Variable, variables),
        ];
    }

    private static IEnumerable<Dependency> Take(DependencyKind kind, IEnumerable<string> names) =>
        names.Distinct().Select(name => Dependency.Take(kind, name));

    private static bool IsOfTheSdk(string path) =>
        Path.GetFileName(path).Split('.')[0] is "Microsoft" or "NuGet" or "Sdk";

    /// <summary>The files that MSBuild would take in if they were there.</summary>
    private static IEnumerable<string> Above(string project)
    {
        yield return Path.Combine(Path.GetDirectoryName(project)!, "obj", "project.assets.json");
        for (var folder = Path.GetDirectoryName(project); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            foreach (var name in FoundAbove)
                yield return Path.Combine(folder, name);
        }
    }

    private static IEnumerable<string> WildcardFolders(string script) =>
        OutwardWildcard()
            .Matches(File.ReadAllText(script))
            .Select(pattern =>
                Path.GetFullPath(
                    Path.Combine(Path.GetDirectoryName(script)!, pattern.Groups["folder"].Value.Replace('\\', '/'))
                )
            );

    // A workspace does not say what a project imports. MSBuild's preprocessor names each file on a line of its own.
    private static List<string> ImportsOf(string project)
    {
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", ["msbuild", project, "-preprocess", "-nodeReuse:false"])
            {
                WorkingDirectory = Path.GetDirectoryName(project),
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                StandardOutputEncoding = Encoding.UTF8,
            }
        )!;
        var lines = process.StandardOutput.ReadToEnd().Split('\n');
        process.WaitForExit();
        return process.ExitCode == 0
            ?
            [
                .. lines
                    .Select(line => line.TrimEnd('\r'))
                    .Distinct()
                    .Where(line => Path.IsPathRooted(line) && File.Exists(line)),
            ]
            : throw new InvalidOperationException("MSBuild cannot evaluate it.");
    }

    [GeneratedRegex(@"\$\((?<name>\w+)")]
    private static partial Regex Property();

    [GeneratedRegex(@"(?<folder>\.\.[/\\](?:[^""*;$<>]*[/\\])?)[^""*;$<>/\\]*\*")]
    private static partial Regex OutwardWildcard();
}
