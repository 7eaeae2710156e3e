using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Syntax;

/// <summary>A statement of the one tree that every syntax is parsed into.</summary>
internal abstract record Node(Span Span);

/// <summary>Text, exactly as <paramref name="Span"/> has it. <paramref name="IsRaw"/> text was escaped, and holds no role line or placeholder.</summary>
internal sealed record TextNode(Span Span, bool IsRaw = false) : Node(Span);

internal sealed record PrintNode(Span Span, Expression Value) : Node(Span);

/// <summary>A placeholder with members, a width or a format. It is text, unless its first name turns out to be a declared input.</summary>
/// <param name="Span">From brace to brace.</param>
/// <param name="Name">Its first name.</param>
/// <param name="Value">What it prints.</param>
internal sealed record TentativeNode(Span Span, string Name, Expression Value) : Node(Span)
{
    public IReadOnlyList<string> Members { get; init; } = [];

    public string? Format { get; init; }

    /// <summary>The backslash before it, which is left out if there is a placeholder to escape.</summary>
    public Span? Escape { get; init; }

    /// <summary>Whether it stands in Markdown's code, where braces are nothing unusual.</summary>
    public bool IsInCode { get; init; }
}

/// <summary>Starts a message.</summary>
internal sealed record RoleNode(Span Span, Expression Role) : Node(Span)
{
    /// <summary>Whether it is text after all, in a file that turns out not to be a conversation.</summary>
    public bool IsTentative { get; init; }
}

/// <summary>A name where a template gives it a meaning.</summary>
internal sealed record Declaration(string Name, Span Span)
{
    public static Declaration Of(Span word) => new(word.Text, word);
}

/// <summary>The backslash before a role line, which a conversation leaves out.</summary>
internal sealed record RoleEscapeNode(Span Span) : Node(Span);

/// <summary>A line in the shape of a tool call or a result. It is text unless the file asks for those.</summary>
/// <param name="Span">As much of the line as is the template's own text.</param>
/// <param name="Line">What it says, or null if it is malformed.</param>
internal sealed record ToolLineNode(Span Span, ToolLine? Line) : Node(Span);

/// <summary>The start of a call of the tool <paramref name="Name"/> or, without one, of the result of a call.</summary>
internal sealed record ToolLine(string Id, string? Name);

/// <summary>The backslash before a <see cref="ToolLineNode"/>'s shape, which a file with tool calls leaves out.</summary>
internal sealed record ToolEscapeNode(Span Span) : Node(Span);

internal sealed record MediaNode(Span Span, Expression Url, Expression? MediaType) : Node(Span);

internal sealed record SectionNode(Span Span, Expression Name) : Node(Span);

/// <summary>Marks the JSON of a <c>json output</c> fence. It prints nothing: the text is in the nodes around it.</summary>
internal sealed record ExampleNode(Span Span) : Node(Span);

/// <summary>Marks text that would be a placeholder in the other syntax. It prints nothing.</summary>
internal sealed record LookalikeNode(Span Span, string Name, Func<Problem> Describe) : Node(Span)
{
    /// <summary>Whether it is an error even if the name means nothing else.</summary>
    public bool IsCertain { get; init; }
}

/// <summary>Says that the block after it chooses by a flag: one that is on or off, or one of <paramref name="Cases"/>. It prints nothing.</summary>
internal sealed record FlagNode(Span Span, NameExpression Flag, SwitchCases? Cases) : Node(Span);

/// <summary>What all of a file's switches on one flag provide for.</summary>
internal sealed class SwitchCases
{
    public List<string> Values { get; } = [];

    public bool HasElse { get; set; }
}

internal sealed record Branch(Expression Condition, IReadOnlyList<Node> Body);

internal sealed record IfNode(Span Span, IReadOnlyList<Branch> Branches, IReadOnlyList<Node> Else) : Node(Span);

internal enum LoopStyle
{
    /// <summary>The template names the item, or its parts.</summary>
    Named,

    /// <summary>Handlebars' <c>each</c>: the item becomes the context.</summary>
    Each,

    /// <summary>A Mustache section: a loop, a test or a new context, by the value's type.</summary>
    Section,

    /// <summary>Handlebars' <c>with</c>.</summary>
    With,
}

internal sealed record ForNode(
    Span Span,
    LoopStyle Style,
    IReadOnlyList<Declaration> Names,
    Expression Source,
    IReadOnlyList<Node> Body,
    IReadOnlyList<Node> Else
) : Node(Span)
{
    /// <summary>Scriban's <c>offset</c>, <c>limit</c> and <c>reversed</c>.</summary>
    public IReadOnlyList<Argument> Options { get; init; } = [];

    /// <summary>Jinja's <c>for ... if</c>.</summary>
    public Expression? Filter { get; init; }
}

internal sealed record WhileNode(Span Span, Expression Condition, IReadOnlyList<Node> Body) : Node(Span);

internal sealed record AssignNode(Span Span, Declaration Target, Expression Value) : Node(Span);

internal sealed record CaptureNode(Span Span, Declaration Target, IReadOnlyList<Node> Body) : Node(Span);

internal sealed record FunctionNode(
    Span Span,
    Declaration Target,
    IReadOnlyList<Declaration> Parameters,
    IReadOnlyList<Node> Body
) : Node(Span);

internal sealed record JumpNode(Span Span, Jump Kind, Expression? Value = null) : Node(Span);

/// <summary>What an included file has in common with its includer.</summary>
internal enum IncludeScope
{
    /// <summary>It sees its includer's variables and loops, and what it assigns is its own.</summary>
    Nested,

    /// <summary>What it assigns is its includer's too.</summary>
    Shared,

    /// <summary>It sees only its arguments and the prompt's inputs.</summary>
    Isolated,
}

internal sealed record IncludeNode(Span Span, string Path, Span PathSpan, IReadOnlyList<Argument> Arguments)
    : Node(Span)
{
    public IncludeScope Scope { get; init; }

    /// <summary>Whether the loop around it is the tag's own, which only an isolated file sees and none can leave.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>Where a further argument can be written.</summary>
    public int ArgumentsEnd { get; init; }

    /// <summary>The context that a Handlebars partial is given.</summary>
    public Expression? Context { get; init; }

    /// <summary>What a Handlebars partial block renders if there is no such partial, and offers to it as <c>@partial-block</c> if there is.</summary>
    public IReadOnlyList<Node>? Block { get; init; }

    /// <summary>Whether the tag had a line to itself, whose break is owed unless the included text ends with one.</summary>
    public bool OwesLineBreak { get; init; }

    /// <summary>What Handlebars puts before each line of a partial that stands alone.</summary>
    public string Indent { get; init; } = "";
}
