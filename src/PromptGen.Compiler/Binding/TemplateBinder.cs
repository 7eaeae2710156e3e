using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Binding;

/// <summary>Runs the passes over a prompt's template: one to survey its names, and then those that check it.</summary>
/// <param name="unit">The prompt and its includes.</param>
/// <param name="inputs">Learns from the survey, and must be settled before the check.</param>
/// <param name="types">Resolves what the includes declare.</param>
/// <param name="options">The host's options.</param>
/// <param name="problems">Takes the limit that ends a pass. All else that a pass finds is in its result.</param>
/// <param name="cancellation">Stops a pass.</param>
internal sealed class TemplateBinder(
    PromptUnit unit,
    InputTable inputs,
    TypeResolver types,
    CompileOptions options,
    List<Problem> problems,
    CancellationToken cancellation
)
{
    private const int MostRounds = 8;

    /// <summary>Binds the body only to learn how it uses each name.</summary>
    public BoundTemplate Survey()
    {
        var document = unit.Root.Document;
        var hasOutputSchema = document.Format.Rules.ReservesOutputSchema || document.Output is not null;
        return Run(
            new BindingPass(unit, inputs, types, options, cancellation)
            {
                OutputSchema = hasOutputSchema ? new BoundLiteral("") : null,
            }
        );
    }

    /// <summary>Binds the body, and again for as long as loops widen the types of variables that they have read.</summary>
    /// <param name="outputSchema">What <c>output_schema</c> prints, or null if it is a name like any other.</param>
    /// <param name="culture">The prompt's <c>config.culture</c>.</param>
    public BoundTemplate Check(BoundExpression? outputSchema, DataNode? culture)
    {
        var laterTypes = new Dictionary<Declaration, PromptType>();
        for (var round = 1; ; round++)
        {
            var pass = new BindingPass(unit, inputs, types, options, cancellation)
            {
                OutputSchema = outputSchema,
                Culture = culture,
                Assignments = new(laterTypes),
            };
            var template = Run(pass);
            if (!pass.Assignments.AreStale)
                return template;

            if (round == MostRounds)
            {
                pass.Report(NeverSettles(laterTypes.Keys.Last()));
                return template with { Problems = [.. pass.Found] };
            }

            if (round > 1)
                WidenToAny(laterTypes);
        }
    }

    // A variable that keeps widening, as with x = [x], ends as any.
    private static void WidenToAny(Dictionary<Declaration, PromptType> laterTypes)
    {
        foreach (var variable in laterTypes.Keys.ToList())
            laterTypes[variable] = PromptType.Any;
    }

    private static Problem NeverSettles(Declaration variable) =>
        Problems.Limit(
            variable.Span,
            "The variables of this loop keep changing their types. Give each a first value of the type that it holds."
        );

    private BoundTemplate Run(BindingPass pass)
    {
        var body = problems.Try(pass.Run);
        return new BoundTemplate
        {
            Body = body ?? [],
            IsPastLimit = body is null,
            HasStructure = pass.Output.HasStructure,
            Examples = pass.Statements.Examples,
            Unfilled = pass.Unfilled,
            References = pass.References.All,
            WholeUse = pass.References.WholeUse,
            Includes = [.. pass.Includes.Uses],
            UntrustedArguments = pass.IncludeArguments.Untrusted,
            Problems = [.. pass.Found],
        };
    }
}
