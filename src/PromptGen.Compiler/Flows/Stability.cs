using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Flows;

/// <summary>Tells the statements that write the same in every call from those that may not.</summary>
internal sealed class Stability(CompiledPrompt prompt, FlowAnalysis flows)
{
    private readonly HashSet<Symbol> _perCall =
    [
        .. prompt.Inputs.Where(input => !IsStable(input, prompt)).Select(input => input.Symbol),
    ];

    public static bool IsStable(PromptInput input, CompiledPrompt prompt) =>
        prompt.Budget?.Shrinks(input.Name) != true
        && (input.IsDeclaredStable || input.Type is EnumType or { IsBool: true } || IsRouteValue(input, prompt.Path));

    /// <summary>The per-call value with which a statement starts to differ, or null if only statements within it may.</summary>
    public string? CauseOf(BoundStatement statement)
    {
        if (statement.CallsOwnFunction() && CauseIn(flows.WrittenByFunctions) is { } called)
            return called;

        var shows = statement is BoundIf or BoundFor or BoundWhile
            ? Shows(statement.Statements())
            : statement is BoundPrint or BoundMark;
        return shows ? CauseIn(Flow.Join(statement.Expressions().Select(flows.Of))) : null;
    }

    /// <summary>The inputs of free length that a stable statement prints.</summary>
    public IEnumerable<string> InputsIn(BoundPrint print) =>
        flows
            .Of(print.Value)
            .Origins.Where(origin => origin.Bearing != Bearing.Influence)
            .Join(
                prompt.Inputs.Where(input => input.IsDeclaredStable),
                origin => origin.Input,
                input => input.Symbol,
                (_, input) => input.Name
            );

    private static bool IsRouteValue(PromptInput input, PromptPath path) =>
        input.Type is ScalarType { Scalar.Id: "String" }
        && path.Folders.Select(PromptPath.ParameterOf)
            .Any(name => name is not null && Names.Camel(name) == input.Parameter);

    /// <summary>Whether running a block, or not, can show in the output other than through a variable.</summary>
    private static bool Shows(IEnumerable<BoundStatement> block) =>
        block.Any(statement =>
            statement switch
            {
                BoundText or BoundPrint or BoundMark or BoundJump => true,
                BoundCapture or BoundFunction => false,
                _ => statement.CallsOwnFunction() || Shows(statement.Statements()),
            }
        );

    private string? CauseIn(Flow flow) =>
        flow.Origins.Select(origin => origin.Input).FirstOrDefault(_perCall.Contains)?.Name.TrimStart('@')
        ?? flow.Clock;
}
