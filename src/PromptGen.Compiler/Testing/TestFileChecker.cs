using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;

namespace PromptGen.Compiler.Testing;

/// <summary>Holds test files to their prompts. It reports only what is sure to fail when the cases run.</summary>
internal static class TestFileChecker
{
    /// <param name="files">The test files.</param>
    /// <param name="prompts">Every prompt, as it is now.</param>
    /// <param name="library">Gives the ids and routes. Its own prompts may be older ones with the same signatures.</param>
    public static List<Problem> Check(
        IReadOnlyList<TestFile> files,
        IEnumerable<CompiledPrompt> prompts,
        Library library
    )
    {
        if (files.Count == 0)
            return [];

        var tested = TestedPrompt.ById(prompts, library);
        return
        [
            .. files
                .OrderBy(file => file.Source.Path, StringComparer.Ordinal)
                .GroupBy(file => file.PromptId)
                .SelectMany(same => Check(same.First(), tested).Concat(Surplus([.. same])))
                .Distinct(),
        ];
    }

    private static IEnumerable<Problem> Check(TestFile file, Dictionary<string, TestedPrompt> tested)
    {
        if (tested.TryGetValue(file.PromptId, out var prompt))
            return file.Problems.Concat(file.Cases.SelectMany(one => Check(one, prompt)));

        var problems = new CaseProblems();
        problems.AddUnknown(
            file.Source.Start,
            $"There is no prompt or route '{file.PromptId}' for this test file.",
            file.PromptId,
            tested.Keys,
            "Give it the name of its prompt, or move it out of the prompt folder."
        );
        return problems.All;
    }

    private static IReadOnlyList<Problem> Check(TestCase written, TestedPrompt prompt)
    {
        if (written.Problems.Count > 0 || prompt.Files.Any(file => file.HasErrors))
            return written.Problems;

        // A column may choose a route's file.
        if (written.Data is not null && prompt.Route is not null)
            return [];

        var problems = new CaseProblems();
        if (prompt.Choose(written, problems) is not { } chosen)
            return problems.All;

        var known = written.Data is null ? written : WithoutColumns(written);
        CaseInputChecker.Check(known, prompt, chosen, problems);
        CannedReplyChecker.Check(known.Reply, chosen.Output, problems);
        ExpectationChecker.Check(known, chosen.Output, problems);
        return problems.All;
    }

    /// <summary>What can be checked without reading the data.</summary>
    private static TestCase WithoutColumns(TestCase written)
    {
        static bool IsFixed(DataNode? value) => value is null || !Placeholders.In(value).Any();
        static List<Check> Fixed(IEnumerable<Check> checks) => [.. checks.Where(check => IsFixed(check.Value))];

        return written with
        {
            Input = new DataMap(
                written.Input.Select(one => IsFixed(one.Value) ? one : one with { Value = DataScalar.Null })
            ),
            Reply = IsFixed(written.Reply) ? written.Reply : null,
            Sends = Fixed(written.Sends),
            Expect = [.. written.Expect.Select(one => one with { Checks = Fixed(one.Checks) })],
        };
    }

    // Where the file system ignores case, "prompts" and "Prompts" list one file twice.
    private static IEnumerable<Problem> Surplus(List<TestFile> same) =>
        same.Where(file => !file.Source.FullPath.Equals(same[0].Source.FullPath, StringComparison.OrdinalIgnoreCase))
            .Select(file => file.AsSurplus());
}
