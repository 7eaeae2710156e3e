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

        var nodes = new List<Node>();
        var from = body.Start;
        foreach (var block in SemanticKernelBlocks.Find(body))
        {
            Node Read() => new PrintNode(block, Value(SemanticKernelBlocks.Content(block), spellings));
            nodes.Add(new TextNode(body.File.Between(from, block.Start)));
            nodes.Add(source.Log.Recover(Read, new TextNode(block)));
            from = block.End;
        }

        nodes.Add(new TextNode(body.File.Between(from, body.End)));
        return new ChatMessages(source, nodes).Read() ?? nodes;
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

        throw char.IsLetter(text[0]) || text[0] == '_'
            ? ChatRefusals.FunctionCall(code, "{{$variable}}")
            : new ProblemException(
                Problems.Syntax(
                    code,
                    $"'{text}' is not a variable, whose name has only letters, digits and '_'. Write {{{{ \"{{{{\" }}}} for literal braces."
                )
            );
    }
}
