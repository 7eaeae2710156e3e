using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds values: names, members, items and conditions.</summary>
internal sealed partial class Binder
{
    private static readonly string[] DateParts =
    [
        "year",
        "month",
        "day",
        "day_of_year",
        "hour",
        "minute",
        "second",
        "millisecond",
    ];

    /// <summary>Whether the template is ready for the value to be missing, so that a run-time member may be.</summary>
    private bool _isLenient;

    private BoundExpression Bind(Expression expression) =>
        expression switch
        {
            LiteralExpression literal => new BoundLiteral(literal.Value),
            NameExpression name => _frame.Functions.ContainsKey(name.Name)
                ? BindCall(CallExpression.Of(name.Span, name.Name))
                : Lookup(name.Name, name.Span),
            ContextExpression context => BindContext(context),
            MemberExpression { Target: ContextExpression context } member => BindContextMember(member, context.Depth),
            MemberExpression { Target: NameExpression module } member when IsModuleMember(module.Name, member.Name) =>
                BindCall(CallExpression.Of(member.Span, $"{module.Name}.{member.Name}")),
            MemberExpression member => BindMember(
                Leniently(() => Bind(member.Target), member.IsSafe),
                member.Name,
                member.NameSpan,
                member.Target.Span.Text,
                member.IsSafe
            ),
            IndexExpression index => BindIndex(Bind(index.Target), Bind(index.Key), index.Target.Span, index.Key.Span),
            LoopExpression fact => BindLoopFact(fact),
            UnaryExpression { Operator: "!" } not => Not(BindCondition(not.Operand)),
            UnaryExpression minus => Negate(Expect(Bind(minus.Operand), 'n', minus.Operand.Span)),
            BinaryExpression binary => BindBinary(binary),
            ConditionalExpression choice => Choose(
                BindCondition(choice.Condition),
                Bind(choice.Then),
                Bind(choice.Else)
            ),
            CallExpression call => BindCall(call),
            FunctionExpression function => BindFunctionValue(function),
            ListExpression list => TypeRules.List([.. list.Items.Select(item => Used(Bind(item)))]),
            _ => TypeRules.Record(
                ((RecordExpression)expression).Members.Select(member => (member.Name!, Used(Bind(member.Value))))
            ),
        };

    private static BoundExpression Used(BoundExpression value)
    {
        TypeRules.UsageOf(value)?.IsPrinted = true;
        return value;
    }

    private static BoundExpression Not(BoundExpression condition) =>
        condition is BoundLiteral { Value: bool known }
            ? new BoundLiteral(!known)
            : new BoundUnary("!", condition, PromptType.Bool);

    private static BoundExpression Negate(BoundExpression number) =>
        (number as BoundLiteral)?.Value switch
        {
            int whole and > 0 => new BoundLiteral(-whole),
            double real and > 0 => new BoundLiteral(-real),
            _ => new BoundUnary("-", number, number.Type.IsNumber ? number.Type : PromptType.Any),
        };

    private static BoundConditional Choose(
        BoundExpression condition,
        BoundExpression then,
        BoundExpression otherwise
    ) => new(condition, Used(then), Used(otherwise), TypeRules.Either(then.Type, otherwise.Type));

    private T Leniently<T>(Func<T> bind, bool when = true)
    {
        var outer = _isLenient;
        _isLenient |= when;
        var result = bind();
        _isLenient = outer;
        return result;
    }

    private BoundExpression BindCondition(Expression condition) =>
        condition is BinaryExpression { Operator: "and" or "or" } logic
            ? Bind(logic with { Operator = logic.Operator == "and" ? "&&" : "||" })
            : Truth(Leniently(() => Bind(condition)));

    private BoundExpression Truth(BoundExpression value)
    {
        TypeRules.UsageOf(value)?.IsTested = true;
        return value is BoundLiteral literal && value.Type is not ErrorType
                ? new BoundLiteral(literal.Value is not (null or "" or false or 0 or 0L or 0.0 or 0m))
            : _frame.Syntax == "handlebars" && value.Type is AnyType or MapType
                ? new BoundCall("_true_js", PromptType.Bool, value)
            : value;
    }

    private BoundExpression BindMember(BoundExpression target, string name, Span at, string owner, bool isSafe)
    {
        var isSize = name == "size" || (name == "length" && _frame.Syntax is "handlebars" or "jinja");
        switch (target.Type)
        {
            case ErrorType or NullType:
                return target;
            case InferredType inferred:
                inferred.Usage.MayBeAbsent |= isSafe && !IsForeign && owner != "this";
                return target with { Type = new InferredType(inferred.Usage.Member(name)) };
            case RecordType record when record.Shape.Find(name) is { } member:
                if (member.IsUndeclared && member.Span == at)
                    Report(
                        Problems.UndeclaredInOtherFormat(
                            at,
                            name,
                            $"an optional member of '{owner}'",
                            record.Shape.Fields.Where(known => !known.IsUndeclared).Select(known => known.Name)
                        )
                    );
                return new BoundMember(target, member);
            case RecordType record when VariantMember(record.Shape, name) is { } own:
                return Dynamic(target, new BoundLiteral(own.Name), null, own.Type);
            case RecordType { Shape.ClrName: null } record when IsForeign && !inputs.IsSettled:
                record.Shape.Fields.Add(
                    new Field(name, new InferredType(new Usage())) { Span = at, IsUndeclared = true }
                );
                return new BoundMember(target, record.Shape.Fields[record.Shape.Fields.Count - 1]);
            case RecordType record:
                var names = record.Shape.Fields.Select(known =>
                    record.Shape.ClrName is null ? known.Name : known.Property
                );
                return Report(
                    Problems.UnknownMember(
                        at,
                        record.Shape.ClrName is null ? $"'{owner}'" : $"'{owner}' ({record.Display})",
                        name,
                        [.. names]
                    )
                );
            case ListType or MapType or MessagesType or { IsText: true } when isSize:
                return new BoundCall("_size", PromptType.Int, target);
            case AnyType or MapType:
                return Dynamic(
                    target,
                    new BoundLiteral(name),
                    isSafe ? null : owner,
                    (target.Type as MapType)?.Value ?? PromptType.Any
                );
            case { IsDate: true } when DateParts.Contains(name):
                return Dynamic(target, new BoundLiteral(name), null, PromptType.Int);
            case var type when IsForeign:
                Report(
                    Problems.UndeclaredInOtherFormat(
                        at,
                        name,
                        $"always empty: '{owner}' is {TypeRules.Describe(type)}",
                        []
                    )
                );
                return BoundExpression.Null;
            default:
                return Report(
                    Problems.UnknownMember(
                        at,
                        $"'{owner}' is {TypeRules.Describe(target.Type)}, and",
                        name,
                        target.Type.IsDate ? DateParts
                            : target.Type is ListType || target.Type.IsText ? ["size"]
                            : []
                    )
                );
        }
    }

    /// <summary>The tag, or a member that only some derived types have. It is null in the others.</summary>
    private static Field? VariantMember(RecordShape shape, string name)
    {
        var tags = shape.Variants.Select(variant => variant.Tag).OfType<Data.DataScalar>().ToList();
        if (name == shape.Discriminator && tags.Count > 0)
        {
            var areTexts = tags.TrueForAll(tag => tag.Kind == Data.ScalarKind.String);
            PromptType tagType = areTexts ? new EnumType(EnumShape.Of(tags.Select(tag => tag.Text!))) : PromptType.Any;
            return new Field(name, tagType with { IsNullable = true });
        }

        var members = shape.Variants.Select(variant => variant.Shape.Find(name)).OfType<Field>().ToList();
        return members.Count == 0
            ? null
            : new Field(
                members[0].Name,
                members.Select(member => member.Type).Aggregate(TypeRules.Either) with
                {
                    IsNullable = true,
                }
            );
    }

    /// <summary>A member or item found at run time. With a <paramref name="path"/> to name, its absence is an error.</summary>
    private BoundCall Dynamic(BoundExpression target, BoundExpression key, string? path, PromptType type) =>
        new("_member", type, target, key, new BoundLiteral(_isLenient || IsForeign ? null : path));

    private BoundExpression BindIndex(BoundExpression target, BoundExpression key, Span targetSpan, Span keySpan)
    {
        if (key is BoundLiteral { Value: string name })
            return BindMember(target, name, keySpan.Find(name), targetSpan.Text, isSafe: false);

        if (TypeRules.UsageOf(target) is { } usage)
        {
            usage.IsOpaque |= !key.Type.IsNumber;
            return Used(key).Type.IsNumber
                ? target with
                {
                    Type = new InferredType(usage.Item),
                }
                : target with
                {
                    Type = PromptType.Any,
                };
        }

        return target.Type switch
        {
            ErrorType => target,
            ListType list => Dynamic(target, Expect(key, 'i', keySpan), targetSpan.Text, list.Item),
            MapType or AnyType or RecordType or NullType => Dynamic(
                target,
                Used(key),
                targetSpan.Text,
                (target.Type as MapType)?.Value ?? PromptType.Any
            ),
            { IsText: true } when IsForeign => Dynamic(target, Used(key), null, PromptType.String),
            _ => Report(
                Problems.WrongType(
                    targetSpan,
                    $"'{targetSpan.Text}' is {TypeRules.Describe(target.Type)}, which has no items. Index a list or a dictionary."
                )
            ),
        };
    }

    private void CheckEnumValue(EnumType type, string value, Span at, string owner)
    {
        var known = type.Shape.Values.Select(one => one.Text).ToList();
        if (!known.Contains(value))
            Report(
                IsForeign
                    ? Problems.UndeclaredInOtherFormat(at.Find(value), value, $"never the value of {owner}", known)
                    : Problems.UnknownValue(at.Find(value), owner, value, known)
            );
    }
}
