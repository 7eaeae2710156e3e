using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>The warning that an input's inferred type changes the result.</summary>
internal static class GuessedTypes
{
    /// <param name="input">The input.</param>
    /// <param name="path">The part of it that is in doubt, as in <c>people[].age</c>.</param>
    /// <param name="type">What that part is taken for.</param>
    /// <param name="doubt">What else it could be.</param>
    /// <param name="typeKey">The key that gives an input's type, in a format that has its own.</param>
    public static Problem Warning(PromptInput input, string path, PromptType type, Doubt doubt, string? typeKey)
    {
        var (risk, choices) = doubt switch
        {
            Doubt.TextOrNumber => ("A number or a list would give another result here.", new[] { "str", "int" }),
            Doubt.TextOrFalse => ("As text, 0 and false count as true.", ["str", "int", "bool"]),
            Doubt.WholeOrFraction => ("A whole number would give another result here.", ["float", "int"]),
            Doubt.MoreMembers => ("Its items would keep only the members that are named on them directly.", ["any"]),
            _ => ("It could as well be text, a list or a dictionary.", ["str[]", "str"]),
        };
        var isItem = path == input.Name + "[]";
        var mark = input.Type is InferredType && input.Guess!.Type.IsNullable ? "?" : "";
        var advice =
            typeKey is not null ? $"Declare '{input.Name}' with a '{typeKey}'."
            : isItem || path == input.Name
                ? $"Declare its type, as in {string.Join(" or ", choices.Select(choice => $"'{input.Name}{mark}({choice}{(isItem ? "[]" : "")})'"))}."
            : $"Declare the type of '{input.Name}' in the front matter.";
        var subject = isItem ? $"Each item of '{input.Name}'" : $"'{path}'";
        return new Problem(
            Rule.GuessedType,
            input.Span,
            $"{subject} has no declared type, and is taken for {TypeRules.Describe(type)}. {risk} {advice}"
        );
    }
}
