namespace PromptGen.Tests.Support;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("promptgen-").FullName;

    public string this[string path]
    {
        get => File.ReadAllText(At(path));
        set => File.WriteAllText(Prepare(path), value);
    }

    public string At(string path) => Path.Combine(Root, path);

    /// <summary>The full path of a file, with its folder made.</summary>
    public string Prepare(string path) =>
        Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(At(path))).FullName, Path.GetFileName(path));

    /// <summary>Makes a symbolic link, whose target is as the link will hold it.</summary>
    public void Link(string path, string target)
    {
        var link = Prepare(path);
        if (Directory.Exists(Path.Combine(Path.GetDirectoryName(link), target)))
            Directory.CreateSymbolicLink(link, target);
        else
            File.CreateSymbolicLink(link, target);
    }

    /// <summary>Keeps a file from being read, as a program that is saving it can.</summary>
    public FileStream Hold(string path) => new(At(path), FileMode.Open, FileAccess.ReadWrite, FileShare.None);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
