using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Flows;

/// <summary>Tells how far each value of a template is trusted.</summary>
internal sealed class Trusts(IEnumerable<PromptInput> inputs, FlowAnalysis flows)
{
    private readonly ILookup<Symbol, string> _untrusted = inputs
        .SelectMany(input => input.UntrustedPaths.Select(path => (input.Symbol, Path: path)))
        .ToLookup(part => part.Symbol, part => part.Path);

    public FlowAnalysis Flows => flows;

    public Trust Of(BoundExpression value) =>
        FlowAnalysis.HoldsText(value.Type) && value.Type is not EnumType ? Of(flows.Of(value)) : Trust.Value;

    public Trust Of(Symbol symbol) => Of(flows.Of(symbol));

    public Trust Of(Flow flow) =>
        (flow.Origins.Any(IsUntrusted), flow.Markup.Count > 0) switch
        {
            (true, true) => Trust.Guarded,
            (true, false) => Trust.Untrusted,
            (false, true) => Trust.Template,
            _ => Trust.Value,
        };

    /// <summary>Whether the request holds any text of a part of an input.</summary>
    public bool IsSent(Symbol input, string path) =>
        flows.Written.Origins.Any(origin =>
            origin.Input == input && origin.Bearing != Bearing.Influence && Overlap(path, origin.Path)
        );

    /// <summary>Whether one of two paths lies within the other.</summary>
    private static bool Overlap(string one, string other) =>
        one.Length == 0
        || other.Length == 0
        || one.Split('.')
            .Zip(other.Split('.'), (name, same) => Spelling.Loose(name) == Spelling.Loose(same))
            .All(isSame => isSame);

    private bool IsUntrusted(Origin origin) =>
        origin.Bearing != Bearing.Influence && _untrusted[origin.Input].Any(path => Overlap(path, origin.Path));
}
