using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Contracts;

/// <summary>Holds a build to its lock file.</summary>
internal static class BreakingChanges
{
    /// <summary>The build's warnings: one for each prompt that breaks its callers without a new major version.</summary>
    public static List<Problem> Unannounced(
        SourceFile lockFile,
        IReadOnlyList<CompiledPrompt> prompts,
        IEnumerable<RouteMethod> routes
    )
    {
        try
        {
            var silenced = new HashSet<string>(
                prompts
                    .Where(prompt => prompt.Document.Ignored.Contains(Rule.BreakingChange.Id))
                    .Select(prompt => prompt.Source.File.FullPath)
            );
            return
            [
                .. Unannounced(LockFile.Read(lockFile), LockFile.Contracts(prompts, routes))
                    .Where(problem => !silenced.Contains(problem.Place.Path)),
            ];
        }
        catch (ProblemException fault)
        {
            return [fault.Problem with { Rule = Rule.BadLock }];
        }
    }

    private static IEnumerable<Problem> Unannounced(DataMap locked, DataMap current) =>
        ContractDiff
            .Between(locked, current)
            .Where(change =>
                change.Impact == Impact.Breaking
                && LockFile.Major(current[change.Id]?["version"]?.Text)
                    <= LockFile.Major(locked[change.Id]?["version"]?.Text)
            )
            .GroupBy(change => change.Id)
            .Select(same => new Problem(
                Rule.BreakingChange,
                (current.Entry(same.Key) ?? locked.Entry(same.Key))!.KeySpan,
                $"'{same.Key}' breaks its locked contract: {string.Join("; ", same.Select(change => change.Description))}. "
                    + (
                        current[same.Key] is null
                            ? "Run"
                            : $"Set 'version: {LockFile.Major(locked[same.Key]!["version"]?.Text) + 1}.0', or run"
                    )
                    + " 'promptgen lock' to accept the change."
            ));
}
