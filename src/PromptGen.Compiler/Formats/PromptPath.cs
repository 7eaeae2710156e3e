using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

internal enum FileRole
{
    /// <summary>Not PromptGen's business.</summary>
    None,
    Prompt,

    /// <summary>Only for including.</summary>
    Partial,

    /// <summary><c>_defaults.yaml</c>, or a prompt's companion.</summary>
    Settings,
}

/// <summary>What a file's path from the prompt root says about it.</summary>
internal sealed class PromptPath
{
    public static readonly string[] DefaultsNames = ["_defaults.yaml", "_defaults.yml"];

    private static readonly string[] TestEndings = [".test.yaml", ".test.yml", ".tests.yaml", ".tests.yml"];

    public PromptPath(string path)
    {
        Path = path;
        var segments = path.Split('/');
        var file = segments[segments.Length - 1];
        var dot = file.LastIndexOf('.');
        Extension = dot < 0 ? "" : file.Substring(dot).ToLowerInvariant();
        Format = KnownFormats.Of(file, Extension);

        var namedByFolder = IsNamedByFolder && segments.Length > 1;
        Folders = [.. segments.Take(segments.Length - (namedByFolder ? 2 : 1))];
        Stem =
            namedByFolder ? segments[segments.Length - 2]
            : dot < 0 ? file
            : file.Substring(0, dot);
        Role =
            segments.Any(segment => segment.StartsWith(".", StringComparison.Ordinal))
            || file.Equals("README.md", StringComparison.OrdinalIgnoreCase)
            || TestedId(path) is not null
                ? FileRole.None
            : DefaultsNames.Concat(KnownFormats.Companions).Contains(file, StringComparer.OrdinalIgnoreCase)
                ? FileRole.Settings
            : Format is null ? FileRole.None
            : file[0] == '_' ? FileRole.Partial
            : FileRole.Prompt;
    }

    public string Path { get; }

    public string Extension { get; }

    /// <summary>The format that its name suggests, or null if it is no prompt.</summary>
    public FileFormat? Format { get; }

    /// <inheritdoc cref="FileFormat.IsOptional"/>
    public bool IsOptional => Role != FileRole.Settings && Format?.IsOptional == true;

    public bool IsNamedByFolder => Format?.FileName is not null;

    /// <summary>The path of the file that would hold its settings, if its format has one.</summary>
    public string? Companion => Format?.Companion is { } name ? Directory + name : null;

    public FileRole Role { get; }

    public IReadOnlyList<string> Folders { get; }

    public string Stem { get; }

    public string Id => string.Join("/", Folders.Append(Stem));

    /// <summary>The folder that holds the file, with a final slash unless it is the root.</summary>
    public string Directory => Path.Substring(0, Path.LastIndexOf('/') + 1);

    /// <summary>The class's namespace below the root one. <c>[param]</c> folders have no part in it.</summary>
    public IReadOnlyList<string> Namespace =>
        field ??= [.. Folders.Where(folder => ParameterOf(folder) is null).Select(Names.Pascal)];

    public string Name => field ??= Names.Pascal(Stem);

    public string ClassName => Name + "Prompt";

    public bool IsRouted => Folders.Any(folder => ParameterOf(folder) is not null);

    /// <summary>The id of the prompt or route that a test file at this path is for, or null if it is no test file.</summary>
    public static string? TestedId(string path) =>
        Array.Find(TestEndings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } found
            ? path.Substring(0, path.Length - found.Length)
            : null;

    /// <summary>Whether it is a test file, and not hidden.</summary>
    public static bool IsTest(string path) => TestedId(path) is not null && !("/" + path).Contains("/.");

    /// <summary>The name in a <c>[param]</c> folder's brackets, or null for any other folder.</summary>
    public static string? ParameterOf(string folder) =>
        folder.Length > 2 && folder[0] == '[' && folder[folder.Length - 1] == ']'
            ? folder.Substring(1, folder.Length - 2)
            : null;
}
