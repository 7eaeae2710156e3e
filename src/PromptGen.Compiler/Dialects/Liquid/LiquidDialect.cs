using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Liquid, as Fluid renders it.</summary>
internal class LiquidDialect : Dialect
{
    public static readonly LiquidDialect Instance = new();

    private static readonly HashSet<string> Keywords =
    [
        .. (
            "assign capture endcapture elsif endunless endcase comment endcomment raw endraw echo render as "
            + "nil empty blank contains startswith endswith forloop"
        ).Split(' '),
    ];

    public override string Name => "liquid";

    public override FunctionCatalog Functions => LiquidFilters.Catalog;

    public override bool NamesIgnoreCase => true;

    public override bool MembersIgnoreCase => true;

    public override bool TakesTextAsIndex => false;

    public override FunctionSymbol LookUp => LiquidOperators.Item;

    public override IReadOnlyList<Node> Parse(TemplateSource source) => LiquidParser.Parse(source);

    public override IEnumerable<string> GuessNames(Span body) =>
        base.GuessNames(body).Except(Keywords).Distinct(NameComparer(this));

    public override string Literal(string text) => "{% raw %}" + text + "{% endraw %}";

    public override string IncludeArgument(string name, string value) => $", {name}: {value}";

    public override BoundExpression Print(BoundExpression value) =>
        value.Type.IsText || value.Type.IsBool || IsPlainWhole(value)
            ? value
            : new BoundCall(LiquidOperators.Print, PromptType.String, value);

    public override bool IsTrue(object? literal) => literal is not (null or false);

    public override BoundExpression Truth(BoundExpression value) => LiquidShortcuts.Truth(value);

    public override BoundExpression Specialize(BoundCall call)
    {
        LiquidInference.Learn(call);
        return LiquidShortcuts.Of(call);
    }

    public override BoundExpression? Operate(
        BinaryOperator kind,
        BoundExpression left,
        BoundExpression right,
        PromptType? type
    )
    {
        // The only arithmetic counts a loop's passes from 1, and outside a loop that gives nil.
        if (kind.IsArithmetic())
            return left.Type is NullType ? left : null;

        var areScalars = left.Type is ScalarType or EnumType && right.Type is ScalarType or EnumType;
        var areUnlike = kind.IsEquality() && areScalars && !(left.Type.IsNumber && right.Type.IsNumber);
        return type is null || areUnlike || (IsPlainWhole(left) && IsPlainWhole(right))
            ? null
            : new BoundCall(LiquidOperators.Test, PromptType.Bool, left, new BoundLiteral(kind.Symbol()), right);
    }

    public override Iteration? Iterate(BoundExpression source, LoopStyle style) =>
        source.Type switch
        {
            { IsText: true } => Iteration.Through(LiquidOperators.Looped, source, PromptType.String),
            MapType or RecordType or AnyType or NullType => Iteration.Through(
                LiquidOperators.Looped,
                source,
                PromptType.Any
            ),
            _ => null,
        };

    /// <summary>Never, since <see cref="Property"/> gives the size, and a key of that name does not.</summary>
    public override bool IsSize(string member) => false;

    public override BoundExpression? Property(BoundExpression target, string name)
    {
        var end = name == "first" ? LiquidFilters.First : LiquidFilters.Last;
        switch (name, target.Type)
        {
            case ("size", ListType or MessagesType or { IsText: true }):
                return LiquidShortcuts.SizeOrNil(target);
            case ("first" or "last", ListType or { IsText: true }):
                var type = end.Result(new CallTypes([target.Type], PromptType.Any));
                return new BoundCall(end, type is EnumType ? PromptType.String : type, target);
            case ("first" or "last", InferredType inferred):
                // It is as likely a list's item as a person's name.
                inferred.Usage.MarkAsOpaque();
                return target with { Type = PromptType.Any };
            case ("size" or "first" or "last", AnyType or MapType):
                return new BoundCall(LiquidOperators.Property, PromptType.Any, target, new BoundLiteral(name));
            default:
                return null;
        }
    }

    public override Problem UnknownFunction(string name, Span at, IEnumerable<string> own) =>
        Problems.UnknownFunction(at, "filter", name, Functions.Names, Problems.PassItInstead);

    private static bool IsPlainWhole(BoundExpression value) =>
        value.Type is ScalarType { Scalar.Family: ScalarFamily.Whole } && !LiquidShortcuts.IsFiltered(value);
}
