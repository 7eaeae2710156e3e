using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Holds an override's front matter to the contract of the compiled prompt.</summary>
internal sealed class OverrideChecker(OverrideContract contract, TypeResolver types, List<Problem> problems)
{
    /// <returns>The contract's inputs, each with only the override's own rules, which run after the compiled ones.</returns>
    public IReadOnlyList<PromptInput> Check(PromptDocument document)
    {
        var ownRules = contract.Inputs.ToDictionary(input => input.Name, RuleSet? (_) => null);
        foreach (var declared in document.Inputs.Concat(document.Extras))
        {
            if (Find(declared) is not { } input)
            {
                RefuseNewInput(declared);
                continue;
            }

            CheckType(declared, input);
            CheckDefault(declared, input);
            CheckVariants(declared, input);
            if (RulesReader.Read(declared, input.Type, problems) is { } rules)
                ownRules[input.Name] = CheckRules(rules, input);
        }

        CheckOutput(document);
        return
        [
            .. contract.Inputs.Select(input =>
                input with
                {
                    Rules = WithCompiledLimit(ownRules[input.Name], input),
                    CompiledRules = input.Rules,
                }
            ),
        ];
    }

    // Rules call an input that the format supplies, such as Dotprompt's history, without its '@'.
    private PromptInput? Find(InputDeclaration declared) =>
        contract.Inputs.FirstOrDefault(known => known.Name == declared.Name)
        ?? contract.Inputs.FirstOrDefault(known => known.Name == "@" + declared.Name && declared.Type is null);

    private void RefuseNewInput(InputDeclaration declared)
    {
        if (declared is { IsPlain: true, HasRules: false, Vary: null })
            return;

        problems.Add(
            new Problem(
                Rule.Undeclared,
                declared.Span,
                $"'{declared.Name}' is not an input of the compiled prompt, and an override cannot add one. It has {Problems.List(contract.Inputs.Select(input => input.Name))}."
            )
        );
    }

    private void CheckType(InputDeclaration declared, PromptInput input)
    {
        if (declared is not { IsPlain: false, Type: { } own })
            return;

        var wanted = types.Resolve(own);
        if (!TypeRules.Fits(input.Type, wanted))
            problems.Add(
                Problems.WrongType(
                    declared.Span,
                    $"The compiled prompt takes '{input.Name}' as {input.Type.Display}, and an override cannot make it {wanted.Display}."
                )
            );
    }

    private void CheckDefault(InputDeclaration declared, PromptInput input)
    {
        if (declared.Default is { } given && input.Default?.Text != given.Text)
            problems.Add(
                Problems.WrongType(
                    given.Span,
                    $"The default of '{input.Name}' is part of the compiled prompt, and an override cannot change it. Remove it."
                )
            );
    }

    private void CheckVariants(InputDeclaration declared, PromptInput input)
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

    private void CheckOutput(PromptDocument document)
    {
        if (document.Output is null)
            return;

        var replaced = types.Resolve(document.Output);
        if (!replaced.IsUnchecked && !IsCompiledOutput(replaced))
            problems.Add(
                Problems.WrongType(
                    document.OutputSpan,
                    "This output schema differs from the compiled prompt's, whose C# type reads the reply. Make it the same, or leave it out."
                )
            );
    }

    private bool IsCompiledOutput(PromptType type) =>
        contract.Output is { } compiled && TypeRules.Fits(type, compiled) && TypeRules.Fits(compiled, type);

    // The compiled limit counted only the members that the compiled template prints, and an override may print others.
    private static RuleSet? WithCompiledLimit(RuleSet? own, PromptInput input)
    {
        if (
            input is not { Rules.MaxTokens: not null, Type: ListType { Item: RecordType or AnyType } }
            || own?.MaxTokens is not null
        )
            return own;

        var limit = input.Rules.Json.Entries.Where(rule => rule.Key is RuleKeys.MaxTokens or RuleKeys.Overflow);
        return new RuleSet(new DataMap(limit.Concat(own?.Json.Entries ?? [])));
    }

    // These decide the code of the compiled template, which an override's text may be joined to.
    private void CheckPrinting(RuleSet rules, PromptInput input)
    {
        foreach (var part in rules.Members.Prepend(rules))
        {
            var isUntrusted = input.UntrustedPaths.Any(path => path.Length == 0 || path == part.Path);
            foreach (
                var (key, compiled) in new[]
                {
                    (RuleKeys.Untrusted, isUntrusted),
                    (RuleKeys.Stable, input.IsDeclaredStable),
                }
            )
            {
                if (part.Json[key] is { } own && own.IsTrue != compiled)
                    problems.Add(
                        Problems.WrongType(
                            own.Span,
                            $"Whether '{input.Name}' is {key} is part of the compiled prompt, and an override cannot change it. Remove the rule here."
                        )
                    );
            }
        }
    }

    private RuleSet CheckRules(RuleSet rules, PromptInput input)
    {
        CheckPrinting(rules, input);
        var compiled = input.Rules?.Json;
        foreach (var rule in rules.Json.Entries)
        {
            var (own, theirs) = ((rule.Value as DataScalar)?.Number, (compiled?[rule.Key] as DataScalar)?.Number);
            var isLooser = rule.Key switch
            {
                RuleKeys.MaxLength or RuleKeys.MaxItems or RuleKeys.MaxTokens => own > theirs,
                RuleKeys.MinLength => own < theirs,
                RuleKeys.Trim => !rule.Value.IsTrue && compiled?[RuleKeys.Trim]?.IsTrue == true,
                _ => false,
            };
            if (isLooser)
                problems.Add(
                    Problems.WrongType(
                        rule.Value.Span,
                        $"The compiled prompt has '{rule.Key}: {compiled![rule.Key]!.Text}' for '{input.Name}', and an override can only tighten a rule."
                    )
                );
        }

        return rules;
    }
}
