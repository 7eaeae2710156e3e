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

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
