namespace PromptGen.Tool.Renaming;

/// <summary>Walks a folder as it is stored: a link is an entry of its own, and is never entered.</summary>
internal static class FolderEntries
{
    /// <summary>The files and links below a folder, hidden ones too.</summary>
    /// <param name="folder">Where to start.</param>
    /// <param name="enters">Chooses the folders to look in.</param>
    public static IEnumerable<FileSystemInfo> Below(string folder, Func<DirectoryInfo, bool>? enters = null) =>
        new DirectoryInfo(folder)
            .EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 })
            .SelectMany(entry =>
                entry is not DirectoryInfo { LinkTarget: null } inner ? [entry]
                : enters?.Invoke(inner) == false ? []
                : Below(inner.FullName, enters)
            );
}
