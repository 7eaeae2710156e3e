using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Flows;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Lowering;

/// <summary>
/// Tells the runtime who wrote each value that is printed. Untrusted text is guarded then, after every filter and with all
/// its neighbours in view. Only where a value mixes it with the template's own markup is it guarded earlier, at the place
/// where the two meet, since they could not be told apart afterwards.
/// </summary>
internal sealed class UntrustedMarker(Trusts trusts, List<Problem> problems) : BoundRewriter
{
    private Span _at;
    private Symbol? _function;

    /// <summary>Whether what is printed becomes a value without markup, which is guarded when that is printed.</summary>
    private bool _isAside;

    protected override IReadOnlyList<BoundStatement> RewriteStatement(BoundStatement statement)
    {
        _at = statement.Span;
        return statement switch
        {
            BoundPrint print => RewritePrint(print),
            BoundCapture capture => RewriteCapture(capture),
            BoundFunction function => [RewriteFunction(function)],
            BoundAssign assign => [assign with { Value = Into(trusts.Of(assign.Target), assign.Value) }],
            BoundFor loop =>
            [
                ((BoundFor)RewriteParts(loop with { Source = BoundExpression.Null })) with
                {
                    Source = Into(trusts.Of(loop.Item), loop.Source),
                },
            ],
            BoundJump { Value: { } value } jump when _function is not null =>
            [
                jump with
                {
                    Value = Into(trusts.Of(_function), value),
                },
            ],
            _ => base.RewriteStatement(statement),
        };
    }

    protected override BoundExpression RewriteExpression(BoundExpression expression) =>
        expression switch
        {
            BoundOwnCall call => RewriteOwnCall(call),
            BoundCall call when FlowAnalysis.FunctionsGivenTo(call).Any() => RewriteMapping(call),
            _ when trusts.Of(expression) != Trust.Guarded => RewriteOperands(expression),
            _ when Concatenates(expression) => Guarded(WithMarks(expression)),
            BoundCall call => RewriteMixedCall(call),
            BoundConditional choice => RewriteMixedChoice(choice),
            BoundBinary either => either with { Left = IntoMixed(either.Left), Right = IntoMixed(either.Right) },
            BoundList list => list with { Items = [.. list.Items.Select(IntoMixed)] },
            _ => RewriteOperands(expression),
        };

    private static BoundCall Marked(BoundExpression value, Trust trust) =>
        new(RuntimeFunctions.Marked, value.Type, value, new BoundLiteral((int)trust));

    private static BoundCall Guarded(BoundExpression value) => new(RuntimeFunctions.Guarded, value.Type, value);

    private static bool Concatenates(BoundExpression expression) =>
        expression is BoundBinary { Operator: BinaryOperator.Add }
        || (expression is BoundCall call && CallFlows.HandlingOf(call) == Handling.Concatenates);

    private IReadOnlyList<BoundStatement> RewritePrint(BoundPrint print)
    {
        BoundPrint Edge(Trust trust) =>
            print with
            {
                Value = new BoundCall(RuntimeFunctions.Edge, PromptType.String, new BoundLiteral((int)trust)),
            };

        var (rewritten, trust) = (
            RewriteParts(print),
            print.Value is BoundLiteral { Value: string } ? Trust.Template : trusts.Of(print.Value)
        );
        return _isAside || trust == Trust.Value ? [rewritten] : [Edge(trust), rewritten, Edge(Trust.Value)];
    }

    private IReadOnlyList<BoundStatement> RewriteCapture(BoundCapture capture)
    {
        // A function prints edges wherever it is called.
        var hasEdges =
            trusts.Of(capture.Target) == Trust.Guarded || capture.Body.Descendants().Any(BoundWalker.CallsOwnFunction);
        var wasAside = _isAside;
        _isAside = !hasEdges;
        var rewritten = RewriteParts(capture);
        _isAside = wasAside;
        return hasEdges
            ? [rewritten, new BoundAssign(capture.Span, capture.Target, Guarded(new BoundVariable(capture.Target)))]
            : [rewritten];
    }

    private BoundStatement RewriteFunction(BoundFunction function)
    {
        var outer = (_function, _isAside);
        (_function, _isAside) = (function.Name, false);
        var rewritten = RewriteParts(function);
        (_function, _isAside) = outer;
        return rewritten;
    }

    /// <summary>A value that goes where others may have markup.</summary>
    private BoundExpression Into(Trust place, BoundExpression value) =>
        place == Trust.Guarded && trusts.Of(value) == Trust.Untrusted
            ? Guarded(Marked(RewriteExpression(value), Trust.Untrusted))
            : RewriteExpression(value);

    private BoundExpression IntoMixed(BoundExpression value) => Into(Trust.Guarded, value);

    /// <summary>A concatenation in which each operand says how far it is trusted.</summary>
    private BoundExpression WithMarks(BoundExpression expression) =>
        (expression, trusts.Of(expression)) switch
        {
            (BoundBinary sum, Trust.Guarded) when Concatenates(sum) => sum with
            {
                Left = WithMarks(sum.Left),
                Right = WithMarks(sum.Right),
            },
            (BoundCall call, Trust.Guarded) when Concatenates(call) && !FlowAnalysis.FunctionsGivenTo(call).Any() =>
                call with
                {
                    Arguments = Array.ConvertAll(call.Arguments, argument =>
                        argument is BoundList list
                            ? list with
                            {
                                Items = [.. list.Items.Select(WithMarks)],
                            }
                            : WithMarks(argument)
                    ),
                },
            (_, var trust and (Trust.Untrusted or Trust.Guarded)) => Marked(RewriteExpression(expression), trust),
            _ => RewriteExpression(expression),
        };

    private BoundExpression RewriteMixedCall(BoundCall call)
    {
        var handling = CallFlows.HandlingOf(call);
        var subject = trusts.Of(call.Arguments[0]);
        if (handling == Handling.Changes || (handling == Handling.Replaces && subject == Trust.Guarded))
            problems.Add(
                Problems.Unsupported(
                    _at,
                    $"'{call.Function.Name}' on a value that holds both untrusted text and the template's own tags or fences",
                    "It could make a tag of what has been guarded. Apply it to the input before the markup is added."
                )
            );

        return handling == Handling.Replaces
            ? RewriteReplacement(call, subject)
            : call with
            {
                Arguments =
                [
                    .. call.Arguments.Select(
                        (argument, index) =>
                            CallFlows.Carries(handling, index) ? IntoMixed(argument) : RewriteExpression(argument)
                    ),
                ],
            };
    }

    // The search must see the text as it was given, so only what is put in has edges.
    private BoundCall RewriteReplacement(BoundCall call, Trust subject)
    {
        const int Replacement = 2;
        BoundExpression Rewrite(BoundExpression argument, int index) =>
            index != Replacement ? RewriteExpression(argument) : Marked(WithMarks(argument), Trust.Template);

        var replaced = call with { Arguments = [.. call.Arguments.Select(Rewrite)] };
        return Guarded(subject == Trust.Untrusted ? Marked(replaced, subject) : replaced);
    }

    private BoundConditional RewriteMixedChoice(BoundConditional choice) =>
        choice with
        {
            Condition = FlowAnalysis.HeldBy(choice) is { } held
                ? (BoundCall)choice.Condition with
                {
                    Arguments = [IntoMixed(held)],
                }
                : RewriteExpression(choice.Condition),
            Then = IntoMixed(choice.Then),
            Else = IntoMixed(choice.Else),
        };

    private BoundOwnCall RewriteOwnCall(BoundOwnCall call)
    {
        var parameters = trusts.Flows.ParametersOf(call.Function);
        return call with
        {
            Arguments =
            [
                .. call.Arguments.Select(
                    (argument, index) =>
                        Into(index < parameters.Count ? trusts.Of(parameters[index]) : Trust.Value, argument)
                ),
            ],
        };
    }

    /// <summary>A call that gives its other arguments to one of the template's functions.</summary>
    private BoundExpression RewriteMapping(BoundCall call)
    {
        var functions = FlowAnalysis.FunctionsGivenTo(call).ToList();
        var isMixed =
            functions.SelectMany(trusts.Flows.ParametersOf).Any(parameter => trusts.Of(parameter) == Trust.Guarded)
            || (
                trusts.Of(call) == Trust.Guarded
                && functions.TrueForAll(function => trusts.Of(function) != Trust.Guarded)
            );
        return call with
        {
            Arguments = Array.ConvertAll(call.Arguments, argument =>
                argument is BoundFunctionValue ? argument : Into(isMixed ? Trust.Guarded : Trust.Value, argument)
            ),
        };
    }
}
