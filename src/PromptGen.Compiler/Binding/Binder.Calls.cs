using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Checks calls against <see cref="FunctionTable"/>.</summary>
internal sealed partial class Binder
{
    /// <summary>Whether <c>date.now</c> means the function. Where an input is called <c>date</c>, its own members come first.</summary>
    private bool IsModuleMember(string module, string member)
    {
        if (_frame.Syntax != "scriban" || !FunctionTable.Modules.Contains(module))
            return false;
        if (FunctionTable.Find($"{module}.{member}") is not { Required: 0 })
            return !IsKnown(module) && inputs.Find(module) is null;

        return inputs.Find(module)?.Type is not RecordType record || record.Shape.Find(member) is null;
    }

    private BoundExpression BindFunctionValue(FunctionExpression function) =>
        _frame.Functions.TryGetValue(function.Function, out var own) ? new BoundFunctionValue(null, own.Name)
        : FunctionTable.Find(function.Function) is { } builtin ? new BoundFunctionValue(builtin.Runtime, null)
        : UnknownFunction(function.Function, function.Span);

    private BoundExpression UnknownFunction(string name, Span at)
    {
        if (name is "include" or "include_join" or "object.eval" or "object.eval_template")
            return Report(
                Problems.Unsupported(
                    at,
                    name == "include" ? "An include inside an expression" : $"'{name}'",
                    "Templates are fixed at build time. Write {{ include \"file\" }} as a tag of its own, inside 'capture' if you need its text."
                )
            );
        if (_frame.Syntax == "jinja")
            return Report(
                Problems.UnknownFunction(
                    at,
                    "filter or function",
                    name.Substring("jinja.".Length),
                    FunctionTable.JinjaNames,
                    "Work the value out in C#, and pass it as an input."
                )
            );

        var elsewhere = FunctionTable.ScribanNames.FirstOrDefault(known =>
            known.EndsWith("." + name, StringComparison.Ordinal)
        );
        var advice = elsewhere is null ? ScribanParser.LiteralAdvice : $"Did you mean '{elsewhere}'?";
        return Report(
            Problems.UnknownFunction(
                at,
                "function",
                name,
                elsewhere is null ? FunctionTable.ScribanNames.Concat(_frame.Functions.Keys) : [],
                advice
            )
        );
    }

    private BoundExpression BindCall(CallExpression call)
    {
        if (_frame.Functions.TryGetValue(call.Function, out var own))
        {
            var values = call
                .Arguments.Select(argument => Expect(Bind(argument.Value), 'a', argument.Value.Span))
                .ToList();
            return values.Count == own.Parameters && call.Arguments.All(argument => argument.Name is null)
                ? new BoundOwnCall(own.Name, values)
                : Report(
                    Problems.WrongType(
                        call.NameSpan,
                        $"'{call.Function}' takes {own.Parameters} arguments, by position, and is given {values.Count}."
                    )
                );
        }

        var function = FunctionTable.Find(call.Function);
        if (function is null || Arrange(call, function) is not { } given)
        {
            // The arguments still count as used, so that this stays the only message.
            foreach (var argument in call.Arguments)
                Used(Bind(argument.Value));
            return function is null ? UnknownFunction(call.Function, call.NameSpan) : BoundExpression.Error;
        }

        var arguments = new BoundExpression[given.Count];
        for (var i = 0; i < given.Count; i++)
        {
            var kind = function.Parameters[i].Kind;
            arguments[i] =
                given[i] is not { } argument ? BoundExpression.Null
                : kind == 'b' ? BindCondition(argument)
                : kind == 'm' ? BindItemMember(arguments[0], argument, out _)
                : Expect(Leniently(() => Bind(argument), i == 0 && function.Result == "either"), kind, argument.Span);
        }

        return Array.Exists(arguments, argument => argument.Type is ErrorType)
            ? BoundExpression.Error
            : Result(function, arguments, given);
    }

    private List<Expression?>? Arrange(CallExpression call, Function function)
    {
        var given = new List<Expression?>();
        foreach (var argument in call.Arguments)
        {
            var at = argument.Name is null
                ? given.Count
                : function.Parameters.FindIndex(parameter => parameter.Name == argument.Name);
            if (at < 0 || at >= function.Parameters.Count || (at < given.Count && given[at] is not null))
                return Misfit(
                    argument.NameSpan,
                    at < 0 ? $"has no parameter '{argument.Name}'" : "is given too many arguments"
                );

            given.AddRange(Enumerable.Repeat<Expression?>(null, Math.Max(0, at + 1 - given.Count)));
            given[at] = argument.Value;
        }

        var missing = function
            .Parameters.Take(function.Required)
            .Where((_, index) => index >= given.Count || given[index] is null)
            .FirstOrDefault();
        return missing is null ? given : Misfit(call.NameSpan, $"needs its '{missing.Name}'");

        List<Expression?>? Misfit(Span at, string fault)
        {
            Report(
                Problems.WrongType(
                    at,
                    $"'{call.Function.Replace("jinja.", "")}' {fault}. It takes: {string.Join(", ", function.Parameters.Select(parameter => parameter.Name))}."
                )
            );
            return null;
        }
    }

    /// <summary>Binds an argument that names a member of a list's items, as in <c>array.map "title"</c>.</summary>
    private BoundExpression BindItemMember(BoundExpression list, Expression argument, out PromptType type)
    {
        var item = TypeRules.UsageOf(list) is { } usage
            ? new InferredType(usage.Item)
            : (list.Type as ListType)?.Item ?? PromptType.Any;
        type = PromptType.Any;
        if (argument is not LiteralExpression { Value: string name } || name.Contains('.'))
            return BindText(argument);

        var member = BindMember(
            BoundExpression.Null with
            {
                Type = item,
            },
            name,
            argument.Span.Find(name),
            "each item",
            isSafe: false
        );
        type = member.Type;
        return member.Type is ErrorType ? member : new BoundLiteral((member as BoundMember)?.Field.Name ?? name);
    }

    private BoundExpression Result(Function function, BoundExpression[] arguments, List<Expression?> given)
    {
        var first = arguments.Length > 0 ? arguments[0].Type : PromptType.Any;
        if (function.Result == "either")
            return Fallback(arguments[0], arguments.Length > 1 ? arguments[1] : new BoundLiteral(""), (_, _, type) =>
                new BoundCall(function.Runtime, type, arguments)
            );
        if (function.Result == "itself")
            return arguments[0];
        if (function.Runtime == "array.join" && arguments.Length < 3)
            return new BoundCall("_join", PromptType.String, arguments);
        if (function.Runtime == "_py_test" && arguments[1] is BoundLiteral { Value: string test })
            CheckTest(test, given[1]!.Span, arguments);
        if (function.Runtime == "_py_add")
        {
            Hint(arguments[0], arguments[1], "+");
            Hint(arguments[1], arguments[0], "+");
        }

        var type = function.Result switch
        {
            "same" => first is ListType list ? new ListType(list.Item)
            : first is InferredType || first.IsText || first.IsDate ? first
            : PromptType.Any,
            "item" => first is InferredType inferred
                ? new InferredType(inferred.Usage.Item)
                : (first as ListType)?.Item ?? PromptType.Any,
            "members" when BindItemMember(arguments[0], given[1]!, out var member) is not null => new ListType(member),
            "sum" => first.IsText && arguments[1].Type.IsText ? PromptType.String : PromptType.Any,
            "texts" => new ListType(PromptType.String),
            "numbers" => new ListType(PromptType.Int),
            "list" => new ListType(PromptType.Any),
            "s" => PromptType.String,
            "i" => PromptType.Int,
            "n" => PromptType.Double,
            "b" => PromptType.Bool,
            "d" => new ScalarType(Scalar.Instant),
            _ => PromptType.Any,
        };
        return new BoundCall(function.Runtime, type is EnumType ? PromptType.String : type, arguments);
    }

    private void CheckTest(string test, Span at, BoundExpression[] arguments)
    {
        if (!FunctionTable.JinjaTests.Contains(test))
            Report(
                Problems.UnknownFunction(
                    at,
                    "test",
                    test,
                    FunctionTable.JinjaTests,
                    "Compare the value with an operator instead."
                )
            );

        TypeRules.UsageOf(arguments[0])?.IsPrinted |= test == "in";
        TypeRules.UsageOf(arguments[0])?.IsOpaque |= test != "in";
    }

    /// <summary>Checks a value against a kind of parameter, as <see cref="FunctionTable"/> writes them, or records the use if it has no type yet.</summary>
    private BoundExpression Expect(BoundExpression value, char kind, Span at)
    {
        if (TypeRules.UsageOf(value) is { } usage)
        {
            usage.IsPrinted |= kind == 's';
            usage.IsOpaque |= kind == 'a';
            usage.IsSized |= kind == 'z';
            usage.Demanded ??= kind switch
            {
                'o' => PromptType.Any,
                'i' => PromptType.Int,
                'n' => PromptType.Double,
                'd' => new ScalarType(Scalar.Instant),
                _ => null,
            };
            _ = kind is 'l' or 'q' ? usage.Item : null;
            return value;
        }

        var type = value.Type;
        var wanted =
            type.IsUnchecked && kind != 'f'
                ? null
                : kind switch
                {
                    's' when type is not (ScalarType or EnumType) && !IsForeign => "text",
                    'i'
                        when type is not ScalarType { Scalar.Family: ScalarFamily.Whole }
                            && !(IsForeign && type.IsNumber) => "a whole number",
                    'n' when !type.IsNumber => "a number",
                    'l' when type is not ListType => "a list",
                    'q'
                    or 'z'
                        when type is not (ListType or MapType)
                            && !type.IsText
                            && !(kind == 'z' && type is MessagesType)
                            && !(IsForeign && type is RecordType) => "a list or text",
                    'o' when type is not (RecordType or MapType) => "an object",
                    'd' when !type.IsDate => "a date",
                    'f' when value is not BoundFunctionValue && type is not ErrorType =>
                        "a function, as in @string.strip,",
                    _ => null,
                };
        if (kind is 'a' or 's')
            RefuseContent(value, at);
        return wanted is null
            ? value
            : Report(
                Problems.WrongType(
                    at,
                    $"{at.Text} is {TypeRules.Describe(type)}, and {wanted} is needed here. Change the call, or the input's type."
                )
            );
    }
}
