using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Reading;

namespace PromptGen.Compiler.Binding;

/// <summary>Holds an override's front matter to the contract of the compiled prompt.</summary>
internal static class OverrideChecker
{
    /// <summary>Leaves each of the contract's inputs with the override's own rules, which run after the compiled ones.</summary>
    public static void Check(
        PromptDocument document,
        OverrideContract contract,
        TypeResolver types,
        List<Problem> problems
    )
    {
        var compiledRules = contract.Inputs.ToDictionary(input => input.Name, input => input.Rules);
        foreach (var input in contract.Inputs)
            input.Rules = null;

        foreach (var declared in document.Inputs.Concat(document.Extras))
        {
            var input = Find(contract, declared);
            if (input is null && (!declared.IsPlain || declared is { Rules: not null } or { Vary: not null }))
                problems.Add(
                    new Problem(
                        Rule.Undeclared,
                        declared.Span,
                        $"'{declared.Name}' is not an input of the compiled prompt, and an override cannot add one. It has {Problems.List(compiledRules.Keys)}."
                    )
                );
            if (input is null)
                continue;

            if (
                declared is { IsPlain: false, Type: { } own }
                && types.Resolve(own) is var wanted
                && !TypeRules.Fits(input.Type, wanted)
            )
                problems.Add(
                    Problems.WrongType(
                        declared.Span,
                        $"The compiled prompt takes '{input.Name}' as {input.Type.Display}, and an override cannot make it {wanted.Display}."
                    )
                );
            if (declared.Default is { } given && input.Default?.Text != given.Text)
                problems.Add(
                    Problems.WrongType(
                        given.Span,
                        $"The default of '{input.Name}' is part of the compiled prompt, and an override cannot change it. Remove it."
                    )
                );
            CheckVariants(declared, input, problems);
            if (declared.Rules is { } rules)
                input.Rules = Tightening(
                    RulesReader.Read(rules, input.Type, problems),
                    compiledRules[input.Name],
                    input.Name,
                    problems
                );
        }

        if (
            document.Output is { } output
            && types.Resolve(output) is { IsUnchecked: false } replaced
            && (
                contract.Output is null
                || !TypeRules.Fits(replaced, contract.Output)
                || !TypeRules.Fits(contract.Output, replaced)
            )
        )
            problems.Add(
                Problems.WrongType(
                    document.OutputSpan,
                    "This output schema differs from the compiled prompt's, whose C# type reads the reply. Make it the same, or leave it out."
                )
            );
    }

    // Rules call an input that the format supplies, such as Dotprompt's history, without its '@'.
    private static PromptInput? Find(OverrideContract contract, InputDeclaration declared) =>
        contract.Inputs.FirstOrDefault(known => known.Name == declared.Name)
        ?? contract.Inputs.FirstOrDefault(known => known.Name == "@" + declared.Name && declared.Type is null);

    private static void CheckVariants(InputDeclaration declared, PromptInput input, List<Problem> problems)
    {
        if (
            declared.Vary is { } vary
            && VariantsReader.Read(vary, input.Type, []).ToString() != input.Variants?.ToString()
        )
            problems.Add(
                Problems.WrongType(
                    vary.KeySpan,
                    $"The variants of '{input.Name}' are part of the compiled prompt, and an override cannot change them. Remove them."
                )
            );
    }

    private static DataMap Tightening(DataMap rules, DataMap? compiled, string input, List<Problem> problems)
    {
        foreach (var rule in rules)
        {
            var (own, theirs) = ((rule.Value as DataScalar)?.Number, (compiled?[rule.Key] as DataScalar)?.Number);
            var isLooser = rule.Key switch
            {
                "max_length" or RulesReader.MaxItems or RulesReader.MaxTokens => own > theirs,
                "min_length" => own < theirs,
                "trim" => !rule.Value.IsTrue && compiled?["trim"]?.IsTrue == true,
                _ => false,
            };
            if (isLooser)
                problems.Add(
                    Problems.WrongType(
                        rule.Value.Span,
                        $"The compiled prompt has '{rule.Key}: {compiled![rule.Key]!.Text}' for '{input}', and an override can only tighten a rule."
                    )
                );
        }

        return rules;
    }
}
