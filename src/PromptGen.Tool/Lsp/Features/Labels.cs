using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>How types and functions are shown beside a name.</summary>
internal static class Labels
{
    public static string Of(PromptType type) =>
        type switch
        {
            ErrorType => "unknown",
            AnyType { NamedAs: { } name, ClrName: null } => $"{name} (not checked)",
            { IsNullable: true } and not NullType => $"{type.Display} (optional)",
            _ => type.Display,
        };

    public static string Of(FunctionSymbol function) =>
        $"{function.Name}({string.Join(", ", function.Parameters.Select(Of))})";

    private static string Of(Parameter parameter) =>
        parameter.Name
        + (
            parameter.TakesRest ? "..."
            : parameter.IsOptional ? "?"
            : ""
        );
}
