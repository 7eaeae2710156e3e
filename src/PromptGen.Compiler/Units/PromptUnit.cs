using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Units;

/// <summary>The files under a prompt root, as a host offers them. Paths are from the root, with forward slashes.</summary>
internal interface IPromptFiles
{
    IEnumerable<string> Paths { get; }

    /// <summary>One for all the units of these files, so that they share its work.</summary>
    IncludeNames IncludeNames { get; }

    ParsedPrompt? FindPrompt(string path);

    /// <summary>Where a file really is, if a link puts it outside the root and the host will not include it from there.</summary>
    OutsideLink? FindOutsideLink(string path);

    SourceFile? FindSettings(string path);
}

/// <summary>A prompt with every file that it depends on. Two units are equal if they hold the same parses, so a host can skip what has not changed.</summary>
internal sealed class PromptUnit : IEquatable<PromptUnit>
{
    public const string PartialBlock = "@partial-block";

    private readonly Dictionary<(ParsedPrompt From, string Name), ParsedPrompt> _includes = [];
    private readonly Dictionary<(string From, string Name), MissingInclude> _missing = [];
    private readonly List<ParsedPrompt> _files = [];
    private readonly List<SourceFile> _defaults = [];

    public PromptUnit(ParsedPrompt root, IPromptFiles files)
    {
        _files.Add(root);
        var seen = new HashSet<ParsedPrompt> { root };
        for (var i = 0; i < _files.Count; i++)
        {
            foreach (
                var name in _files[i]
                    .Includes.Select(include => include.Path)
                    .Where(name => name != PartialBlock)
                    .Distinct()
            )
            {
                var from = _files[i];
                var file = SplitHeading(name).File;
                var target = Find(from, name, files) ?? Find(from, file, files);
                var link = target is null || target == from ? null : files.FindOutsideLink(target.File.Path);
                if (target is null)
                    _missing[(from.File.Path, name)] = WhyNotFound(from, file, files);
                else if (link is not null)
                    _missing[(from.File.Path, name)] = link;
                else
                {
                    target = target.IncludedFrom(from.Document.Dialect).Below(_files);
                    _includes[(from, name)] = target;
                    if (seen.Add(target))
                        _files.Add(target);
                }
            }
        }

        var folder = "";
        foreach (var segment in root.File.Path.Split('/'))
        {
            _defaults.AddRange(
                PromptPath.DefaultsNames.Select(name => files.FindSettings(folder + name)).OfType<SourceFile>()
            );
            folder += segment + "/";
        }
    }

    public ParsedPrompt Root => _files[0];

    /// <summary>The prompt, then all that it includes.</summary>
    public IReadOnlyList<ParsedPrompt> Files => _files;

    /// <summary>The defaults files, farthest first.</summary>
    public IReadOnlyList<SourceFile> Defaults => _defaults;

    public static (string File, string? Heading) SplitHeading(string name) =>
        name.LastIndexOf('#') is >= 0 and var at && name.IndexOf('/', at) < 0
            ? (name.Substring(0, at), name.Substring(at + 1))
            : (name, null);

    /// <summary>The paths that an include's name can mean, best first. None leads out of the root.</summary>
    /// <remarks>An ordinary file reaches an optional one only by its whole name and as a last resort, so adding one changes no include.</remarks>
    public static IEnumerable<string> Candidates(string fromPath, string name)
    {
        var from = new PromptPath(fromPath);
        return from.IsOptional
            ? Candidates(from, name, KnownFormats.Extensions)
            : Candidates(from, name, KnownFormats.OrdinaryExtensions).OrderBy(IsOfOptionalFormat);
    }

    public ParsedPrompt? Included(ParsedPrompt from, string name) =>
        _includes.TryGetValue((_files.Find(file => file.Document == from.Document) ?? from, name), out var target)
            ? target
            : null;

    /// <summary>Why <see cref="Included"/> gave nothing.</summary>
    public MissingInclude WhyMissing(ParsedPrompt from, string name) =>
        _missing.TryGetValue((from.File.Path, name), out var missing) ? missing : new NoSuchFile(null, null);

    public bool Equals(PromptUnit? other) =>
        other is not null
        && _files.SequenceEqual(other._files)
        && _defaults.SequenceEqual(other._defaults)
        && _missing.Values.SequenceEqual(other._missing.Values)
        && _includes.Count == other._includes.Count
        && _includes.All(include => other._includes.TryGetValue(include.Key, out var same) && same == include.Value);

    public override bool Equals(object? obj) => Equals(obj as PromptUnit);

    public override int GetHashCode() => Root.GetHashCode();

    private static bool IsOfOptionalFormat(string path) =>
        KnownFormats.OptionalExtensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    private static MissingInclude WhyNotFound(ParsedPrompt from, string name, IPromptFiles files) =>
        Candidates(from.Document.Path, name, KnownFormats.OptionalExtensions)
            .Select(files.FindPrompt)
            .FirstOrDefault(file => file is not null)
            is { } optional
            ? new NeedsExtension(optional.Document.Path.Extension)
            : files.IncludeNames.Near(name, from.Document.Path.Directory);

    private static IEnumerable<string> Candidates(PromptPath from, string name, string[] extensions)
    {
        name = name.Replace('\\', '/');
        foreach (
            var path in (
                name.StartsWith("/", StringComparison.Ordinal) ? [name] : new[] { from.Directory + name, name }
            )
                .Select(Normalize)
                .OfType<string>()
                .Distinct()
        )
        {
            var slash = path.LastIndexOf('/') + 1;
            foreach (var file in new[] { path.Insert(slash, "_"), path })
            {
                foreach (var extension in extensions.Prepend(from.Extension).Prepend("").Distinct())
                {
                    yield return file + extension;
                    yield return file + extension.ToUpperInvariant();
                }
            }
        }
    }

    private static ParsedPrompt? Find(ParsedPrompt from, string name, IPromptFiles files) =>
        name.Length == 0
            ? from
            : Candidates(from.File.Path, name).Select(files.FindPrompt).FirstOrDefault(file => file is not null);

    private static string? Normalize(string path)
    {
        var segments = new List<string>();
        foreach (var segment in path.Split('/').Where(segment => segment is not ("" or ".")))
        {
            if (segment != "..")
                segments.Add(segment);
            else if (segments.Count == 0)
                return null;
            else
                segments.RemoveAt(segments.Count - 1);
        }

        return string.Join("/", segments);
    }
}
