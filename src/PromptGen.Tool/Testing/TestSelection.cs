using PromptGen.Compiler.Formats;
using PromptGen.Loading.Files;
using PromptGen.Testing.Running;

namespace PromptGen.Tool.Testing;

/// <summary>Finds the cases that a command line asks for.</summary>
internal static class TestSelection
{
    /// <param name="folder">The prompts.</param>
    /// <param name="root">Their root. The project's other roots count too.</param>
    /// <param name="wanted">A prompt, a route or a folder, by its id or its path. Null for all.</param>
    /// <exception cref="ToolException">There is none.</exception>
    public static List<TestTarget> Find(PromptFolder folder, string root, string? wanted)
    {
        var roots = folder.Project.Files.Select(file => file.Root).Prepend(root).Distinct().ToList();
        var files = roots
            .Where(Directory.Exists)
            .SelectMany(TestTarget.ReadFiles)
            .DistinctBy(file => Path.GetFullPath(file.Source.FullPath))
            .ToList();
        var id = wanted is null ? "" : IdOf(wanted, roots);
        var branches = folder
            .Routes.Where(route => IsWithin(route.Id, id))
            .SelectMany(route => route.Files)
            .Select(file => file.Id)
            .ToHashSet();
        var chosen = files.FindAll(file => IsWithin(file.PromptId, id) || branches.Contains(file.PromptId));
        if (chosen.Count > 0)
            return TestTarget.In(chosen);

        const string Advice = "Write one beside a prompt: NAME.test.yaml for NAME.md.";
        var isKnown = branches.Count > 0 || folder.Prompts.Any(prompt => IsWithin(prompt.Id, id));
        throw new ToolException(
            ExitCode.Prompts,
            id.Length == 0 ? $"There is no test file in '{root}'. {Advice}"
                : isKnown ? $"'{id}' has no test file. {Advice}"
                : $"There is no prompt, route or folder '{wanted}'. 'promptgen list' shows the ids."
        );
    }

    private static bool IsWithin(string id, string outer) =>
        outer.Length == 0 || id == outer || id.StartsWith(outer + "/", StringComparison.Ordinal);

    private static string IdOf(string wanted, List<string> roots)
    {
        var full = Path.Exists(wanted) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(wanted)) : null;
        var root = full is null
            ? null
            : roots.Select(Path.GetFullPath).FirstOrDefault(one => PathRules.Current.IsBelow(one, full));
        var path = (root is null ? wanted : Path.GetRelativePath(root, full!)).Replace('\\', '/').TrimEnd('/');
        return PromptPath.TestedId(path) ?? (new PromptPath(path) is { Role: FileRole.Prompt } file ? file.Id : path);
    }
}
