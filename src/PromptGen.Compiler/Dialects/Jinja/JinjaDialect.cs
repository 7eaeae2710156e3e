using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Jinja, which prints and iterates values as Python does.</summary>
internal class JinjaDialect : Dialect
{
    public static readonly JinjaDialect Instance = new();

    public override string Name => "jinja";

    public override FunctionCatalog Functions => JinjaFunctions.Catalog;

    public override string Literal(string text) => "{% raw %}" + text + "{% endraw %}";

    public override bool LoopsHaveScope => true;

    public override bool BlocksHaveScope => true;

    public override bool TellsWholeNumbers => true;

    public override bool IndexesText => true;

    public override IReadOnlyList<Node> Parse(TemplateSource source) => JinjaParser.Parse(source);

    public override BoundExpression Print(BoundExpression value) =>
        value.Type is ListType or AnyType or { IsBool: true } or ScalarType { Scalar.Id: "Double" or "Single" }
            ? new BoundCall(RuntimeFunctions.PythonText, PromptType.String, value)
            : value;

    public override BoundExpression? Operate(
        BinaryOperator kind,
        BoundExpression left,
        BoundExpression right,
        PromptType? type
    )
    {
        if (kind.IsArithmetic())
            return Calculate(kind, left, right, type);

        var areLists = left.Type is ListType && right.Type is ListType;
        var isOpen = left.Type.IsUnchecked || right.Type.IsUnchecked;
        var isNumberAndBool = IsNumeric(left.Type) && IsNumeric(right.Type) && left.Type.IsBool != right.Type.IsBool;
        var areTexts = kind.IsOrder() && type is not null && left.Type.IsText;
        return areLists || isOpen || isNumberAndBool || areTexts
            ? new BoundCall(JinjaFunctions.Test, PromptType.Bool, left, new BoundLiteral(kind.Symbol()), right)
            : null;
    }

    // Such a default belies the call's type, and what the operators make of that only Scriban knows.
    public override BoundExpression Specialize(BoundCall call) =>
        call switch
        {
            { Function.Name: "int", Arguments: [_, { Type.IsNumber: false }] }
            or { Function.Name: "map", Arguments: [_, BoundLiteral, _] } => call with
            {
                Function = call.Function with
                {
                    Direct = new DirectForm.None(),
                    Construct = $"a default in '{call.Function.Name}'",
                },
            },
            _ => call,
        };

    public override BoundExpression Negate(BoundExpression number, PromptType type) =>
        new BoundCall(JinjaFunctions.Negate, type, number);

    public override Iteration? Iterate(BoundExpression source, LoopStyle style) =>
        source.Type switch
        {
            AnyType => Iteration.Through(RuntimeFunctions.PythonItems, source, PromptType.Any),
            MapType map => Iteration.Through(RuntimeFunctions.PythonItems, source, Iteration.KeyOf(map)),
            RecordType or ScalarType { IsText: true } => Iteration.Through(
                RuntimeFunctions.PythonItems,
                source,
                PromptType.String
            ),
            _ => base.Iterate(source, style),
        };

    public override bool IsSize(string member) => member is "size" or "length";

    public override Problem UnknownFunction(string name, Span at, IEnumerable<string> own) =>
        Problems.UnknownFunction(at, "filter or function", name, Functions.Names, Problems.PassItInstead);

    private static bool IsNumeric(PromptType type) => type.IsNumber || type.IsBool || type.IsUnchecked;

    private static bool IsDecimal(PromptType type) => type is ScalarType { Scalar.Id: "Decimal" };

    private static bool IsWhole(PromptType type) => type is ScalarType { Scalar.Family: ScalarFamily.Whole };

    private static BoundCall? Calculate(
        BinaryOperator kind,
        BoundExpression left,
        BoundExpression right,
        PromptType? type
    )
    {
        // Python has no arithmetic between a decimal and a float, so a declared decimal keeps the shared rules and stays exact.
        var isExact = IsDecimal(left.Type) || IsDecimal(right.Type);
        if (
            isExact
            || kind == BinaryOperator.Add
            || kind == BinaryOperator.Remainder
            || (IsWhole(left.Type) && IsWhole(right.Type))
        )
            return null;

        var function = kind == BinaryOperator.Multiply ? JinjaFunctions.Multiply : JinjaFunctions.Subtract;
        var subtractsFromDate =
            kind == BinaryOperator.Subtract && type is not null && (left.Type.IsDate || right.Type.IsDate);
        if (subtractsFromDate || (IsNumeric(left.Type) && IsNumeric(right.Type)))
            return new BoundCall(function, type ?? PromptType.Any, left, right);

        return kind == BinaryOperator.Multiply && Repeated(left.Type, right.Type) is { } repeated
            ? new BoundCall(function, type ?? repeated, left, right)
            : null;
    }

    /// <summary>The text or list that stands beside a number, or null.</summary>
    private static PromptType? Repeated(PromptType left, PromptType right)
    {
        var (repeated, times) = IsNumeric(left) ? (right, left) : (left, right);
        return (repeated.IsText || repeated is ListType) && IsNumeric(times) ? repeated : null;
    }
}
