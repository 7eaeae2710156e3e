using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>The template format <c>jinja2</c>, which only Semantic Kernel for Python has.</summary>
internal sealed class KernelJinjaDialect : JinjaDialect
{
    public static new readonly KernelJinjaDialect Instance = new();

    private static readonly string[] OneMessage = ["message", "message_to_prompt", "messageToPrompt"];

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

    public override Problem UnknownFunction(string name, Span at, IEnumerable<string> own)
    {
        if (name == "messages" || OneMessage.Contains(name))
            return Problems.Syntax(
                at,
                $"'{name}' writes messages, and is no value. Give it a tag of its own, as in {{{{ {name}(value) }}}}."
            );

        // A kernel function is named Plugin_Function.
        return name.Contains('_') && Spelling.Closest(name, Functions.Names) is null
            ? ChatRefusals.FunctionCall(at, "{{ variable }}").Problem
            : base.UnknownFunction(name, at, own);
    }

    private static Node AsMessages(Node node) =>
        node is PrintNode { Value: CallExpression { Arguments: [{ Name: null, Value: var argument }] } call }
            ? call.Function switch
            {
                var name when OneMessage.Contains(name) => HistoryMessages.One(node.Span, argument),
                "messages" => HistoryMessages.All(node.Span, argument),
                _ => node,
            }
            : node;
}
