namespace PromptGen.Loading.Files;

/// <summary>How a system compares full paths.</summary>
internal sealed class PathRules(char separator, StringComparison comparison)
{
    public static readonly PathRules Windows = new('\\', StringComparison.OrdinalIgnoreCase);
    public static readonly PathRules Mac = new('/', StringComparison.OrdinalIgnoreCase);
    public static readonly PathRules Linux = new('/', StringComparison.Ordinal);

    public static PathRules Current { get; } =
        OperatingSystem.IsWindows() ? Windows
        : OperatingSystem.IsMacOS() ? Mac
        : Linux;

    public StringComparer Comparer { get; } = StringComparer.FromComparison(comparison);

    public bool Same(string? one, string? other) => string.Equals(one, other, comparison);

    /// <summary>Whether a path is below a folder. Only the root of a drive keeps a separator at its end, as in <c>D:\</c>.</summary>
    public bool IsBelow(string folder, string path)
    {
        var prefix = folder.TrimEnd(separator) + separator;
        return path.Length > prefix.Length && path.StartsWith(prefix, comparison);
    }

    public bool IsAtOrBelow(string folder, string path) =>
        Same(folder.TrimEnd(separator), path.TrimEnd(separator)) || IsBelow(folder, path);
}
