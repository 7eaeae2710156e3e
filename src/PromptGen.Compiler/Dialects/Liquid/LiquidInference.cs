using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>What a filter says of the items of an undeclared list, beyond what each of its parameters does.</summary>
internal static class LiquidInference
{
    public static void Learn(BoundCall call)
    {
        var isSum = call.Function == LiquidFilters.Sum;
        if (!(isSum || LiquidFilters.Searches.Contains(call.Function)) || UsageOfKey(call) is not { } key)
            return;

        if (isSum)
            key.Demand(PromptType.Double);
        else if (call.Arguments is [_, _, { Type: not NullType } wanted])
            CompareWith(key, wanted.Type);
        else
            key.MarkAsTested();
    }

    /// <summary>The use of the member that a call names, or of the items themselves if it names none.</summary>
    private static Usage? UsageOfKey(BoundCall call)
    {
        var item = (Returns.ItemOf(call.Arguments[0].Type) as InferredType)?.Usage;
        return call.Arguments is [_, BoundLiteral { Value: string member }, ..]
            ? item?.MemberNamed(item.InKnownCase(member))
            : item;
    }

    private static void CompareWith(Usage key, PromptType wanted)
    {
        if (wanted is ScalarType { Scalar: var scalar } && (scalar.IsNative || wanted.IsDate))
            key.Demand(new ScalarType(scalar));
        else
            key.MarkAsComparedWith(wanted);
    }
}
