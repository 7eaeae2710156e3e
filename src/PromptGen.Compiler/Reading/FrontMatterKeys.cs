namespace PromptGen.Compiler.Reading;

/// <summary>What a top-level key of the front matter is for.</summary>
internal enum KeyRole
{
    /// <summary>PromptGen reads it, and it is never metadata.</summary>
    Directive,

    /// <summary>PromptGen reads its mapping or list. With text as its value, it is a key like any other.</summary>
    Block,

    /// <summary>It is never reported as an unused input, and a near miss of it is no typo.</summary>
    Descriptive,
}

/// <summary>The top-level keys of the front matter, beside the <see cref="ModelSettings"/>.</summary>
internal static class FrontMatterKeys
{
    public const string Description = "description";
    public const string Version = "version";
    public const string Config = "config";
    public const string Environments = "environments";
    public const string Output = "output";
    public const string Input = "input";
    public const string Tools = "tools";
    public const string Syntax = "syntax";
    public const string Ignore = "ignore";
    public const string Deprecated = "deprecated";
    public const string Sample = "sample";

    private static readonly string[] Descriptive =
    [
        Sample,
        "inputs",
        "params",
        "title",
        "name",
        "id",
        "author",
        "authors",
        "tags",
        "license",
        "category",
        "created",
        "updated",
        "date",
        "owner",
        "variant",
        "metadata",
        "$schema",
    ];

    public static IReadOnlyList<(string Name, KeyRole Role)> All { get; } =
    [
        (Description, KeyRole.Directive),
        (Version, KeyRole.Directive),
        (Config, KeyRole.Block),
        (Environments, KeyRole.Block),
        (Output, KeyRole.Block),
        (Input, KeyRole.Block),
        (Tools, KeyRole.Block),
        (Syntax, KeyRole.Directive),
        (Ignore, KeyRole.Directive),
        (Deprecated, KeyRole.Directive),
        .. Descriptive.Select(name => (name, KeyRole.Descriptive)),
    ];

    /// <summary>The keys that do something.</summary>
    public static IEnumerable<string> Effective =>
        All.Where(key => key.Role != KeyRole.Descriptive).Select(key => key.Name);

    public static bool IsKnown(string name) =>
        All.Any(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static bool IsDirective(string name) => All.Contains((name, KeyRole.Directive));

    /// <summary>The setting or key that a top-level key is a typo for, or null.</summary>
    public static string? Meant(string name) => IsKnown(name) ? null : ModelSettings.Meant(name, Effective);
}
