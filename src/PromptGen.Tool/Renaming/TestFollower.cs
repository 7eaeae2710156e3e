using PromptGen.Compiler.Data;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Testing;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Keeps test files and recordings in step with a rename.</summary>
internal static class TestFollower
{
    /// <summary>The files that must follow the moves planned so far. Those in a moved folder go with it already.</summary>
    public static List<(string From, string To)> Moves(RenamePlan plan)
    {
        var tests = Disk.ListTests(plan.Root).ToLookup(PromptPath.TestedId);
        return
        [
            .. from ids in NewIds(plan)
            where ids.Old != ids.New
            from path in tests[ids.Old]
                .Append(TestFile.RecordingPath(ids.Old))
                .Append(TestFile.FirstRecordingPath(ids.Old))
            where plan.NewPath(path) == path && File.Exists(plan.FullPath(path))
            select (path, ids.New + path[ids.Old.Length..]),
        ];
    }

    /// <summary>Keeps each case's path to its data right. The data stays, since other cases may share it.</summary>
    public static void UpdateDataPaths(RenamePlan plan)
    {
        foreach (var file in plan.ReadTests())
        {
            var folder = Path.GetDirectoryName(plan.FullPath(file.Source.Path))!;
            var newFolder = Path.GetDirectoryName(plan.FullPath(plan.NewPath(file.Source.Path)))!;
            foreach (var data in file.Cases.Select(one => one.Data).OfType<DataNode>())
            {
                if (data.Text is not { } path || Path.IsPathRooted(path))
                    continue;

                var place = plan.NewPlace(Path.GetFullPath(path, folder));
                if (Path.GetFullPath(path, newFolder) != place)
                    plan.Changes.Add(
                        TextEdit.Replace(
                            data.Span.Find(path),
                            Path.GetRelativePath(newFolder, place).Replace('\\', '/')
                        )
                    );
            }
        }
    }

    /// <summary>Renames the key of an input, in any spelling, in each case that gives it to one of the files.</summary>
    public static void RenameKeys(RenamePlan plan, HashSet<string> files, string old, string name)
    {
        bool IsRenamed(CompiledPrompt prompt) => files.Contains(prompt.Path.Path);

        var byId = TestedPrompt.ById(plan.Before.Prompts.Select(plan.Before.AsBuilt), plan.OldLibrary);
        foreach (var file in plan.ReadTests())
        {
            if (!byId.TryGetValue(file.PromptId, out var tested) || !tested.Files.Any(IsRenamed))
                continue;

            foreach (var written in file.Cases)
            {
                // The chosen branch reads a key. If it has no such input, another branch is why the key is allowed.
                var chosen = tested.Choose(written, new CaseProblems());
                if (written.Data is not null && TestedPrompt.Named(old, written.Input, entry => entry.Key) is null)
                    Terminal.Note(
                        $"note: if {written.Data.Text} has a column '{old}', rename it too. {file.Source.Path} reads it by its name."
                    );
                var readers = tested.Files.OrderBy(one => one != chosen).ThenBy(IsRenamed).ToList();
                foreach (var entry in written.Input.Where(entry => !tested.IsRouteValue(entry.Key)))
                {
                    var reader = readers.Find(one => InputOf(one, entry.Key) is not null);
                    if (reader is not null && IsRenamed(reader) && InputOf(reader, entry.Key)!.Name == old)
                        plan.Changes.Add(TextEdit.Replace(entry.KeySpan.Find(entry.Key), name));
                }
            }
        }
    }

    /// <summary>Follows a new name of a <c>[param]</c> folder, or of one of its values, in the cases that lead into it.</summary>
    public static void RenameRouteValues(RenamePlan plan, string folder, string newFolder)
    {
        var (steps, newSteps) = (folder.Split('/'), newFolder.Split('/'));
        if (!steps.SkipLast(1).SequenceEqual(newSteps.SkipLast(1)))
            return;

        var newParameter = PromptPath.ParameterOf(newSteps[^1]);
        var parameter = PromptPath.ParameterOf(newParameter is null ? steps.SkipLast(1).LastOrDefault("") : steps[^1]);
        if (parameter is null)
            return;

        var entries = CasesLeadingInto(plan, folder)
            .Select(written => TestedPrompt.Named(parameter, written.Input, entry => entry.Key));
        foreach (var entry in entries.OfType<DataEntry>())
        {
            if (newParameter is not null)
                plan.Changes.Add(TextEdit.Replace(entry.KeySpan.Find(entry.Key), newParameter));
            else if (entry.Value.Text is { } value && LooseName.Same(value, steps[^1]))
                plan.Changes.Add(TextEdit.Replace(entry.Value.Span.Find(value), newSteps[^1]));
        }
    }

    private static IEnumerable<TestCase> CasesLeadingInto(RenamePlan plan, string folder)
    {
        var byId = TestedPrompt.ById(plan.Before.Prompts.Select(plan.Before.AsBuilt), plan.OldLibrary);
        return from file in plan.ReadTests()
            let tested = byId.GetValueOrDefault(file.PromptId)
            where tested?.Route is not null
            from written in file.Cases
            let chosen = tested.Choose(written, new CaseProblems())
            where chosen is not null && chosen.Path.Path.StartsWith(folder + "/", StringComparison.Ordinal)
            select written;
    }

    private static PromptInput? InputOf(CompiledPrompt prompt, string key) =>
        TestedPrompt.Named(key, prompt.Inputs, TestedPrompt.KeyOf);

    private static IEnumerable<(string Old, string New)> NewIds(RenamePlan plan)
    {
        var after = plan.After().Routes;
        var ofPrompts = plan.Before.Prompts.Select(path => (path.Id, new PromptPath(plan.NewPath(path.Path)).Id));
        var ofRoutes = plan
            .Before.Routes.Where(route => after.All(now => now.Id != route.Id))
            .Select(route => (route.Id, after.FirstOrDefault(now => Succeeds(now, route, plan))?.Id ?? route.Id));
        return ofPrompts.Concat(ofRoutes).Distinct();
    }

    // A default.md serves several routes, so only a file with the route's own name tells which it has become.
    private static bool Succeeds(Route now, Route old, RenamePlan plan) =>
        old
            .Files.Where(file => file.Stem == old.Stem)
            .Any(file => now.Files.Any(moved => moved.Path == plan.NewPath(file.Path)));
}
