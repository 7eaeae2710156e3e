namespace PromptGen.Tool.Lsp.Protocol;

/// <summary>Converts between paths and <c>file:</c> addresses. <see cref="Uri"/> alone misreads a '%' in a path, and VS Code's <c>c%3A</c>.</summary>
internal static class FileUris
{
    /// <summary>The full path, or null for what is no file, such as an untitled buffer.</summary>
    public static string? ToPath(string address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri) || !uri.IsFile)
            return null;

        var path = Uri.UnescapeDataString(uri.AbsolutePath);
        if (OperatingSystem.IsWindows())
            path = uri.IsUnc ? $"//{uri.Host}{path}" : path.TrimStart('/');
        return path.Length == 0 || path.Contains('\0') ? null : Path.GetFullPath(path);
    }

    public static string FromPath(string path)
    {
        var escaped = string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return escaped.StartsWith("//", StringComparison.Ordinal)
            ? "file:" + escaped
            : "file:///" + escaped.TrimStart('/');
    }
}
