using System.Globalization;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes template expressions as C#: in C#'s own types where that is sure to mean the same, and else on template values.</summary>
internal sealed class DirectExpressions
{
    private readonly DirectValues _values;
    private readonly DirectVariables _variables;
    private readonly DirectLines _lines;
    private readonly DirectPlan _plan;
    private readonly DirectOperators _operators;
    private readonly DirectCalls _calls;

    public DirectExpressions(DirectValues values, DirectVariables variables, DirectLines lines, DirectPlan plan)
    {
        (_values, _variables, _lines, _plan) = (values, variables, lines, plan);
        _operators = new DirectOperators(values, lines);
        _calls = new DirectCalls(values, _operators, lines);
    }

    public Dictionary<Loop, (string Index, string Count)> Loops { get; } = [];

    public Code Of(BoundExpression expression)
    {
        var calls = _lines.Calls;
        var code = Translate(expression);
        return _lines.Calls > calls ? code with { CanFail = true } : code;
    }

    public string Truth(BoundExpression condition) => _values.Truth(Of(condition));

    /// <summary>What a loop runs over, as a list that is never null, and a way to write one of its items.</summary>
    public (string List, Func<string, Code> Item) Items(BoundExpression source)
    {
        if (source is BoundBinary { Operator: BinaryOperator.Range or BinaryOperator.RangeBelow } range)
            return (Range(range), item => new Code(item, PromptType.Int));

        var list = Of(source);
        return list.Type is ListType typed
            ? (_values.Items(list)!, item => new Code(item, typed.Item))
            : (_lines.Call("Items", _values.AsValue(list)), Code.Value);
    }

    private Code Translate(BoundExpression expression) =>
        expression switch
        {
            BoundLiteral literal => Literal(literal),
            BoundVariable variable => _variables[variable.Symbol],
            BoundMember member => Member(Of(member.Target), member.Field),
            BoundLoopFact fact => Fact(fact),
            BoundUnary { Operator: UnaryOperator.Not } not => Code.Bool($"!({Truth(not.Operand)})"),
            BoundUnary minus => _operators.Negate(Of(minus.Operand)),
            BoundBinary logic when logic.Operator.IsLogic() => Code.Bool(
                $"({Truth(logic.Left)} {logic.Operator.Symbol()} {Truth(logic.Right)})"
            ),
            BoundBinary binary => _operators.Of(binary, Of(binary.Left), Of(binary.Right)),
            BoundConditional choice => Choose(choice),
            BoundCall { Arguments: [BoundList { Items: [var first, var second] }] } call
                when call.Function == CommonFunctions.Join => _calls.Concat(Of(first), Of(second)),
            BoundCall call => _calls.Of(call, Array.ConvertAll(call.Arguments, Of)),
            BoundList list => Code.Value(
                $"new object[] {{ {string.Join(", ", list.Items.Select(Of).Select(_values.AsValue))} }}"
            ),
            BoundFunctionValue => throw new NeedsScribanException("a function as a value"),
            _ => throw new NeedsScribanException("a function defined in the template"),
        };

    private Code Choose(BoundConditional choice)
    {
        if (choice.Condition is not BoundCall hold || hold.Function != RuntimeFunctions.Hold)
            return _operators.Choose(Truth(choice.Condition), Of(choice.Then), Of(choice.Else));

        // "a or b" and "a and b" give an operand. The left one is worked out once, and the right one only if it is needed.
        var isOr = choice.Then is BoundCall then && then.Function == RuntimeFunctions.Held;
        var (left, right) = (Of(hold.Arguments[0]), Of(isOr ? choice.Else : choice.Then));
        var isNamed = left.Path is not null || left.Type is NullType;
        var held = isNamed ? left : left with { Text = _values.Local("left"), Spells = null };
        var test = isOr ? _values.Truth(held) : $"!({_values.Truth(held)})";
        return _operators.Choose(isNamed ? test : $"({left.Text}) is var {held.Text} && {test}", held, right);
    }

    private Code Member(Code target, Field member)
    {
        if (target.Type is NullType)
            return target;
        if (target.Type is not RecordType record || !record.Shape.Fields.Contains(member))
            return Code.Value(_lines.Call("Member", _values.AsValue(target), Literals.Quote(member.Name)));

        // The brackets end a chain of ?. so that the next step sees a nullable value.
        var read = target.MayBeNull
            ? new Code($"({target.Text}?.{member.Property})", member.Type with { IsNullable = true })
            : new Code($"{target.Text}.{member.Property}", member.Type);
        return target.Path is { } path
            ? read with
            {
                Path = path with { Members = $"{path.Members}.{member.Property}" },
            }
            : read;
    }

    private string Range(BoundBinary range) =>
        (Of(range.Left), Of(range.Right))
            is ({ ScalarId: "Int32", MayBeNull: false } first, { ScalarId: "Int32", MayBeNull: false } last)
            ? $"{DirectLines.Class}.Range({first.Text}, {last.Text}, includesLast: {(range.Operator == BinaryOperator.Range ? "true" : "false")})"
            : throw new NeedsScribanException("a range whose bounds may be no ints");

    private Code Literal(BoundLiteral literal)
    {
        var text = literal.Value switch
        {
            null => "null",
            string words => _plan.Literal(words),
            bool flag => flag ? "true" : "false",
            double real => real.ToString("R", CultureInfo.InvariantCulture) + "d",
            long large => large.ToString(CultureInfo.InvariantCulture) + "L",
            decimal exact => exact.ToString(CultureInfo.InvariantCulture) + "m",
            var other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };
        return new Code(text, literal.Value is null ? new NullType() : literal.Type)
        {
            IsNeverNull = literal.Value is not null,
            Bounds = literal.Value is int whole ? new WholeBounds(whole, whole) : null,
        };
    }

    private Code Fact(BoundLoopFact fact)
    {
        var (index, count) = Loops[fact.Loop];
        return fact.Fact switch
        {
            LoopFact.Index => Code.Count(index),
            LoopFact.Length => Code.Count(count),
            LoopFact.RIndex => Code.Count($"({count} - {index} - 1)"),
            LoopFact.First => Code.Bool($"({index} == 0)"),
            LoopFact.Last => Code.Bool($"({index} == {count} - 1)"),
            LoopFact.Even or LoopFact.Odd => Code.Bool($"({index} % 2 == {(fact.Fact == LoopFact.Even ? 0 : 1)})"),
            _ => throw new NeedsScribanException($"'for.{fact.Fact.Name()}'"),
        };
    }
}
