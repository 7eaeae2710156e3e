using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Holds a flag's type to the block that chooses by it, and gives an undeclared one the type that its cases spell out.</summary>
internal static class FlagChecker
{
    public static IEnumerable<BoundStatement> Check(FlagNode node, Site site, BindingPass pass)
    {
        var (name, type) = (node.Flag.Name, pass.Expressions.Bind(node.Flag, site.Lenient()).Type);
        switch (type, node.Cases)
        {
            // With an else, the flag has values that the file does not name, and stays text.
            case (InferredType open, { HasElse: false } cases) when !open.Usage.HasDemand:
                open.Usage.Declare(new EnumType(EnumShape.Of(cases.Values)));
                break;
            case (EnumType choice, { HasElse: false } cases) when Unhandled(choice, cases) is [_, ..] values:
                pass.Report(
                    Problems.WrongType(
                        node.Span,
                        $"'{name}' can also be {Problems.List(values)}. Add a '{{case}}' for each, or an '{{else}}'."
                    )
                );
                break;
            case (EnumType { IsNullable: false }, null):
                pass.Report(
                    Problems.WrongType(node.Span, $"'{name}' is an enum, and always true. Write '{{switch {name}}}'.")
                );
                break;
        }

        return [];
    }

    private static List<string> Unhandled(EnumType type, SwitchCases cases) =>
        [.. type.Shape.Values.Select(value => value.Text).Except(cases.Values)];
}
