using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Flows;

/// <summary>
/// Finds what each value of a template may come from. A variable has one flow for all its assignments, so the body is read
/// again until nothing more is learnt. The result errs on the side of too much.
/// </summary>
internal sealed class FlowAnalysis
{
    private static readonly object Output = new();
    private static readonly object FunctionOutput = new();
    private static readonly object FunctionControl = new();

    /// <summary>By a variable; a function, for its result; a loop, for what decides its passes; or one of the keys above.</summary>
    private readonly Dictionary<object, Flow> _known = [];
    private readonly Dictionary<Symbol, BoundFunction> _functions = [];
    private bool _hasGrown;

    /// <summary>The choices that the reply's schema holds.</summary>
    private readonly Flow _schema;

    public FlowAnalysis(CompiledPrompt prompt)
    {
        var body = prompt.Body;
        var choices = prompt.ReplyRules.Select(rule => rule.Sent).OfType<InputPart>();
        _schema = Flow.None with
        {
            Origins =
            [
                .. choices.Join(
                    prompt.Inputs,
                    part => part.Input,
                    input => input.Name,
                    (part, input) => new Origin(input.Symbol, part.Path, Bearing.Text)
                ),
            ],
        };
        foreach (var input in prompt.Inputs)
            _known[input.Symbol] = Flow.OfInput(input.Symbol);
        foreach (var function in body.Descendants().OfType<BoundFunction>())
            _functions[function.Name] = function;

        do
        {
            _hasGrown = false;
            Follow(body, new Place(Output, Flow.None, Loop: null, Function: null));
        } while (_hasGrown);
    }

    /// <summary>All that the request holds.</summary>
    public Flow Written => Known(Output) + _schema;

    /// <summary>All that the template's own functions write.</summary>
    public Flow WrittenByFunctions => Known(FunctionOutput);

    /// <summary>The flow of a variable, or of a function's result.</summary>
    public Flow Of(Symbol symbol) => Known(symbol);

    public IReadOnlyList<Symbol> ParametersOf(Symbol function) =>
        _functions.TryGetValue(function, out var known) ? known.Parameters : [];

    public Flow Of(BoundExpression expression) =>
        expression switch
        {
            BoundLiteral { Value: string text } => Flow.OfText(text),
            BoundVariable variable => Known(variable.Symbol),
            BoundMember member => Of(member.Target).Member(member.Field.Name),
            BoundLoopFact fact => Known(fact.Loop),
            BoundConditional choice => OfChoice(choice),
            BoundCall call when call.Function == RuntimeFunctions.OutputSchema => _schema,
            BoundCall call when CallFlows.ReadsClock(call) => OfCall(call) with { Clock = call.Function.Name },
            BoundCall call => OfCall(call),
            BoundOwnCall call => Known(call.Function) + OfOperands(call).Influence,
            BoundFunctionValue { Own: { } function } => Known(function),
            BoundList or BoundBinary { Operator: BinaryOperator.IfNull or BinaryOperator.IfNotNull } => OfOperands(
                expression
            ),
            _ => HoldsText(expression.Type) ? OfOperands(expression).Derived : OfOperands(expression).Influence,
        };

    public static bool HoldsText(PromptType type) => !(type.IsNumber || type.IsBool || type.IsDate);

    /// <summary>For <c>a or b</c> and <c>a and b</c>: the left operand, which is tested and may be given.</summary>
    public static BoundExpression? HeldBy(BoundConditional choice) =>
        choice.Condition is BoundCall hold && hold.Function == RuntimeFunctions.Hold ? hold.Arguments[0] : null;

    private Flow Known(object key) => _known.TryGetValue(key, out var flow) ? flow : Flow.None;

    private Flow OfOperands(BoundExpression expression) => Flow.Join(expression.Operands().Select(Of));

    private Flow OfChoice(BoundConditional choice) =>
        (HeldBy(choice) is { } held ? Of(held) : Of(choice.Condition).Influence) + Of(choice.Then) + Of(choice.Else);

    private Flow OfCall(BoundCall call)
    {
        var handling = CallFlows.HandlingOf(call);
        var flows = Array.ConvertAll(call.Arguments, Of);
        var keepsItself = handling is Handling.Selects or Handling.Arranges or Handling.LooksUp;
        if (!keepsItself && !HoldsText(call.Type))
            return Flow.Join(flows).Influence;

        // Such a function gives what another makes of each item.
        var maps =
            handling != Handling.Arranges
            && call.Arguments.Any(argument => argument is BoundFunctionValue { Own: not null });
        Flow OfArgument(Flow flow, int index) =>
            !CallFlows.Carries(handling, index) || (maps && index == 0) ? flow.Influence
            : handling == Handling.LooksUp && index == 0 ? LookedUp(flow, call)
            : handling == Handling.Changes && index > 0 && call.Arguments[index] is not BoundFunctionValue
                ? flow.Derived.WithoutMarkup
            : CallFlows.Scatters(call, index) ? flow.Derived.WithWholeMarkup
            : keepsItself ? flow
            : flow.Derived;

        return Flow.Join(flows.Select(OfArgument));
    }

    private static Flow LookedUp(Flow target, BoundCall call) =>
        (call.Arguments[0].Type, call.Arguments[1]) switch
        {
            (ListType, { Type.IsNumber: true }) => target,
            (_, BoundLiteral { Value: string name })
                when !int.TryParse(name, out _) && name is not ("first" or "last") => target.Member(name),
            _ => target.Derived,
        };

    private void Add(object key, Flow flow)
    {
        _hasGrown |= !Known(key).Covers(flow);
        _known[key] = Known(key) + flow;
    }

    private void Follow(IEnumerable<BoundStatement> body, Place place)
    {
        foreach (var statement in body)
        {
            if (statement.CallsOwnFunction())
                FollowCalls(statement, place);

            Follow(statement, place);
        }
    }

    private void Follow(BoundStatement statement, Place place)
    {
        var own = Flow.Join(statement.Expressions().Select(Of));
        switch (statement)
        {
            case BoundText text:
                Add(place.Sink, place.Sink == Output ? Flow.None : Flow.OfText(text.Text) + place.Control);
                break;
            case BoundPrint or BoundMark:
                Add(place.Sink, own.Derived + place.Control);
                break;
            case BoundAssign assign:
                Add(assign.Target, own + place.Control);
                break;
            case BoundIf:
                Follow(statement.Statements(), place with { Control = place.Control + own.Influence });
                break;
            case BoundFor loop:
                Add(loop.Item, Of(loop.Source) + own.Influence);
                FollowLoop(loop, loop.Loop, own, place);
                break;
            case BoundWhile loop:
                FollowLoop(loop, loop.Loop, own, place);
                break;
            case BoundCapture capture:
                Follow(capture.Body, place with { Sink = capture.Target });
                break;
            case BoundFunction function:
                Follow(function.Body, new Place(FunctionOutput, Known(FunctionControl), Loop: null, function.Name));
                break;
            case BoundJump { Kind: Jump.Return } when place.Function is { } function:
                Add(function, own + place.Control);
                Add(FunctionControl, place.Control);
                break;
            case BoundJump when place.Loop is { } loop:
                Add(loop, place.Control);
                break;
        }
    }

    private void FollowLoop(BoundStatement statement, Loop loop, Flow header, Place place)
    {
        Add(loop, header.Influence + place.Control);
        Follow(statement.Statements(), place with { Control = Known(loop), Loop = loop });
    }

    private void FollowCalls(BoundStatement statement, Place place)
    {
        Add(place.Sink, Known(FunctionOutput));
        foreach (var expression in statement.Expressions().SelectMany(one => one.Descendants(_ => true)))
        {
            if (expression is BoundOwnCall call)
            {
                foreach (
                    var (parameter, argument) in ParametersOf(call.Function)
                        .Zip(call.Arguments, (one, other) => (one, other))
                )
                    Add(parameter, Of(argument));
            }

            foreach (var parameter in FunctionsGivenTo(expression).SelectMany(ParametersOf))
                Add(parameter, Flow.Join(expression.Operands().Where(one => one is not BoundFunctionValue).Select(Of)));
        }

        Add(FunctionControl, place.Control + Flow.Join(statement.Expressions().Select(Of)).Influence);
    }

    public static IEnumerable<Symbol> FunctionsGivenTo(BoundExpression call) =>
        call.Operands().OfType<BoundFunctionValue>().Select(value => value.Own).OfType<Symbol>();

    /// <param name="Sink">Takes what is printed there.</param>
    /// <param name="Control">Decides whether it is reached, and how often.</param>
    /// <param name="Loop">The innermost loop around it.</param>
    /// <param name="Function">The function that it is in.</param>
    private sealed record Place(object Sink, Flow Control, Loop? Loop, Symbol? Function);
}
