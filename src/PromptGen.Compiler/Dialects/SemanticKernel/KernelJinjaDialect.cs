using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>The template format <c>jinja2</c>, which only Semantic Kernel for Python has.</summary>
internal sealed class KernelJinjaDialect : JinjaDialect
{
    public static new readonly KernelJinjaDialect Instance = new();

    public override bool CanBeChosen => false;

    public override FunctionCatalog Functions => KernelFunctions.Jinja;

    public override IReadOnlyList<Node> Parse(TemplateSource source)
    {
        // Jinja2 leaves out a final line break unless it is told otherwise.
        var body = source.Body;
        source = source with { Body = body.Text is [.., '\n'] ? body with { Length = body.Length - 1 } : body };
        var tree = base.Parse(source).Rewrite(siblings => siblings.Select(AsMessages));
        return new ChatMessages(source, tree) { SendsOuterText = true }.Read() ?? tree;
    }

    // A kernel function is named Plugin_Function.
    public override Problem UnknownFunction(string name, Span at, IEnumerable<string> own) =>
        name.Contains('_') && Spelling.Closest(name, Functions.Names) is null
            ? ChatRefusals.FunctionCall(at, "{{ variable }}").Problem
            : base.UnknownFunction(name, at, own);

    private static Node AsMessages(Node node) =>
        node is PrintNode { Value: CallExpression { Arguments: [{ Name: null, Value: var argument }] } call }
            ? call.Function switch
            {
                "message" or "message_to_prompt" or "messageToPrompt" => HistoryMessages.One(node.Span, argument),
                "messages" => HistoryMessages.All(node.Span, argument),
                _ => node,
            }
            : node;
}
