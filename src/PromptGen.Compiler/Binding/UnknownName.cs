using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Binding;

/// <summary>Says why a name means nothing where it stands, and what to do.</summary>
internal static class UnknownName
{
    public static Problem Describe(string name, Span at, Site site, InputTable inputs)
    {
        var visible = site.VisibleNames().Concat(inputs.Names).ToList();
        if (name == NameResolver.OutputSchemaName)
            return new Problem(
                Rule.Undeclared,
                at,
                "'output_schema' prints the reply's JSON Schema, and this prompt has none. Add 'output: schema:' to the front matter."
            );

        if (IsInWorkflowExpression(at))
            return new Problem(
                Rule.Undeclared,
                at,
                $"'{name}' is not an input of this prompt. {Problems.LiteralAdvice}"
            )
            {
                Subject = name,
            };
        if (name[0] == '$')
            return UnassignedLocal(name, at, site, visible);
        if (site.Frame.Use is not { } use)
            return Problems.Undeclared(at, name, visible);

        return site.Frame.DeclaresInputs && site.Frame.DeclarationOf(name) is null
            ? Problems.Undeclared(at, name, site.Frame.File.Document.Inputs.Select(input => input.Name))
            : Problems.NotPassed(use.Node.PathSpan, use.Node.Path, name, visible);
    }

    // GitHub's workflows write ${{ name }}.
    private static bool IsInWorkflowExpression(Span at) =>
        at.File.Between(at.File.LineStart(at.Start), at.Start).Text.TrimEnd().EndsWith("${{", StringComparison.Ordinal);

    // It has no subject, since declaring it would not help.
    private static Problem UnassignedLocal(string name, Span at, Site site, List<string> visible)
    {
        var meant = Spelling.Closest(name, visible.Where(known => known[0] == '$'));
        var advice = meant is not null
            ? $"Did you mean '{meant}'?"
            : $"For an input, write '{name.TrimStart('$')}' without the '$'. {site.Dialect.UnassignedLocalAdvice}";
        return new Problem(
            Rule.Undeclared,
            at,
            $"'{name}' is a local variable that nothing assigns. {advice}".TrimEnd()
        )
        {
            Suggestion = meant,
        };
    }
}
