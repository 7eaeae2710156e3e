using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>Semantic Kernel's template format <c>liquid</c>, whose messages are marked by role labels or else by tags.</summary>
internal sealed class KernelLiquidDialect : LiquidDialect
{
    public static new readonly KernelLiquidDialect Instance = new();

    public override bool CanBeChosen => false;

    public override IReadOnlyList<Node> Parse(TemplateSource source)
    {
        var tree = base.Parse(source);
        return new ChatLabels(source, tree).Read() ?? new ChatMessages(source, tree).Read() ?? tree;
    }
}
