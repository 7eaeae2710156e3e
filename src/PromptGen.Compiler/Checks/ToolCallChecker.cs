using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Checks;

/// <summary>Pairs tool calls with their results. Both must stand in one block, so that no value can send one without the other.</summary>
internal sealed class ToolCallChecker
{
    private readonly List<Problem> _problems = [];
    private readonly Dictionary<string, Span> _ids = [];

    /// <summary>Where output may go at some point of a template, over all the paths that lead there.</summary>
    [Flags]
    private enum Target
    {
        Message = 1,
        Result = 2,

        /// <summary>Placed messages have ended a result, and nothing has started a message since.</summary>
        Nowhere = 4,
    }

    public static IEnumerable<Problem> Check(IReadOnlyList<BoundStatement> body)
    {
        if (!body.Descendants().Any(statement => statement is BoundMark { Kind: MarkKind.Call or MarkKind.Result }))
            return [];

        var checker = new ToolCallChecker();
        checker.Pair(body);
        checker.Follow(body, Target.Message);
        return checker._problems;
    }

    private static string IdOf(BoundMark mark) =>
        (string)((BoundLiteral)mark.Arguments[mark.Arguments.Length - 1]).Value!;

    private static bool StartsPart(BoundStatement statement) =>
        statement is BoundMark { Kind: MarkKind.Role or MarkKind.Messages or MarkKind.Call or MarkKind.Result };

    private static bool MayInterrupt(BoundStatement statement) =>
        new[] { statement }.Descendants().Any(inner => StartsPart(inner) || inner is BoundJump);

    private static IEnumerable<IReadOnlyList<BoundStatement>> BlocksOf(BoundStatement statement) =>
        statement switch
        {
            BoundIf choice => choice.Branches.Select(branch => branch.Body).Append(choice.Else),
            BoundFor loop => [loop.Body, loop.Else],
            BoundWhile loop => [loop.Body],
            _ => [],
        };

    private void Pair(IReadOnlyList<BoundStatement> block)
    {
        var waiting = new List<BoundMark>();
        var isAnswering = false;
        for (var i = 0; i < block.Count; i++)
        {
            var statement = block[i];
            if (statement is BoundMark { Kind: MarkKind.Call } call)
            {
                if (isAnswering)
                    GiveUp(waiting);
                isAnswering = false;
                waiting.Add(call);
                CheckCall(call, block.Skip(i + 1).TakeWhile(next => !StartsPart(next)));
            }
            else if (statement is BoundMark { Kind: MarkKind.Result } result)
            {
                isAnswering = true;
                Answer(waiting, result);
            }
            else if (waiting.Count > 0 && MayInterrupt(statement))
            {
                GiveUp(waiting);
            }

            foreach (var inner in BlocksOf(statement))
                Pair(inner);
        }

        GiveUp(waiting);
    }

    private void CheckCall(BoundMark call, IEnumerable<BoundStatement> arguments)
    {
        // One line that is included twice is numbered when it is rendered, as in a loop.
        var id = IdOf(call);
        if (_ids.TryGetValue(id, out var first) && first != call.Span)
            _problems.Add(ToolCallProblems.RepeatedId(call.Span, id));
        _ids[id] = call.Span;

        if (ArgumentsChecker.Check(call.Span, arguments) is { } problem)
            _problems.Add(problem);
    }

    private void Answer(List<BoundMark> waiting, BoundMark result)
    {
        var at = waiting.FindIndex(call => IdOf(call) == IdOf(result));
        if (at < 0)
            _problems.Add(ToolCallProblems.Unasked(result.Span, IdOf(result)));
        else
            waiting.RemoveAt(at);
    }

    private void GiveUp(List<BoundMark> waiting)
    {
        _problems.AddRange(waiting.Select(call => ToolCallProblems.Unanswered(call.Span, IdOf(call))));
        waiting.Clear();
    }

    private Target Follow(IEnumerable<BoundStatement> block, Target target) => block.Aggregate(target, Follow);

    private Target Follow(Target target, BoundStatement statement) =>
        statement switch
        {
            BoundMark mark => AfterMark(mark, target),
            BoundIf => BlocksOf(statement).Aggregate((Target)0, (all, branch) => all | Follow(branch, target)),
            BoundFor or BoundWhile => AfterLoop(statement, target),
            BoundText text when string.IsNullOrWhiteSpace(text.Text) => target,
            BoundText or BoundPrint => AfterText(statement.Span, target),
            _ => target,
        };

    private Target AfterMark(BoundMark mark, Target target)
    {
        var mayFollowResult = target != Target.Message;
        if (mayFollowResult && mark.Kind is MarkKind.Media or MarkKind.MediaUrl or MarkKind.Section)
            _problems.Add(ToolCallProblems.NotText(mark.Span));

        return mark.Kind switch
        {
            MarkKind.Role or MarkKind.Call => Target.Message,
            MarkKind.Result => Target.Result,
            MarkKind.Messages when mayFollowResult => Target.Nowhere,
            _ => target,
        };
    }

    private Target AfterText(Span text, Target target)
    {
        if (!target.HasFlag(Target.Nowhere))
            return target;

        _problems.Add(ToolCallProblems.NoRole(text.Trim()));
        return Target.Message;
    }

    // A pass can end anywhere in the body, so the next starts wherever any of its marks can lead.
    private Target AfterLoop(BoundStatement loop, Target target)
    {
        var kinds = new[] { loop }.Descendants().OfType<BoundMark>().Select(mark => mark.Kind).ToList();
        var start = kinds.Contains(MarkKind.Result) ? target | Target.Result : target;
        if (start != Target.Message && kinds.Contains(MarkKind.Messages))
            start |= Target.Nowhere;

        return BlocksOf(loop).Aggregate(start, (all, block) => all | Follow(block, start));
    }
}
