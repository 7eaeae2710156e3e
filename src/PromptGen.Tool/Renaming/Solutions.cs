using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.MSBuild;

namespace PromptGen.Tool.Renaming;

/// <summary>Finds and loads the C# that a change of prompts touches.</summary>
internal static class Solutions
{
    /// <summary>The one that the user chose, or else the nearest solutions above a path, then the nearest projects.</summary>
    public static List<string> Candidates(string path, string? chosen)
    {
        if (chosen is not null)
            return File.Exists(chosen)
                ? [Path.GetFullPath(chosen)]
                : throw new ToolException(ExitCode.Usage, $"There is no file '{chosen}'.");

        string[] Nearest(params string[] extensions)
        {
            for (var folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
            {
                if (
                    extensions
                        .SelectMany(extension =>
                            Directory.EnumerateFiles(folder, "*" + extension, new EnumerationOptions())
                        )
                        .Order()
                        .ToArray() is
                    { Length: > 0 } found
                )
                    return found;
            }

            return [];
        }

        return [.. Nearest(".sln", ".slnx"), .. Nearest(".csproj")];
    }

    public static async Task<Solution> OpenAsync(
        MSBuildWorkspace workspace,
        string path,
        CancellationToken cancellation
    )
    {
        try
        {
            return path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase)
                ? (await workspace.OpenProjectAsync(path, cancellationToken: cancellation)).Solution
                : await workspace.OpenSolutionAsync(path, cancellationToken: cancellation);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            throw RenamePlan.Refuse($"'{path}' could not be loaded: {fault.Message}");
        }
    }
}
