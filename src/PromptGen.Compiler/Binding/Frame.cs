using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Binding;

/// <summary>The names that one block brings in.</summary>
/// <param name="assigned">The names that statements within it assign to. Each becomes a variable of its own when first met.</param>
internal sealed class Scope(IEnumerable<string>? assigned = null)
{
    public Dictionary<string, BoundExpression> Values { get; } = [];

    public HashSet<string> Assigned { get; } = [.. assigned ?? []];

    /// <summary>Gives the assigned variables their first values, before the block runs.</summary>
    public List<BoundStatement> Prologue { get; } = [];

    public static Scope For(IEnumerable<Node> nodes) =>
        new(
            nodes
                .Descendants()
                .Select(node => (node as AssignNode)?.Name ?? (node as CaptureNode)?.Name)
                .OfType<string>()
        );
}

/// <summary>A Handlebars context. <paramref name="MayBeTrue"/> is set where a section's value is known only at run time, and <c>true</c> keeps the outer one.</summary>
internal sealed record Context(BoundExpression Value, bool MayBeTrue = false);

/// <summary>One file being bound: the prompt itself, or one use of an include.</summary>
internal sealed class Frame(ParsedPrompt file, Frame? caller = null, IncludeUse? use = null)
{
    public ParsedPrompt File { get; } = file;

    public Frame? Caller { get; } = caller;

    public IncludeUse? Use { get; } = use;

    public int Depth { get; } = caller is null ? 0 : caller.Depth + 1;

    public Dictionary<string, BoundExpression> Arguments { get; } = [];

    public List<Scope> Scopes { get; } = [];

    public Dictionary<string, (Symbol Name, int Parameters)> Functions { get; } = [];

    public List<Context> Contexts { get; } = [];

    /// <summary>The context that a partial was given, or null if it sees its includer's names.</summary>
    public BoundExpression? BaseContext { get; init; }

    public string Indent { get; init; } = "";

    public string Syntax => File.Document.Syntax;
}
