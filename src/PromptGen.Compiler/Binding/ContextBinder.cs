using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds the context, as in <c>this</c> and <c>../name</c>, and the names that are its members.</summary>
internal sealed class ContextBinder(BindingPass pass)
{
    /// <summary>A context as a value, or null for the prompt's inputs as a whole.</summary>
    public static BoundExpression? ValueAt(int depth, Site site)
    {
        if (depth == ContextExpression.Root)
            return null;

        return site.Contexts?.At(depth)?.Value
            ?? (depth == CountAt(site) ? site.Frame.BaseContext : BoundExpression.Null);
    }

    public BoundExpression Bind(ContextExpression context, Site site)
    {
        if (ValueAt(context.Depth, site) is { } value)
            return value;
        if (pass.Inputs.Find(SpecialInput.Whole) is not null || !pass.Inputs.DeclaresInputs)
            return pass.Names.Bind(SpecialInput.Whole, context.Span, site);

        pass.References.WholeUse ??= context.Span;
        var all = pass
            .Inputs.All.Where(input => !input.IsSpecial && (input.IsUsed || input.Declaration is not { IsPlain: true }))
            .ToList();
        foreach (var input in all)
            input.IsUsed = true;
        return TypeRules.Record(
            all.Select(input => (input.Name, (BoundExpression)new BoundVariable(input.Symbol))),
            omitsNulls: true
        );
    }

    public BoundExpression BindMember(MemberExpression member, int depth, Site site)
    {
        if (depth == ContextExpression.Root)
            return pass.Names.BindInput(member.Name, member.NameSpan, site);
        if (site.Contexts?.At(depth) is not { } context)
            return depth == CountAt(site) ? pass.Names.Bind(member.Name, member.NameSpan, site) : BoundExpression.Null;
        if (site.Dialect.LooksOutward && Lacks(context.Value.Type, member.Name))
            return BindMember(member, depth + 1, site);

        var own = pass.Members.Bind(context.Value, MemberAccess.OfContext(member.Name, member.NameSpan), site);
        if (site.Dialect.LooksOutward && context.Value.Type is AnyType && pass.Names.IsKnown(member.Name, site))
            return new BoundBinary(BinaryOperator.IfNull, own, BindMember(member, depth + 1, site), PromptType.Any);

        var isOutermost = depth == CountAt(site) - 1;
        if (!context.MayBeTrue || (pass.Inputs.DeclaresInputs && isOutermost && !pass.Names.IsKnown(member.Name, site)))
            return own;

        var outer = Inference.Opaque(BindMember(member, depth + 1, site));
        var isTrue = new BoundCall(RuntimeFunctions.Same, PromptType.Bool, context.Value, new BoundLiteral(true));
        return new BoundConditional(isTrue, outer, own, PromptType.Any);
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
