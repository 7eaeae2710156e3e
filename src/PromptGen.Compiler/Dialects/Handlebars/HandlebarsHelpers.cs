using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>A block tag with what stands in it. <paramref name="Whole"/> runs to its closing tag.</summary>
internal sealed record HandlebarsBlock(Tag Tag, HandlebarsCall Call, List<Node> Body, List<Node> Otherwise, Span Whole);

/// <summary>What the names in one template mean: Handlebars' own helpers, and those that its host adds.</summary>
internal abstract class HandlebarsHelpers
{
    protected static readonly string[] BuiltIn = ["if", "unless", "each", "with", "lookup"];

    /// <summary>The block parameters at the parser's place.</summary>
    public List<string> BlockParameters { get; } = [];

    /// <summary>How many blocks around the parser's place have a context of their own.</summary>
    public int Contexts { get; set; }

    public virtual bool HasRawBlocks => false;

    public static Expression Only(HandlebarsCall call, int count = 1, int index = 0) =>
        call.Arguments.Count == count
            ? call.Arguments[index]
            : throw new ProblemException(
                Problems.Syntax(
                    call.Name,
                    $"'{call.Name.Text}' takes {count} value{(count == 1 ? "" : "s")}, and has {call.Arguments.Count}."
                )
            );

    /// <summary>A tag that opens no block.</summary>
    public abstract IEnumerable<Node> Inline(Tag tag, HandlebarsCall call);

    /// <summary>A helper's result.</summary>
    public abstract Expression Value(HandlebarsCall call, Span span);

    /// <summary>A block that is no condition, no <c>each</c> and no <c>with</c>.</summary>
    public abstract List<Node> Block(HandlebarsBlock block);

    /// <summary>A name that is looked up in a context.</summary>
    public virtual Expression Member(MemberExpression member, int depth) => member;

    /// <summary>What a block tests, or null if it is no condition.</summary>
    public virtual Expression? Condition(HandlebarsCall call) =>
        call.Name.Text switch
        {
            "if" => Tested(call),
            "unless" => Not(Tested(call)),
            _ => null,
        };

    private static UnaryExpression Not(Expression value) => new(value.Span, UnaryOperator.Not, value);

    private static Expression Tested(HandlebarsCall call) =>
        call.Option("includeZero") switch
        {
            null or LiteralExpression { Value: false or null or 0 or "" } => Only(call),
            LiteralExpression => CallExpression.Of(Only(call).Span, HandlebarsFunctions.IsTrueOrZero, Only(call)),
            var computed => throw new ProblemException(
                Problems.Unsupported(computed.Span, "An 'includeZero' that is computed", "Write includeZero=true.")
            ),
        };
}
