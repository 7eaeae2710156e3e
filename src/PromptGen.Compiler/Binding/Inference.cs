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

    /// <summary>A number in its place, or in that of any item, would give another result than text.</summary>
    public static BoundExpression TypeMatters(BoundExpression value)
    {
        var parts = value.Descendants(part =>
            part is BoundList or BoundConditional || (part as BoundCall)?.Type is ListType or RecordType
        );
        foreach (var usage in parts.Select(part => ((part.Type as ListType)?.Item ?? part.Type) as InferredType))
            usage?.Usage.MarkThatTypeMatters();

        return value;
    }

    /// <summary>A list's items go where their uses are not seen.</summary>
    public static void Untraced(BoundExpression list)
    {
        UsageOf(list)?.MarkAsUntraced();
        if (list.Type is ListType)
            TypeMatters(list);
    }

    /// <summary>Its truth picks a value, and says nothing of its type.</summary>
    public static BoundExpression TruthMatters(BoundExpression value)
    {
        UsageOf(value)?.MarkThatTruthMatters();
        return value;
    }

    /// <summary>Values that stand for each other, as a list's items do. Later uses are seen only on the first that has no type.</summary>
    public static void Alternatives(IReadOnlyList<BoundExpression> values)
    {
        var open = values.Select(UsageOf).OfType<Usage>().ToList();
        foreach (var other in open.Skip(1))
            other.MarkAsComparedWith(new InferredType(open[0]));
    }

    public static void WholenessMatters(BoundExpression value) => UsageOf(value)?.MarkThatWholenessMatters();

    /// <summary>Only some values make the name mean this.</summary>
    public static BoundExpression Possible(BoundExpression value)
    {
        UsageOf(value)?.MarkAsPossible();
        return value;
    }

    /// <summary>A value that no other use says anything of is of <paramref name="type"/>, or else <c>any</c>.</summary>
    public static void IfNothingElse(BoundExpression value, PromptType type)
    {
        if (UsageOf(value) is not { IsBlank: true } usage)
            return;

        var known = type is InferredType other ? other.Usage.ToType(allOptional: false) : type;
        if (known.IsText)
            usage.Demand(PromptType.String);
        else if (known is ScalarType { Scalar.IsNative: true } scalar)
            usage.Demand(new ScalarType(scalar.Scalar));
        else
            usage.MarkAsOpaque();

        usage.MarkAsPossible();
    }

    /// <summary>A value is looked for among another's items.</summary>
    public static void Sought(BoundExpression value, BoundExpression container)
    {
        var item = container.Type switch
        {
            ListType list => list.Item,
            MapType map => map.Key,
            RecordType => PromptType.String,
            InferredType { Usage.Item: { } known } => new InferredType(known),
            var other => other,
        };
        UsageOf(value)?.MarkAsComparedWith(item);
        (item as InferredType)?.Usage.MarkAsComparedWith(value.Type);
        if (!value.Type.IsText && value.Type is not InferredType)
            TypeMatters(container);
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

    public static PromptType Member(Usage owner, MemberAccess member, bool mayBeMissing)
    {
        if (member.ExpectsNull && !mayBeMissing)
            owner.MarkAsOptional();

        var usage = owner.MarkAsRecord(member.Name);
        if (member.IsKey)
            usage.MarkAsKey();

        return new InferredType(usage);
    }

    public static PromptType Item(Usage owner, PromptType key)
    {
        if (key.IsNumber)
            return new InferredType(owner.MarkAsSequence());

        owner.MarkAsKeyedBy(key);
        return PromptType.Any;
    }

    /// <summary>A value with a fallback may be absent, and is of the fallback's type. Gives the type of either.</summary>
    public static PromptType Fallback(BoundExpression value, BoundExpression fallback)
    {
        UsageOf(value)?.MarkAsOptional();
        if (fallback.Type is ScalarType scalar)
            UsageOf(value)?.Demand(scalar with { IsFloat = false });
        else if (fallback.Type is ListType or RecordType)
            UsageOf(value)?.MarkAsComparedWith(fallback.Type);
        return TypeRules.Either(value.Type, Printed(fallback).Type);
    }

    /// <summary>A value that an include declares has that declaration's type.</summary>
    public static void PassedAs(Usage usage, PromptType declared, bool isOptional)
    {
        usage.Declare(declared with { IsNullable = false });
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

        if (kind.IsComparison() && left.Type is ListType && right.Type is ListType)
        {
            TypeMatters(left);
            TypeMatters(right);
        }

        if (kind == BinaryOperator.DivideWhole)
            WholenessMatters(UsageOf(right) is null ? left : right);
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
        else if (other == PromptType.Double || other == PromptType.Float)
            usage.WidenToFraction();
        else if (isPlainScalar && !usage.HasDemand)
            usage.Demand((ScalarType)other with { IsNullable = false, IsFloat = false });
        else if (needsNumbers)
            usage.Demand(PromptType.Double);
        else
            BesideUnknown(usage, other, kind);
    }

    private static void BesideUnknown(Usage usage, PromptType other, BinaryOperator kind)
    {
        if (other is not (ListType or RecordType))
            usage.MarkAsPrinted();

        if (kind == BinaryOperator.Add)
            usage.MarkThatTypeMatters();
        else if (kind.IsEquality())
            usage.MarkAsComparedWith(other);
    }
}
