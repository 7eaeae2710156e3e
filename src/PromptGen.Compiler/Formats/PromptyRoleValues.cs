using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Formats;

/// <summary>Decides whether <c>{{ value }}:</c>, alone on a line, names a role. Any other value is text, and cannot start a message.</summary>
internal static class PromptyRoleValues
{
    private const string Role = "role";

    private static readonly string[] Roles = ["system", "developer", "user", "assistant"];

    /// <summary>The filters and methods that leave a role what it was, or put another in its place.</summary>
    private static readonly string[] Harmless =
    [
        "lower",
        "upper",
        "capitalize",
        "title",
        "trim",
        "strip",
        "string",
        "default",
    ];

    public static bool GivesRole(Expression value) =>
        value switch
        {
            NameExpression name => name.Name == Role,

            // A C# type spells the same member 'Role'.
            MemberExpression member => member.Name is Role or "Role",
            IndexExpression index => index.Key is LiteralExpression { Value: Role },
            CallExpression { Function: "get", Arguments: [_, { Value: LiteralExpression { Value: Role } }, ..] } call =>
                call.Arguments.Skip(2).All(fallback => IsChoice(fallback.Value)),
            CallExpression { Arguments: [var first, ..] } call => Harmless.Contains(call.Function)
                && GivesRole(first.Value)
                && call.Arguments.Skip(1).All(other => other.Value is LiteralExpression),
            ConditionalExpression choice => IsChoice(choice.Then) && IsChoice(choice.Else),
            BinaryExpression { Operator: BinaryOperator.OrElse } either => GivesRole(either.Left)
                && IsChoice(either.Right),
            _ => false,
        };

    // The template's own words are no value.
    private static bool IsChoice(Expression value) =>
        value is LiteralExpression { Value: string word } ? Roles.Contains(word.ToLowerInvariant()) : GivesRole(value);
}
