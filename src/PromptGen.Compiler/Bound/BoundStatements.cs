using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Bound;

/// <summary>A checked statement. Nothing in it depends on the syntax that it was written in.</summary>
internal abstract record BoundStatement(Span Span);

internal sealed record BoundText(Span Span, string Text) : BoundStatement(Span);

internal sealed record BoundPrint(Span Span, BoundExpression Value) : BoundStatement(Span);

internal enum MarkKind
{
    Role,
    Messages,
    Media,
    MediaUrl,
    Section,

    /// <summary>Starts a tool call's arguments. It has the tool's name and the call's id.</summary>
    Call,

    /// <summary>Starts a tool call's result. It has the call's id.</summary>
    Result,

    /// <summary>Names the file that the following text comes from, for the preview.</summary>
    Origin,

    /// <summary>What follows may differ from call to call, so a provider's cache ends here at the latest.</summary>
    PerCall,
}

/// <summary>Gives the output structure, and prints nothing.</summary>
internal sealed record BoundMark(Span Span, MarkKind Kind, params BoundExpression[] Arguments) : BoundStatement(Span)
{
    /// <summary>Whether it starts a message whose role a value chooses, which not every caller may do freely.</summary>
    public bool IsValueRole => Kind == MarkKind.Role && Arguments[0] is not BoundLiteral;
}

internal sealed record BoundBranch(BoundExpression Condition, IReadOnlyList<BoundStatement> Body);

internal sealed record BoundIf(Span Span, IReadOnlyList<BoundBranch> Branches, IReadOnlyList<BoundStatement> Else)
    : BoundStatement(Span);

internal sealed record BoundFor(
    Span Span,
    Loop Loop,
    Symbol Item,
    BoundExpression Source,
    IReadOnlyList<BoundStatement> Body,
    IReadOnlyList<BoundStatement> Else
) : BoundStatement(Span)
{
    public IReadOnlyList<(string Name, BoundExpression Value)> Options { get; init; } = [];
}

internal sealed record BoundWhile(Span Span, Loop Loop, BoundExpression Condition, IReadOnlyList<BoundStatement> Body)
    : BoundStatement(Span);

/// <summary><paramref name="IsOnly"/> marks a variable's one assignment, such as an include's argument.</summary>
internal sealed record BoundAssign(Span Span, Symbol Target, BoundExpression Value, bool IsOnly = false)
    : BoundStatement(Span);

internal sealed record BoundCapture(Span Span, Symbol Target, IReadOnlyList<BoundStatement> Body)
    : BoundStatement(Span);

internal sealed record BoundFunction(
    Span Span,
    Symbol Name,
    IReadOnlyList<Symbol> Parameters,
    IReadOnlyList<BoundStatement> Body
) : BoundStatement(Span);

/// <summary>The statements of the included file at <paramref name="Path"/>. Lowering inlines them, so no renderer meets it.</summary>
internal sealed record BoundInclude(Span Span, string Path, IReadOnlyList<BoundStatement> Body) : BoundStatement(Span);

internal sealed record BoundJump(Span Span, Jump Kind, BoundExpression? Value) : BoundStatement(Span);
