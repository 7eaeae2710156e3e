using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Checks calls against the functions' symbols.</summary>
internal sealed class CallBinder(BindingPass pass)
{
    /// <summary>Whether <c>date.now</c> means the function. Where an input is called <c>date</c>, its own members come first.</summary>
    public bool IsModuleMember(string module, string member, Site site)
    {
        if (!site.Dialect.IsModule(module))
            return false;

        var input = pass.Inputs.Find(module);
        var needsNoArguments =
            site.Dialect.Functions.Find($"{module}.{member}")?.Parameters.All(parameter => parameter.IsOptional)
            == true;
        return needsNoArguments
            ? input?.Type is not RecordType record || record.Shape.Find(member) is null
            : input is null && !pass.Names.IsKnown(module, site);
    }

    public BoundExpression BindValue(FunctionExpression value, Site site)
    {
        if (site.Frame.Functions.TryGetValue(value.Function, out var own))
        {
            pass.References.Add(value.Span, own.Declared);
            return new BoundFunctionValue(null, own.Name);
        }

        return Find(value.Function, value.Span, site) is { } builtIn
            ? new BoundFunctionValue(builtIn, null)
            : Unknown(value.Function, value.Span, site);
    }

    public BoundExpression Bind(CallExpression call, Site site)
    {
        if (call.Symbol is null && site.Frame.Functions.TryGetValue(call.Function, out var own))
            return BindOwn(call, own, site);

        var function = call.Symbol ?? Find(call.Function, call.NameSpan, site);
        if (function is not null && Arrange(call, function) is { } given)
            return function.Role == FunctionRole.Format
                ? new FormatBinder(pass, site).Bind(given)
                : BindArranged(function, given, site);

        // The arguments still count as used, so that this stays the only message.
        foreach (var argument in call.Arguments)
            Inference.Printed(pass.Expressions.Bind(argument.Value, site));
        return function is null ? Unknown(call.Function, call.NameSpan, site) : BoundExpression.Error;
    }

    private static BoundExpression Result(FunctionSymbol function, BoundExpression[] arguments, PromptType namedMember)
    {
        if (function.Role == FunctionRole.Identity)
            return arguments[0];
        if (function.Role == FunctionRole.Fallback && arguments.Length > 2)
            Inference.TruthMatters(arguments[0]);

        if (function.Role == FunctionRole.Fallback)
            return new BoundCall(
                function,
                Inference.Fallback(arguments[0], arguments.Length > 1 ? arguments[1] : new BoundLiteral("")),
                arguments
            );
        Infer(function, arguments);
        if (function.Role == FunctionRole.Addition && arguments is [var left, var right])
            arguments = [TypeRules.AsDuration(left, right.Type), TypeRules.AsDuration(right, left.Type)];

        var called =
            function.Simpler is { } simpler && arguments.Length <= simpler.Parameters.Count ? simpler : function;
        var type = called.Result(new CallTypes([.. arguments.Select(argument => argument.Type)], namedMember));
        return new BoundCall(called, type is EnumType ? PromptType.String : type, arguments);
    }

    /// <summary>What a call says of its arguments together, beyond what each parameter does.</summary>
    private static void Infer(FunctionSymbol function, BoundExpression[] arguments)
    {
        if (function.Role == FunctionRole.Addition)
            Inference.Operands(arguments[0], arguments[1], BinaryOperator.Add);
        else if (function.Role == FunctionRole.Membership)
            Inference.Sought(arguments[0], arguments[arguments.Length - 1]);
        else if (function.Role == FunctionRole.Containment)
            Inference.Sought(arguments[arguments.Length - 1], arguments[0]);

        var applied = arguments.OfType<BoundFunctionValue>().FirstOrDefault();
        var givesAnyItems =
            function.Role == FunctionRole.Addition || (applied is null && function.Result == Returns.List);
        if (givesAnyItems || applied is { Builtin: null or { Parameters: [{ TakesAnyScalar: false }, ..] } })
            Array.ForEach(arguments, Inference.Untraced);
    }

    private FunctionSymbol? Find(string name, Span at, Site site)
    {
        var function = site.Dialect.Functions.Find(name);
        pass.References.Add(at, function is null ? null : NamedSymbol.Of(function));
        return function;
    }

    private BoundExpression Unknown(string name, Span at, Site site) =>
        pass.Report(site.Dialect.UnknownFunction(name, at, site.Frame.Functions.Keys));

    private BoundExpression BindOwn(CallExpression call, OwnFunction own, Site site)
    {
        pass.References.Add(call.NameSpan, own.Declared);
        var values = call
            .Arguments.Select(argument => pass.Expressions.BindAs(argument.Value, ParameterKind.Data, site))
            .ToList();
        return values.Count == own.ParameterCount && call.Arguments.All(argument => argument.Name is null)
            ? new BoundOwnCall(own.Name, values)
            : pass.Report(
                Problems.WrongType(
                    call.NameSpan,
                    $"'{call.Function}' takes {own.ParameterCount} arguments, by position, and is given {values.Count}."
                )
            );
    }

    /// <summary>The arguments in their parameters' order, with null for one that is skipped. Null if they do not fit.</summary>
    private List<Expression?>? Arrange(CallExpression call, FunctionSymbol function)
    {
        var names = function.Parameters.Select(parameter => parameter.Name).ToList();
        List<Expression?>? Misfit(Span at, string fault)
        {
            pass.Report(Problems.WrongType(at, $"'{call.Function}' {fault}. It takes: {string.Join(", ", names)}."));
            return null;
        }

        var given = new List<Expression?>();
        foreach (var argument in call.Arguments)
        {
            var at = argument.Name is null ? given.Count : names.IndexOf(argument.Name);
            if (at < 0)
                return Misfit(argument.NameSpan, $"has no parameter '{argument.Name}'");
            var takesRest = function.Parameters is [.., { TakesRest: true }];
            if ((at >= names.Count && !takesRest) || given.ElementAtOrDefault(at) is not null)
                return Misfit(argument.NameSpan, "is given too many arguments");

            given.AddRange(Enumerable.Repeat<Expression?>(null, Math.Max(0, at + 1 - given.Count)));
            given[at] = argument.Value;
        }

        var missing = function
            .Parameters.Where((parameter, index) => !parameter.IsOptional && given.ElementAtOrDefault(index) is null)
            .FirstOrDefault();
        return missing is null ? given : Misfit(call.NameSpan, $"needs its '{missing.Name}'");
    }

    private static Parameter ParameterAt(FunctionSymbol function, int index) =>
        function.Parameters[Math.Min(index, function.Parameters.Count - 1)];

    private BoundExpression BindArranged(FunctionSymbol function, List<Expression?> given, Site site)
    {
        var arguments = new BoundExpression[given.Count];
        PromptType namedMember = PromptType.Any;
        for (var i = 0; i < given.Count; i++)
        {
            var parameter = ParameterAt(function, i);
            if (given[i] is not { } argument)
                arguments[i] = BoundExpression.Null;
            else if (parameter.Kind == ParameterKind.MemberName)
                (arguments[i], namedMember) = BindMemberName(arguments[0], argument, parameter, site);
            else
                arguments[i] = BindArgument(
                    argument,
                    parameter,
                    site.Lenient(i == 0 && function.Role == FunctionRole.Fallback)
                );
        }

        if (Array.Exists(arguments, argument => argument.Type is ErrorType))
            return BoundExpression.Error;

        for (var i = 0; i < given.Count; i++)
        {
            CheckChoice(ParameterAt(function, i), arguments[i], given[i]);
            Inspect(ParameterAt(function, i), given[i]);
        }

        var result = Result(function, arguments, namedMember);
        return result is BoundCall call && function.Role != FunctionRole.Identity
            ? site.Dialect.Specialize(call)
            : result;
    }

    private BoundExpression BindArgument(Expression argument, Parameter parameter, Site site)
    {
        if (parameter.Kind == ParameterKind.Flag)
            return pass.Expressions.BindCondition(argument, site);

        var value = pass.Expressions.BindAs(argument, parameter.Kind, site);
        if (parameter.WholenessMatters)
            Inference.WholenessMatters(value);

        var printsAList = parameter.Kind.IsPrinted && parameter.Kind != ParameterKind.Data && value.Type is ListType;
        return parameter.TypeMatters || printsAList ? Inference.TypeMatters(value) : value;
    }

    private void Inspect(Parameter parameter, Expression? given)
    {
        if (given is LiteralExpression { Value: string text } && parameter.Inspect?.Invoke(text) is { } misgiving)
        {
            var at = given.Span.Find(text);
            pass.Report(
                new Problem(Rule.Lookalike, at, misgiving.Message)
                {
                    Suggestion = at.Text == text ? misgiving.Better : null,
                }
            );
        }
    }

    private void CheckChoice(Parameter parameter, BoundExpression argument, Expression? given)
    {
        if (
            parameter.Choices is { } choices
            && argument is BoundLiteral { Value: string name }
            && !choices.Contains(name)
        )
            pass.Report(
                Problems.UnknownFunction(
                    given!.Span,
                    parameter.Name,
                    name,
                    choices,
                    parameter.Name == "test"
                        ? "Compare the value with an operator instead."
                        : $"It takes {Problems.List(choices)}."
                )
            );
    }

    /// <summary>Binds an argument that names a member of a list's items, as in <c>array.map "title"</c>. A sort key may name several.</summary>
    private (BoundExpression Name, PromptType Type) BindMemberName(
        BoundExpression list,
        Expression argument,
        Parameter parameter,
        Site site
    )
    {
        var item = BoundExpression.Null with { Type = Returns.ItemOf(list.Type) };
        if (
            argument is not LiteralExpression { Value: string text }
            || text.Count(c => c is '.' or ',') > Limits.Nesting
        )
            return (pass.Expressions.BindText(argument, site), PromptType.Any);

        var paths = (parameter.TypeMatters ? text.Split(',') : [text])
            .Select(path => BindPath(item, path, argument.Span, site))
            .ToList();
        if (parameter.TypeMatters)
            paths.ForEach(path => Inference.TypeMatters(path.Value));

        return paths.Exists(path => path.Value.Type is ErrorType)
            ? (BoundExpression.Error, PromptType.Error)
            : (new BoundLiteral(string.Join(",", paths.Select(path => path.Spelling))), paths[0].Value.Type);
    }

    /// <summary>The value at a dotted path, and that path as the members themselves are spelled.</summary>
    private (BoundExpression Value, string Spelling) BindPath(BoundExpression item, string path, Span at, Site site)
    {
        var spelled = new List<string>();
        foreach (var name in path.Split('.'))
        {
            item =
                name.Length > 0 && name.All(char.IsDigit)
                    ? pass.Members.BindIndex(item, new BoundLiteral(0), at, at, site)
                    : pass.Members.Bind(item, new MemberAccess(name, at.Find(name), "each item"), site);
            spelled.Add((item as BoundMember)?.Field.Name ?? name);
        }

        return (item, string.Join(".", spelled));
    }
}
