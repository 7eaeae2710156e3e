using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Flows;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Lowering;

/// <summary>The passes that follow values through a checked prompt. One that needs none of them stays as it is.</summary>
/// <param name="prompt">The prompt, with its includes inlined.</param>
/// <param name="isOverride">An override's text is joined to another file's, whose settings and markup it does not know.</param>
/// <param name="problems">Takes what is wrong.</param>
internal sealed class ContextLowerer(CompiledPrompt prompt, bool isOverride, List<Problem> problems)
{
    private FlowAnalysis Flows => field ??= new FlowAnalysis(prompt);

    private Trusts Trusts => field ??= new Trusts(prompt.Inputs, Flows);

    public CompiledPrompt Lower(IEnumerable<UntrustedArgument> arguments)
    {
        CheckArguments(arguments);
        var lowered = prompt;
        if (prompt.Inputs.Any(PrintedMembers.Matter))
            lowered = lowered with { Inputs = [.. prompt.Inputs.Select(input => PrintedMembers.NoteIn(input, Flows))] };
        if (isOverride || prompt.SettingsInEachEnvironment.Any(SettingsReader.AsksForCache))
            lowered = lowered with
            {
                Body = new CacheMarker(new Stability(prompt, Flows)).RewriteBlock(lowered.Body),
                MarksCache = true,
            };

        return prompt.Inputs.Any(input => input.UntrustedPaths.Any()) ? Guard(lowered) : lowered;
    }

    private void CheckArguments(IEnumerable<UntrustedArgument> arguments)
    {
        foreach (var (at, include, name, value) in arguments)
        {
            var holdsInput = Flows.Of(value).Origins.Any(origin => origin.Bearing != Bearing.Influence);
            if (holdsInput && FlowAnalysis.HoldsText(value.Type) && Trusts.Of(value) is Trust.Value or Trust.Template)
                problems.Add(
                    Problems.WrongType(
                        at,
                        $"'{include}' takes '{name}' as untrusted, and rules hold only on a prompt's own inputs. Give this prompt's input the rule 'untrusted: true' too."
                    )
                );
        }
    }

    private CompiledPrompt Guard(CompiledPrompt lowered)
    {
        var markup = MarkupCollector.Collect(prompt.Body, Flows);
        if (!isOverride && prompt.Path.Role == FileRole.Prompt)
            problems.AddRange(
                prompt.Inputs.SelectMany(input => markup.HasAny ? NeverPrinted(input) : NothingToProtect(input))
            );

        return lowered with
        {
            Body = new UntrustedMarker(Trusts, problems).RewriteBlock(lowered.Body),
            Markup = markup,
            IsGuarded = true,
        };
    }

    private IEnumerable<Problem> NeverPrinted(PromptInput input) =>
        (input.Rules?.Members ?? [])
            .Where(rules => rules.IsUntrusted && !Trusts.IsSent(input.Symbol, rules.Path))
            .Select(rules => new Problem(
                Rule.NoEffect,
                rules.Json[RuleKeys.Untrusted]!.Span,
                $"'untrusted' has no effect, because the template never prints '{input.Name}.{rules.Path}'. Name the member that it prints, or the whole input."
            ));

    private static IEnumerable<Problem> NothingToProtect(PromptInput input) =>
        (input.Rules?.Members.Prepend(input.Rules) ?? [])
            .Where(rules => rules.IsUntrusted)
            .Select(rules => new Problem(
                Rule.NoEffect,
                rules.Json[RuleKeys.Untrusted]!.Span,
                $"'untrusted' has no effect, because the template has no tag or code fence to protect. Put the value in one, as in <{input.Name}>...</{input.Name}>."
            ));
}
