using System.Text.RegularExpressions;
using PromptGen.Compiler.Formats;

namespace PromptGen.Tests.Support;

/// <summary>The public prompt files beside a maintainer's checkout.</summary>
internal static class Corpus
{
    public static readonly string Root = Path.Combine(Repository.Shared, "corpus");

    /// <summary>Builds a folder's prompts, each in a folder <c>f0</c>, <c>f1</c> of its own, so that unrelated files cannot clash.</summary>
    public static (List<string> Paths, Build Build) BuildEach(string folder)
    {
        var paths = Repository
            .ReadTree(folder)
            .Keys.Where(path => new PromptPath(path).Role == FileRole.Prompt)
            .ToList();
        var files = paths.SelectMany(
            (path, index) =>
                Neighbours(Path.Combine(folder, path))
                    .Select(file => KeyValuePair.Create($"f{index}/{file.Key}", file.Value))
        );
        return (paths, new TestProject(files).Build());
    }

    /// <summary>A file with the partials and settings beside it.</summary>
    public static Dictionary<string, string> Neighbours(string file) =>
        Directory
            .EnumerateFiles(Path.GetDirectoryName(file))
            .Where(other =>
                Path.GetFullPath(other) == Path.GetFullPath(file)
                || Path.GetFileName(other) == "config.json"
                || (
                    Path.GetExtension(other) == ".prompt"
                    && Regex.IsMatch(
                        File.ReadAllText(file),
                        $@"> *{Regex.Escape(Path.GetFileNameWithoutExtension(other).TrimStart('_'))}\b"
                    )
                )
            )
            .ToDictionary(Path.GetFileName, File.ReadAllText);
}
