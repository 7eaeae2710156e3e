using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds what a template writes: text, values, roles and media.</summary>
internal sealed class OutputStatementBinder(BindingPass pass)
{
    private static readonly string[] KnownRoles =
    [
        "system",
        "developer",
        "user",
        "assistant",
        "model",
        "tool",
        "function",
    ];

    private RoleLines _roleLines;

    /// <summary>Set while the text is a tool call's arguments.</summary>
    private ArgumentsPlace? _arguments;

    /// <summary>Whether tentative role lines count. The first thing that prints decides it.</summary>
    private enum RoleLines
    {
        Undecided,
        StartMessages,
        AreText,
    }

    /// <summary>Whether the template has roles, media or placed messages.</summary>
    public bool HasStructure { get; private set; }

    public IEnumerable<BoundStatement> Bind(Node node, Site site) =>
        node switch
        {
            PrintNode print => [BindPrint(print, site)],
            RoleNode role => [BindRole(role, site)],
            RoleEscapeNode escape => BindEscape(escape, site),
            ToolLineNode line => BindToolLine(line, site),
            ToolEscapeNode when HasToolCalls(site) => [],
            MediaNode media => [BindMedia(media, site)],
            SectionNode section =>
            [
                Mark(node.Span, MarkKind.Section, site, pass.Expressions.BindText(section.Name, site)),
            ],
            _ => [BindText(node.Span, site)],
        };

    /// <summary>Binds a block whose output becomes a value, and so has no say in whether the prompt is a conversation.</summary>
    public List<BoundStatement> Aside(Func<List<BoundStatement>> bind)
    {
        var outer = _roleLines;
        Decide(RoleLines.AreText);
        var body = bind();
        _roleLines = outer;
        return body;
    }

    /// <summary>Gives the text before the first role line its role, in a format whose every file is a conversation.</summary>
    public List<BoundStatement> WithFirstRole(List<BoundStatement> body)
    {
        var prompt = pass.Unit.Root;
        if (prompt.Document.Format.FirstRole is not { } role)
            return body;

        HasStructure = true;
        var first = body.Descendants()
            .Where(statement => statement is not BoundInclude)
            .FirstOrDefault(statement => statement is not BoundText text || text.Text.Trim().Length > 0);
        return first is BoundMark { Kind: MarkKind.Role }
            ? body
            : [new BoundMark(prompt.Body with { Length = 0 }, MarkKind.Role, new BoundLiteral(role)), .. body];
    }

    private void Decide(RoleLines choice)
    {
        if (_roleLines == RoleLines.Undecided)
            _roleLines = choice;
    }

    private BoundText BindText(Span span, Site site)
    {
        var text = span.Text;
        if (!string.IsNullOrWhiteSpace(text))
            Decide(RoleLines.AreText);

        _arguments?.Pass(text);
        return new BoundText(span, site.Frame.Indent.Length > 0 ? Indented(text, site.Frame.Indent) : text);
    }

    // Only the template's own lines are indented, never a value's. The line after a final break is the next statement's.
    private string Indented(string text, string indent)
    {
        pass.Budget.AddText((long)indent.Length * text.Count(c => c == '\n'));
        return pass.Budget.HasTooMuchText
            ? text
            : text.Substring(0, text.Length - 1).Replace("\n", "\n" + indent) + text[text.Length - 1];
    }

    private IEnumerable<BoundStatement> BindEscape(RoleEscapeNode escape, Site site)
    {
        Decide(RoleLines.AreText);
        return _roleLines == RoleLines.StartMessages ? [] : [BindText(escape.Span, site)];
    }

    private BoundStatement BindPrint(PrintNode print, Site site)
    {
        var value = pass.Expressions.Bind(print.Value, site);
        Decide(value.Type is MessagesType ? RoleLines.StartMessages : RoleLines.AreText);
        if (value.Type is MessagesType or MediaType)
            return Mark(print.Span, value.Type is MediaType ? MarkKind.Media : MarkKind.Messages, site, value);

        pass.Expressions.RefuseContent(value, print.Value.Span);
        if (value.Type is ListType or RecordType)
            Inference.TypeMatters(value);

        return new BoundPrint(
            print.Span,
            _arguments?.Print(value, site) ?? site.Dialect.Print(Inference.Printed(value))
        );
    }

    private static bool HasToolCalls(Site site) => site.Chain().Any(one => one.Frame.File.Document.HasToolCalls);

    private IEnumerable<BoundStatement> BindToolLine(ToolLineNode node, Site site)
    {
        if (!HasToolCalls(site))
        {
            // Whether a partial's lines count is up to its includer.
            if (node.Line is { Name: not null } && !pass.IsLonePartial)
                pass.Report(ToolCallProblems.NotAskedFor(node.Span.Trim()));
            return [BindText(node.Span, site)];
        }

        if (node.Line is not var (id, name))
        {
            pass.Report(ToolCallProblems.Malformed(node.Span.Trim()));
            _arguments = null;
            return [];
        }

        Decide(RoleLines.StartMessages);
        if (_roleLines == RoleLines.AreText && !pass.IsLonePartial)
            pass.Report(ToolCallProblems.OutsideConversation(node.Span));
        if (name is null)
            return [Mark(node.Span, MarkKind.Result, site, new BoundLiteral(id))];

        var call = Mark(node.Span, MarkKind.Call, site, new BoundLiteral(name), new BoundLiteral(id));
        _arguments = new ArgumentsPlace();
        return [call];
    }

    private BoundStatement BindRole(RoleNode role, Site site)
    {
        if (role.IsTentative)
            Decide(RoleLines.StartMessages);
        if (role.IsTentative && _roleLines == RoleLines.AreText)
            return BindText(role.Span, site);

        var name = pass.Expressions.BindText(role.Role, site);
        if (name is BoundLiteral { Value: string known } && !KnownRoles.Contains(known))
            pass.Report(Problems.UnknownValue(role.Role.Span.Find(known), "a message's role", known, KnownRoles));
        return Mark(role.Span, MarkKind.Role, site, name);
    }

    private BoundMark BindMedia(MediaNode media, Site site)
    {
        var value = pass.Expressions.Bind(media.Url, site);
        if (value.Type is MediaType)
            return Mark(media.Span, MarkKind.Media, site, value);

        var url = pass.Expressions.Expect(value, ParameterKind.Text, media.Url.Span, site);
        var mediaType = media.MediaType is null
            ? BoundExpression.Null
            : pass.Expressions.BindText(media.MediaType, site);
        return Mark(media.Span, MarkKind.MediaUrl, site, url, mediaType);
    }

    private BoundMark Mark(Span at, MarkKind kind, Site site, params BoundExpression[] arguments)
    {
        if (site.TextBlock != TextBlock.None)
        {
            var keyword = site.TextBlock == TextBlock.Function ? "func" : "capture";
            pass.Report(
                Problems.Unsupported(
                    at,
                    $"A role, media or placed messages inside '{keyword}'",
                    "That block makes plain text; move this out of it."
                )
            );
        }

        HasStructure = true;
        _arguments = null;
        return new BoundMark(at, kind, arguments);
    }
}
