using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Flows;

/// <summary>Finds the members of a list's items that reach the model, which are all that <c>max_tokens</c> should count.</summary>
internal static class PrintedMembers
{
    public static bool Matter(PromptInput input) =>
        input is { CountsTokens: true, Type: ListType { Item: RecordType or AnyType } };

    public static PromptInput NoteIn(PromptInput input, FlowAnalysis flows)
    {
        var paths = flows
            .Written.Origins.Where(origin => origin.Input == input.Symbol && origin.Bearing != Bearing.Influence)
            .Select(origin => origin.Path)
            .Distinct()
            .OrderBy(path => path, StringComparer.Ordinal)
            .ToList();
        var outermost = paths.Where(path =>
            !paths.Exists(other => path.StartsWith(other + ".", StringComparison.Ordinal))
        );
        return Matter(input) && !paths.Contains("") ? input with { Printed = [.. outermost] } : input;
    }
}
