using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds the context, as in <c>this</c> and <c>../name</c>, and the names that are its members.</summary>
internal sealed class ContextBinder(BindingPass pass)
{
    private const int MostOpenSections = 6;

    /// <summary>A context as a value, or null for the prompt's inputs as a whole.</summary>
    public static BoundExpression? ValueAt(int depth, Site site)
    {
        if (depth == ContextExpression.Root)
            return null;

        return site.Contexts?.At(depth)?.Value
            ?? (depth == CountAt(site) ? site.Frame.BaseContext : BoundExpression.Null);
    }

    /// <summary>Each section over a value of any type doubles the readings of a path that leads out of it.</summary>
    public static void CheckOpenSections(int depth, Span at, Site site)
    {
        var open = Enumerable.Range(0, CountAt(site)).Count(index => site.Contexts!.At(index)!.MayBeTrue);
        if (depth > 0 && open > MostOpenSections)
            throw new ProblemException(
                Problems.Limit(
                    at,
                    $"This path leads out of more than {MostOpenSections} sections over values of type any. Declare their types."
                )
            );
    }

    public BoundExpression Bind(ContextExpression context, Site site) =>
        Outward(context.Depth, context.Span, site, depth => BindValue(context with { Depth = depth }, site));

    public BoundExpression BindMember(MemberExpression member, int depth, Site site) =>
        Outward(depth, member.Span, site, level => BindMemberAt(member, level, site));

    private static BoundCall IsTrue(ValueContext context) =>
        new(RuntimeFunctions.Same, PromptType.Bool, context.Value, new BoundLiteral(true));

    private BoundExpression Outward(int depth, Span at, Site site, Func<int, BoundExpression> bind)
    {
        if (depth == ContextExpression.Root)
            return bind(depth);

        CheckOpenSections(depth, at, site);
        return Outward(0, depth, site, bind);
    }

    /// <summary>Takes steps outward from a context. A section over <c>true</c> makes no context, and so is no step.</summary>
    private BoundExpression Outward(int from, int steps, Site site, Func<int, BoundExpression> bind)
    {
        if (steps == 0 || site.Contexts?.At(from) is not { } context)
            return bind(from + steps);

        var next = Outward(from + 1, steps - 1, site, bind);
        if (!context.MayBeTrue)
            return next;

        if (!pass.Inputs.IsSettled)
        {
            pass.SurveyLater(() => Inference.IfNothingElse(Outward(from + 1, steps, site, bind), PromptType.Any));
            return Inference.Possible(next);
        }

        var further = pass.Quietly(() => Outward(from + 1, steps, site, bind));
        return next.Type is ErrorType
            ? next
            : new BoundConditional(IsTrue(context), further, next, TypeRules.Either(further.Type, next.Type));
    }

    private BoundExpression BindValue(ContextExpression context, Site site)
    {
        if (
            site.Contexts?.At(context.Depth) is { MayBeTrue: true } open
            && context.Depth + 1 < CountAt(site)
            && pass.Inputs.IsSettled
        )
            return new BoundConditional(
                IsTrue(open),
                BindValue(context with { Depth = context.Depth + 1 }, site),
                open.Value,
                PromptType.Any
            );

        if (ValueAt(context.Depth, site) is { } value)
            return value;
        if (pass.Inputs.Find(SpecialInput.Whole) is not null || !pass.Inputs.DeclaresInputs)
            return pass.Names.Bind(SpecialInput.Whole, context.Span, site);

        pass.References.WholeUse ??= context.Span;
        var all = pass
            .Inputs.All.Where(input => !input.IsSpecial && (input.IsUsed || input.Declaration is not { IsPlain: true }))
            .ToList();
        foreach (var input in all)
            pass.Inputs.MarkAsUsed(input);
        return TypeRules.Record(
            all.Select(input => (input.Name, (BoundExpression)new BoundVariable(input.Symbol))),
            omitsNulls: true
        );
    }

    private BoundExpression BindMemberAt(MemberExpression member, int depth, Site site)
    {
        if (depth == ContextExpression.Root)
            return pass.Names.BindInput(member.Name, member.NameSpan, site);
        if (site.Contexts?.At(depth) is not { } context)
            return depth == CountAt(site) ? pass.Names.Bind(member.Name, member.NameSpan, site) : BoundExpression.Null;
        if (site.Dialect.LooksOutward && Lacks(context.Value.Type, member.Name))
            return BindMemberAt(member, depth + 1, site);

        var own = pass.Members.Bind(context.Value, MemberAccess.OfContext(member.Name, member.NameSpan), site);
        if (site.Dialect.LooksOutward && context.Value.Type is AnyType && pass.Names.IsKnown(member.Name, site))
            return new BoundBinary(BinaryOperator.IfNull, own, BindMemberAt(member, depth + 1, site), PromptType.Any);

        var isOutermost = depth == CountAt(site) - 1;
        if (!context.MayBeTrue || (pass.Inputs.DeclaresInputs && isOutermost && !pass.Names.IsKnown(member.Name, site)))
            return own;

        var outer = Inference.Possible(Inference.Opaque(BindMemberAt(member, depth + 1, site)));
        return new BoundConditional(IsTrue(context), outer, own, PromptType.Any);
    }

    private static int CountAt(Site site) => site.Contexts?.Count ?? 0;

    // A value whose type is still open is not given a member that a declared input would serve for.
    private bool Lacks(PromptType context, string name) =>
        context switch
        {
            RecordType record => record.Shape.Find(name) is null,
            InferredType => pass.Inputs.Find(name) is { IsUndeclared: false },
            _ => !context.IsUnchecked,
        };
}
