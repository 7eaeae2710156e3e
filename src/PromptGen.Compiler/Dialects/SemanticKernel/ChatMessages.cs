using System.Net;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Divides a Semantic Kernel template at its <c>&lt;message&gt;</c> elements.</summary>
internal sealed class ChatMessages(BlockText text, ChatMarkup markup, ParseLog log)
{
    private const string Message = "message";
    private const string Wrapper = "chat";

    private static readonly Regex Entity = new(@"&#?\w{1,8};");
    private static readonly Regex UnsentMessage = new(@"<message\s.*?(?:</message>|\z)", RegexOptions.Singleline);

    private readonly List<Node> _nodes = [];

    /// <summary>Null if the template has no message, and so is plain text.</summary>
    /// <exception cref="ProblemException">A message has no fixed role.</exception>
    public List<Node>? Read(Span body)
    {
        if (!markup.All.Exists(tag => tag is { Name: Message, Kind: not MarkupKind.Open }))
            return null;

        var fault = markup.FirstFault();
        var messages = fault is null ? OutermostMessages() : markup.All.FindAll(IsMessage);
        if (messages.Count == 0)
            return null;
        if (fault is { } at)
            log.Warnings.Add(LookalikeProblems.MalformedMessages(at));

        var outside = new List<Span>();
        var from = body.Start;
        for (var i = 0; i < messages.Count; i++)
        {
            var next = i + 1 < messages.Count ? messages[i + 1].Span.Start : body.End;
            var isClosed = messages[i].IsElement && messages[i].Whole.End <= next;
            outside.Add(body.File.Between(from, messages[i].Span.Start));
            AddMessage(messages[i], isClosed ? messages[i].Content : body.File.Between(messages[i].Span.End, next));
            from = isClosed ? messages[i].Whole.End : next;
        }

        outside.Add(body.File.Between(from, body.End));
        WarnOf(outside, markup.All, Problems.DroppedText);
        KeepInputs(outside.SelectMany(stretch => stretch.Matches(UnsentMessage).Select(unsent => stretch.At(unsent))));

        // The order in which variables first stand is the order of their parameters.
        return [.. _nodes.OrderBy(node => node.Span.Start)];
    }

    /// <summary>The stretches of a span that some markup within it leaves free.</summary>
    private static IEnumerable<Span> Without(Span span, IEnumerable<Span> cuts)
    {
        var from = span.Start;
        foreach (var cut in cuts)
        {
            yield return span.File.Between(from, cut.Start);
            from = cut.End;
        }

        yield return span.File.Between(from, span.End);
    }

    /// <summary>The elements that no other of them holds.</summary>
    private static IEnumerable<Markup> Outermost(IEnumerable<Markup> tags, int end)
    {
        var from = 0;
        foreach (var tag in tags.Where(tag => tag.IsElement && tag.Whole.End <= end))
        {
            if (tag.Span.Start < from)
                continue;

            from = tag.Whole.End;
            yield return tag;
        }
    }

    private bool IsMessage(Markup tag) => tag.Name == Message && markup.AttributeOf(tag, "role") is not null;

    private List<Markup> OutermostMessages() =>
        [.. Outermost(markup.All.Where(tag => tag.Name != Wrapper), int.MaxValue).Where(IsMessage)];

    private void AddMessage(Markup tag, Span content)
    {
        var role = markup.AttributeOf(tag, "role")!.Value;
        if (text.BlocksIn(role).Any())
            throw new ProblemException(
                Problems.Unsupported(
                    role,
                    "A <message> without a fixed role",
                    "Write the role out, as in <message role=\"user\">."
                )
            );

        _nodes.Add(new RoleNode(tag.Span, new LiteralExpression(tag.Span, role.Text.ToLowerInvariant())));
        var inner = markup.After(tag, content.End).ToList();
        var parts = Outermost(inner, content.End)
            .Where(part => part.Name is "text" or "image" or "audio" or "binary" && part.Content.Trim().Length > 0)
            .ToList();
        if (parts.Count == 0)
        {
            _nodes.AddRange(ContentOf(tag, content));
            return;
        }

        for (var i = 0; i < parts.Count; i++)
            AddPart(parts[i], followsText: i > 0 && parts[i - 1].Name == "text");

        var beside = Without(content, parts.Select(part => part.Whole)).ToList();
        WarnOf(beside, inner, Problems.DroppedBesideParts);
        KeepInputs(beside);
    }

    private void AddPart(Markup part, bool followsText)
    {
        if (part.Name != "text")
        {
            var type = markup.AttributeOf(part, "mimetype");
            _nodes.Add(
                new MediaNode(
                    part.Span,
                    Joined(part.Span, ContentOf(part, part.Content.Trim())),
                    type is { } given ? Joined(given, Decoded(given)) : null
                )
            );
            return;
        }

        // A section without a name starts a part of its own.
        if (followsText)
            _nodes.Add(new SectionNode(part.Span, new LiteralExpression(part.Span, null)));
        _nodes.AddRange(ContentOf(part, part.Content));
    }

    private static CallExpression Joined(Span at, IEnumerable<Node> nodes)
    {
        var pieces = nodes.Select(node =>
            (node as PrintNode)?.Value ?? new LiteralExpression(node.Span, node.Span.Text.Trim())
        );
        return CallExpression.Of(at, CommonFunctions.Join, new ListExpression(at, [.. pieces]));
    }

    // Semantic Kernel sends an element's inner XML, comments and all, unless that starts with CDATA: then it sends only the text.
    private IEnumerable<Node> ContentOf(Markup element, Span content)
    {
        var inner = markup.After(element, content.End).ToList();
        if (inner is not [{ Kind: MarkupKind.CData } first, ..] || first.Span.Start != content.Trim().Start)
            return Decoded(content);

        var cuts = inner
            .SelectMany(one => one.Kind == MarkupKind.CData ? Without(one.Span, [one.Content]) : [one.Span])
            .ToList();
        KeepInputs(cuts);
        return Without(content, cuts).SelectMany(Decoded);
    }

    private IEnumerable<Node> Decoded(Span span) =>
        text.NodesIn(span).SelectMany(node => node is TextNode ? WithEntities(node.Span) : [node]);

    private static IEnumerable<Node> WithEntities(Span span)
    {
        var from = span.Start;
        foreach (var entity in span.Matches(Entity).Select(match => span.At(match)))
        {
            yield return new TextNode(span.File.Between(from, entity.Start));
            yield return new PrintNode(entity, new LiteralExpression(entity, WebUtility.HtmlDecode(entity.Text)));
            from = entity.End;
        }

        yield return new TextNode(span.File.Between(from, span.End));
    }

    /// <summary>Warns of each stretch that holds more than comments and the wrapper's tags.</summary>
    private void WarnOf(List<Span> stretches, List<Markup> within, Func<Span, Problem> describe)
    {
        var harmless = within
            .Where(one => one.Kind == MarkupKind.Comment || one.Name == Wrapper)
            .ToLookup(one => stretches.Around(one.Span.Start), one => one.Span);
        foreach (var stretch in stretches)
        {
            log.Warnings.AddRange(
                Without(stretch, harmless[stretch])
                    .Select(rest => rest.Trim())
                    .Where(rest => rest.Length > 0)
                    .Take(1)
                    .Select(describe)
            );
        }
    }

    // A variable that is not sent stays a parameter, so that its callers still compile.
    private void KeepInputs(IEnumerable<Span> unsent)
    {
        foreach (var block in unsent.SelectMany(text.BlocksIn))
            _nodes.Add(new IfNode(block.Span, [new Branch(new LiteralExpression(block.Span, false), [block])], []));
    }
}
