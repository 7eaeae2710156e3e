using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Semantic Kernel's template format <c>handlebars</c>, which prints and tests values as Handlebars.Net does.</summary>
internal sealed class KernelHandlebarsDialect : HandlebarsDialect
{
    public static new readonly KernelHandlebarsDialect Instance = new();

    public override bool CanBeChosen => false;

    public override bool MembersIgnoreCase => true;

    public override FunctionCatalog Functions => KernelFunctions.Handlebars;

    // Semantic Kernel trims what Handlebars renders and decodes its entities, before it looks for messages.
    public override IReadOnlyList<Node> Parse(TemplateSource source)
    {
        var tree = HandlebarsParser.Parse(source, new KernelHelpers(source.DeclaredNames));
        return new ChatMessages(source, tree) { Entities = Entities.Twice }.Read()
            ?? Trimmed(tree, source.Body).Rewrite(Entities.Once.Decode);
    }

    public override BoundExpression Print(BoundExpression value) =>
        value.Type switch
        {
            { IsBool: true, IsNullable: false } => new BoundConditional(
                value,
                new BoundLiteral(bool.TrueString),
                new BoundLiteral(bool.FalseString),
                PromptType.String
            ),
            ListType or AnyType or { IsBool: true } => new BoundCall(KernelFunctions.Print, PromptType.String, value),
            _ => value,
        };

    public override BoundExpression Truth(BoundExpression value) => value;

    public override BoundExpression Opens(BoundExpression value, LoopStyle style) => value;

    private static IReadOnlyList<Node> Trimmed(IReadOnlyList<Node> tree, Span body)
    {
        var text = new TemplateText(tree);
        if (text.ContentOf(body) is not { } content)
            return text.With([]);

        bool IsAlwaysWritten(int offset) =>
            tree.Any(node => node is TextNode && node.Span.Start <= offset && offset < node.Span.End);
        if (IsAlwaysWritten(content.Start) && IsAlwaysWritten(content.End - 1))
            return text.With(text.NodesIn(content));

        // Where a value or a block stands at an end, only the rendered text shows what there is to trim.
        var whole = new Declaration("$text", body with { Length = 0 });
        var trimmed = CallExpression.Of(whole.Span, CommonFunctions.Strip, new NameExpression(whole.Span, whole.Name));
        return [new CaptureNode(whole.Span, whole, tree), new PrintNode(whole.Span, trimmed)];
    }
}
