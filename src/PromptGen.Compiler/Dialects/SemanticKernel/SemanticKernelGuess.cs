using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Tells Semantic Kernel's <c>{{$name}}</c> from a local variable of Scriban, which looks the same.</summary>
internal static class SemanticKernelGuess
{
    private static readonly Regex Variable = new(@"\{\{\s{0,100}\$[\p{L}_]\w{0,200}\s{0,100}\}\}");
    private static readonly Regex ScribanStatement = new(@"\{%\{|\{\{[-~\s]{0,100}(?:end\b|\$\w{1,200}\s{0,100}=)");

    /// <summary>Whether a template prints a <c>$name</c> that nothing in it can assign, which Scriban would refuse.</summary>
    public static bool Fits(Span body)
    {
        if (!Variable.IsMatch(body.Text))
            return false;

        var log = new ParseLog(CancellationToken.None);
        if (log.Run(() => ScribanParser.Parse(new TemplateSource(body, [], log))) is not { } nodes)
            return !ScribanStatement.IsMatch(body.Text);

        // In a file with Scriban's statements, it is a typo in a local's name, and is reported as that.
        return nodes.All(node => node is TextNode { IsRaw: false } or PrintNode or LookalikeNode)
            && nodes.Any(node => node is PrintNode { Value: NameExpression { Name: ['$', ..] } });
    }

    /// <summary>Whether a template has a local of Scriban, which a partial that it includes can read.</summary>
    public static bool HasLocals(IReadOnlyList<Node> nodes) =>
        nodes.Descendants().SelectMany(Declared).Any(name => name.Name is ['$', ..]);

    private static IEnumerable<Declaration> Declared(Node node) =>
        node switch
        {
            AssignNode assign => [assign.Target],
            CaptureNode capture => [capture.Target],
            ForNode loop => loop.Names,
            FunctionNode function => function.Parameters,
            _ => [],
        };
}
