using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>What each use of a value says about its type. For a value that has a type already, none of this does anything.</summary>
internal static class Inference
{
    public static BoundExpression Printed(BoundExpression value)
    {
        UsageOf(value)?.MarkAsPrinted();
        return value;
    }

    public static BoundExpression Tested(BoundExpression value)
    {
        UsageOf(value)?.MarkAsTested();
        return value;
    }

    public static BoundExpression Opaque(BoundExpression value)
    {
        UsageOf(value)?.MarkAsOpaque();
        return value;
    }

    /// <summary>Only its value can say whether a section that reads names is a test, a loop or a context.</summary>
    public static BoundExpression Section(BoundExpression value, bool readsNames)
    {
        if (UsageOf(value) is null)
            return value;

        return Tested(readsNames ? Opaque(value) : value) with
        {
            Type = readsNames ? PromptType.Any : PromptType.Bool,
        };
    }

    public static PromptType Member(Usage owner, string name, bool ownerMayBeNull)
    {
        if (ownerMayBeNull)
            owner.MarkAsOptional();
        return new InferredType(owner.MarkAsRecord(name));
    }

    public static PromptType Item(Usage owner, PromptType key)
    {
        if (key.IsNumber)
            return new InferredType(owner.MarkAsList());

        owner.MarkAsOpaque();
        return PromptType.Any;
    }

    /// <summary>A value with a fallback may be absent, and is of the fallback's type. Gives the type of either.</summary>
    public static PromptType Fallback(BoundExpression value, BoundExpression fallback)
    {
        UsageOf(value)?.MarkAsOptional();
        if (fallback.Type is ScalarType scalar)
            UsageOf(value)?.Demand(scalar);
        return TypeRules.Either(value.Type, Printed(fallback).Type);
    }

    /// <summary>A value that an include declares has that declaration's type.</summary>
    public static void PassedAs(Usage usage, PromptType declared, bool isOptional)
    {
        usage.Demand(declared with { IsNullable = false });
        if (isOptional)
            usage.MarkAsOptional();
    }

    /// <summary>An operand without a type takes the other's.</summary>
    public static void Operands(BoundExpression left, BoundExpression right, BinaryOperator kind)
    {
        if (UsageOf(left) is { } first)
            Beside(first, right.Type, kind);
        if (UsageOf(right) is { } second)
            Beside(second, left.Type, kind);
    }

    private static Usage? UsageOf(BoundExpression value) => (value.Type as InferredType)?.Usage;

    private static void Beside(Usage usage, PromptType other, BinaryOperator kind)
    {
        var isPlainScalar = other is ScalarType { Scalar.IsNative: true } or { IsDate: true };
        var needsNumbers = kind.IsOrder() || (kind.IsArithmetic() && kind != BinaryOperator.Add);
        if (other is NullType)
            usage.MarkAsOptional();
        else if (kind == BinaryOperator.Add && other.IsText)
            usage.MarkAsPrinted();
        else if (other == PromptType.Double)
            usage.WidenToFraction();
        else if (isPlainScalar && !usage.HasDemand)
            usage.Demand(other with { IsNullable = false });
        else if (needsNumbers)
            usage.Demand(PromptType.Double);
        else if (other is not (ListType or RecordType))
            usage.MarkAsPrinted();
    }
}
