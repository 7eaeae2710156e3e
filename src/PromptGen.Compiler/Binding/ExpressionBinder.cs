using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds values and conditions, and checks them against what their place needs.</summary>
internal sealed class ExpressionBinder(BindingPass pass)
{
    public static BoundExpression Not(BoundExpression condition) =>
        condition is BoundLiteral { Value: bool known }
            ? new BoundLiteral(!known)
            : new BoundUnary(UnaryOperator.Not, condition, PromptType.Bool);

    public static BoundExpression Truth(BoundExpression value, Site site) =>
        value is BoundLiteral literal && value.Type is not ErrorType
            ? new BoundLiteral(site.Dialect.IsTrue(literal.Value))
            : site.Dialect.Truth(Inference.Tested(value));

    public BoundExpression Bind(Expression expression, Site site) =>
        expression switch
        {
            LiteralExpression literal => new BoundLiteral(literal.Value),
            NameExpression name => BindName(name, site),
            ContextExpression context => pass.Contexts.Bind(context, site),
            MemberExpression member => BindMember(member, site),
            IndexExpression index => pass.Members.BindIndex(
                Bind(index.Target, site),
                Bind(index.Key, site),
                index.Target.Span,
                index.Key.Span,
                site
            ),
            LoopExpression fact => pass.Loops.BindFact(fact, site),
            UnaryExpression { Operator: UnaryOperator.Not } not => Not(BindCondition(not.Operand, site)),
            UnaryExpression minus => Negate(BindAs(minus.Operand, ParameterKind.Number, site), site),
            BinaryExpression binary => pass.Operators.Bind(binary, site),
            ConditionalExpression choice => BindChoice(choice, site),
            CallExpression call => pass.Calls.Bind(call, site),
            FunctionExpression function => pass.Calls.BindValue(function, site),
            ListExpression list => BindList(list, site),
            _ => TypeRules.Record(
                ((RecordExpression)expression).Members.Select(member =>
                    (member.Name!, Inference.Printed(Bind(member.Value, site)))
                )
            ),
        };

    public BoundExpression BindCondition(Expression condition, Site site) =>
        condition switch
        {
            BinaryExpression { Operator: BinaryOperator.AndThen } logic => Bind(
                logic with
                {
                    Operator = BinaryOperator.And,
                },
                site
            ),
            BinaryExpression { Operator: BinaryOperator.OrElse } logic => Bind(
                logic with
                {
                    Operator = BinaryOperator.Or,
                },
                site
            ),
            _ => Truth(Bind(condition, site.Lenient()), site),
        };

    public BoundExpression BindText(Expression text, Site site) => BindAs(text, ParameterKind.Text, site);

    public BoundExpression BindAs(Expression expression, ParameterKind kind, Site site) =>
        Expect(Bind(expression, site), kind, expression.Span, site);

    /// <summary>Checks a value against a kind of parameter, or records the use if it has no type yet.</summary>
    public BoundExpression Expect(BoundExpression value, ParameterKind kind, Span at, Site site)
    {
        if (value.Type is InferredType inferred)
        {
            kind.Infer(inferred.Usage);
            return value;
        }

        if (kind.IsPrinted)
            RefuseContent(value, at);

        var fits =
            kind == ParameterKind.Function
                ? value is BoundFunctionValue || value.Type is ErrorType
                : value.Type.IsUnchecked || kind.Accepts(value.Type, site.Rules.ConvertsValues);
        return fits
            ? value
            : pass.Report(
                Problems.WrongType(
                    at,
                    $"{at.Text} is {TypeRules.Describe(value.Type)}, and {kind.Wanted} is needed here. Change the call, or the input's type."
                )
            );
    }

    public void RefuseContent(BoundExpression value, Span at)
    {
        if (value.Type is not ScalarType && value.Type.Reach().Any(part => part is MessagesType or MediaType))
            pass.Report(
                Problems.WrongType(
                    at,
                    $"'{at.Text}' holds messages or media, which are not text. Print each one alone, where it should go."
                )
            );
    }

    public void CheckEnumValue(EnumType type, string value, Span at, string owner, Site site)
    {
        var known = type.Shape.Values.Select(one => one.Text).ToList();
        if (known.Contains(value))
            return;

        pass.Report(
            site.Rules.ValuesMayBeMissing
                ? Problems.UndeclaredInOtherFormat(at.Find(value), value, $"never the value of {owner}", known)
                : Problems.UnknownValue(at.Find(value), owner, value, known)
        );
    }

    private static BoundExpression Negate(BoundExpression number, Site site) =>
        (number as BoundLiteral)?.Value switch
        {
            int whole and > 0 => new BoundLiteral(-whole),
            double real and > 0 => new BoundLiteral(-real),
            _ => site.Dialect.Negate(number, number.Type.IsNumber ? number.Type : PromptType.Any),
        };

    private BoundExpression BindName(NameExpression name, Site site) =>
        site.Frame.Functions.ContainsKey(name.Name)
            ? pass.Calls.Bind(new CallExpression(name.Span, name.Name, name.Span, []), site)
            : pass.Names.Bind(name.Name, name.Span, site);

    private BoundExpression BindMember(MemberExpression member, Site site)
    {
        if (member.Target is ContextExpression context)
            return pass.Contexts.BindMember(member, context.Depth, site);
        if (member.Target is NameExpression module && pass.Calls.IsModuleMember(module.Name, member.Name, site))
            return pass.Calls.Bind(
                new CallExpression(member.Span, $"{module.Name}.{member.Name}", member.Span, []),
                site
            );

        var target = Bind(member.Target, site.Lenient(member.IsSafe));
        var access = new MemberAccess(member.Name, member.NameSpan, member.Target.Span.Text)
        {
            IsSafe = member.IsSafe,
            ExpectsNull = member.IsSafe,
        };
        return pass.Members.Bind(target, access, site);
    }

    private BoundList BindList(ListExpression list, Site site)
    {
        var items = list.Items.Select(item => Inference.Printed(Bind(item, site))).ToList();
        Inference.Alternatives(items);
        return TypeRules.List(items);
    }

    private BoundConditional BindChoice(ConditionalExpression choice, Site site)
    {
        var condition = BindCondition(choice.Condition, site);
        var (then, otherwise) = (Bind(choice.Then, site), Bind(choice.Else, site));
        Inference.Alternatives([then, otherwise]);
        return new BoundConditional(
            condition,
            Inference.Printed(then),
            Inference.Printed(otherwise),
            TypeRules.Either(then.Type, otherwise.Type)
        );
    }
}
