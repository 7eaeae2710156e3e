using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>Text with no placeholders.</summary>
internal sealed class PlainDialect : Dialect
{
    public static readonly PlainDialect Instance = new();

    public override string Name => "plain";

    public override bool HasPlaceholders => false;

    public override IReadOnlyList<Node> Parse(TemplateSource source) => [new TextNode(source.Body)];
}
