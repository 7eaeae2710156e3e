using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Plainer forms of Liquid's functions, for values whose types settle the result.</summary>
internal static class LiquidShortcuts
{
    private static readonly FunctionSymbol TypedSize = LiquidFilters.Size with
    {
        Direct = new DirectForm.Size(CountsCodePoints: true),
    };

    /// <summary>Whether the value comes from a filter, and so is in the runtime's form and not in that of its C# type.</summary>
    public static bool IsFiltered(BoundExpression value) =>
        value
            is BoundCall
            {
                Function: { Direct: not (DirectForm.Size or DirectForm.ListAsItIs or DirectForm.LookUp) } function
            }
        && function.RuntimeName.StartsWith(LiquidOperators.Prefix, StringComparison.Ordinal);

    public static BoundExpression Truth(BoundExpression value) =>
        value.Type.IsBool ? value
        : value.Type.IsUnchecked || IsFiltered(value) ? new BoundCall(LiquidOperators.IsTrue, PromptType.Bool, value)
        : Compare(BinaryOperator.NotEqual, value, null);

    /// <summary>Unlike the filter, the member <c>size</c> of nil is nil.</summary>
    public static BoundExpression SizeOrNil(BoundExpression value)
    {
        var type = PromptType.Int with { IsNullable = true };
        return IsNamed(value)
            ? new BoundConditional(Truth(value), Size(value), BoundExpression.Null, type)
            : new BoundCall(LiquidOperators.Property, type, value, new BoundLiteral("size"));
    }

    public static BoundExpression Of(BoundCall call)
    {
        if (call.Arguments is not [var value] || IsFiltered(value))
            return call;

        return value.Type switch
        {
            ListType or MapType or MessagesType or { IsText: true } when call.Function == LiquidFilters.Size => Size(
                value
            ),
            { IsText: true } when call.Function == LiquidOperators.IsEmpty => Compare(BinaryOperator.Equal, value, ""),

            // A list of any may be a range, which is never empty.
            ListType { Item: not AnyType } when call.Function == LiquidOperators.IsEmpty => new BoundBinary(
                BinaryOperator.And,
                Truth(value),
                Compare(BinaryOperator.Equal, Size(value), 0),
                PromptType.Bool
            ),
            _ => call,
        };
    }

    /// <summary>Whether the value is only read, and so may be read twice.</summary>
    private static bool IsNamed(BoundExpression value) =>
        value is BoundVariable || (value is BoundMember member && IsNamed(member.Target));

    private static BoundCall Size(BoundExpression value) => new(TypedSize, PromptType.Int, value);

    private static BoundBinary Compare(BinaryOperator kind, BoundExpression value, object? literal) =>
        new(kind, value, new BoundLiteral(literal), PromptType.Bool);
}
