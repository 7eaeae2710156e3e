using System.Net;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Decodes the entities of a template's own text, as often as Semantic Kernel does on the way to the model.</summary>
internal sealed class Entities(Regex pattern, Func<string, string> decode)
{
    public static readonly Entities Once = new(new Regex(@"&#?\w{1,8};"), WebUtility.HtmlDecode);

    public static readonly Entities Twice = new(new Regex(@"&(?:amp;)?#?\w{1,8};"), text =>
        WebUtility.HtmlDecode(WebUtility.HtmlDecode(text))
    );

    public IEnumerable<Node> Decode(IEnumerable<Node> nodes) =>
        nodes.SelectMany(node => node is TextNode text ? Decode(text) : [node]);

    private IEnumerable<Node> Decode(TextNode text)
    {
        var span = text.Span;
        var from = span.Start;
        foreach (var entity in span.Matches(pattern).Select(match => span.At(match)))
        {
            yield return text with
            {
                Span = span.File.Between(from, entity.Start),
            };
            yield return new PrintNode(entity, new LiteralExpression(entity, decode(entity.Text)));
            from = entity.End;
        }

        yield return text with
        {
            Span = span.File.Between(from, span.End),
        };
    }
}
