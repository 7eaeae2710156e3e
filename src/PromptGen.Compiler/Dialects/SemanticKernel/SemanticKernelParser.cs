using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Semantic Kernel's own syntax: <c>{{$name}}</c>, quoted literals and <c>&lt;message role="..."&gt;</c> tags.</summary>
internal static class SemanticKernelParser
{
    private static readonly Regex Variable = new(@"^\$\w+\z");

    public static IReadOnlyList<Node> Parse(TemplateSource source)
    {
        var body = source.Body;

        // Semantic Kernel's variables ignore case.
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in source.DeclaredNames)
            spellings[name] = name;

        Node Read(Span block) => new PrintNode(block, Value(SemanticKernelBlocks.Content(block), spellings));
        var blocks = SemanticKernelBlocks.Find(body);
        var text = new BlockText(
            blocks.ConvertAll(block => source.Log.Recover(() => Read(block), new TextNode(block)))
        );
        var mayHaveMessages =
            source.Log.Errors.Count == 0 && body.Text.IndexOf("<message", StringComparison.OrdinalIgnoreCase) >= 0;
        var messages = mayHaveMessages
            ? new ChatMessages(text, new ChatMarkup(body, blocks), source.Log).Read(body)
            : null;
        return messages ?? [.. text.NodesIn(body)];
    }

    private static Expression Value(Span code, Dictionary<string, string> spellings)
    {
        var text = code.Text;
        if (Variable.IsMatch(text))
        {
            var name = text.Substring(1);
            if (!spellings.ContainsKey(name))
                spellings[name] = name;
            return new NameExpression(code.Find(name), spellings[name]);
        }

        if (SemanticKernelBlocks.Unquote(code) is { } literal)
            return new LiteralExpression(code, literal);

        throw new ProblemException(
            text[0] == '$' || !(char.IsLetter(text[0]) || text[0] == '_')
                ? Problems.Syntax(
                    code,
                    $"'{text}' is not a variable, whose name has only letters, digits and '_'. Write {{{{ \"{{{{\" }}}} for literal braces."
                )
                : Problems.Unsupported(
                    code,
                    $"The function call '{text}'",
                    "Call the function in C#, and pass its result as a {{$variable}}."
                )
        );
    }
}
