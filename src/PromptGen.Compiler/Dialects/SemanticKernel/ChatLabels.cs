using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Divides a Liquid template at labels such as <c>user:</c>. Where it has one, tags and entities are only text.</summary>
internal sealed class ChatLabels(TemplateSource source, IReadOnlyList<Node> tree)
{
    // In the masked template a value is a run of $.
    private static readonly Regex Label = new(
        @"(?<role>system|assistant|user|function|developer|(?<!\$)(?>\$+)):(?=\s|\z)"
    );
    private static readonly Regex RoleValue = new(
        @"^\W+(?:[\w\[\]]+\.)*role\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private readonly TemplateText _text = new(tree);

    /// <summary>Null if the template has no label.</summary>
    /// <exception cref="ProblemException">Text may come before the first label.</exception>
    public IReadOnlyList<Node>? Read()
    {
        var body = source.Body;
        var roles = source.Log.Errors.Count > 0 ? [] : FindRoles(_text.Masked(body));
        if (roles.Count == 0)
            return null;

        ChatRefusals.CheckTree(tree);
        var nodes = new List<Node>();
        var from = body.Start;
        foreach (var role in roles)
        {
            nodes.AddRange(_text.NodesIn(body.File.Between(from, role.Span.Start)).Append(role));
            from = role.Span.End;
        }

        var marked = _text.With(nodes.Concat(_text.NodesIn(body.File.Between(from, body.End))));
        CheckLead(marked);
        return marked;
    }

    private static bool StartsLine(string masked, int at)
    {
        while (at > 0 && masked[at - 1] is ' ' or '\t')
            at--;
        return at == 0 || masked[at - 1] == '\n';
    }

    /// <returns>Whether every way through the nodes starts a message.</returns>
    private static bool CheckLead(IReadOnlyList<Node> nodes)
    {
        foreach (var node in nodes.Where(node => node is not CaptureNode))
        {
            if (node is PrintNode || (node is TextNode && node.Span.Trim().Length > 0))
                throw ChatRefusals.BeforeFirstLabel(node.Span.Trim());

            var blocks = node.Blocks().Select(CheckLead).ToList();
            if (node is RoleNode || (blocks.Count > 0 && !blocks.Contains(false)))
                return true;
        }

        return false;
    }

    private List<RoleNode> FindRoles(string masked)
    {
        var roles = new List<RoleNode>();
        foreach (Match label in Label.Matches(masked))
        {
            var at = source.Body.At(label);
            if (RoleAt(source.Body.At(label.Groups["role"])) is not { } role)
                continue;

            if (StartsLine(masked, label.Index) && _text.IsFixed(at))
                roles.Add(new RoleNode(at, role));
            else
                source.Log.Warnings.Add(ChatRefusals.LabelWithinLine(at));
        }

        return roles;
    }

    private Expression? RoleAt(Span name) =>
        _text.NodesIn(name).ToList() switch
        {
            [PrintNode value] when RoleValue.IsMatch(name.Text) => value.Value,
            [TextNode] when char.IsLetter(name.Text[0]) => new LiteralExpression(name, name.Text),
            _ => null,
        };
}
