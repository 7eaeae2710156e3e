namespace PromptGen.Loading.Files;

/// <summary>Writes a file so that no reader sees a part of it. A link stays a link, and the file that it leads to is replaced.</summary>
internal static class WholeFile
{
    public static void Write(string path, string text)
    {
        var real = Links.RealPath(path);
        if (Links.TargetOf(real) is not null)
            throw new IOException($"Nothing was written, because '{path}' is a link that leads round in a circle.");

        var partial = $"{real}.{Path.GetRandomFileName()}";
        File.WriteAllText(partial, text);
        try
        {
            File.Move(partial, real, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
