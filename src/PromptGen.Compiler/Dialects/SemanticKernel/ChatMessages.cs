using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Divides a template, in any of Semantic Kernel's formats, at its <c>&lt;message&gt;</c> elements.</summary>
internal sealed class ChatMessages(TemplateSource source, IReadOnlyList<Node> tree)
{
    private const string Message = "message";
    private const string Wrapper = "chat";

    private static readonly Regex UnsentMessage = new(@"<message\s.*?(?:</message>|\z)", RegexOptions.Singleline);

    private readonly TemplateText _text = new(tree);
    private readonly List<Node> _nodes = [];

    public Entities Entities { get; init; } = Entities.Once;

    /// <summary>Whether text before the messages is a system message and text after one the user's, as in Python. .NET leaves both out.</summary>
    public bool SendsOuterText { get; init; }

    private ChatMarkup Markup => field ??= new ChatMarkup(source.Body, _text);

    /// <summary>Null if the template has no message, and so is plain text.</summary>
    /// <exception cref="ProblemException">Only the inputs could tell where a message starts or ends.</exception>
    public IReadOnlyList<Node>? Read()
    {
        if (source.Log.Errors.Count > 0)
            return null;

        ChatRefusals.CheckTree(tree);
        var mayHaveTags = source.Body.Text.IndexOf("<message", StringComparison.OrdinalIgnoreCase) >= 0;
        if (
            !(mayHaveTags || _text.HelperMessages.Any())
            || !Markup.All.Exists(tag => tag is { Name: Message, Kind: not MarkupKind.Open })
        )
            return null;

        var fault = Markup.FirstFault();
        var messages = fault is null ? OutermostMessages() : Markup.All.FindAll(IsMessage);
        if (Markup.All.Where(tag => tag.Helper is not null).Except(messages).FirstOrDefault() is { } nested)
            throw ChatRefusals.NestedHelper(nested.Span);
        if (messages.Count == 0)
            return null;
        if (fault is { } at)
            source.Log.Warnings.Add(LookalikeProblems.MalformedMessages(at));

        var outside = AddMessages(messages);
        if (SendsOuterText)
        {
            _nodes.AddRange(WithoutHarmless(outside, Markup.All).SelectMany(rest => rest).SelectMany(Decoded));
            return [Role(source.Body with { Length = 0 }, "system"), .. _text.With(_nodes)];
        }

        WarnOf(outside, Markup.All, Problems.DroppedText);
        KeepInputs(outside.SelectMany(stretch => stretch.Matches(UnsentMessage).Select(unsent => stretch.At(unsent))));
        return _text.With(_nodes);
    }

    private static RoleNode Role(Span at, string name) => new(at, new LiteralExpression(at, name));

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

    private static CallExpression Joined(Span at, IEnumerable<Node> nodes)
    {
        var pieces = nodes.Select(node =>
            (node as PrintNode)?.Value ?? new LiteralExpression(node.Span, node.Span.Text.Trim())
        );
        return CallExpression.Of(at, CommonFunctions.Join, new ListExpression(at, [.. pieces]));
    }

    /// <summary>What is left of each stretch without its comments and the wrapper's tags.</summary>
    private static IEnumerable<IEnumerable<Span>> WithoutHarmless(List<Span> stretches, List<Markup> within)
    {
        var harmless = within
            .Where(one => one.Kind == MarkupKind.Comment || one.Name == Wrapper)
            .ToLookup(one => stretches.Around(one.Span.Start), one => one.Span);
        return stretches.Select(stretch => Without(stretch, harmless[stretch]));
    }

    private bool IsMessage(Markup tag) =>
        tag.Helper is not null || (tag.Name == Message && Markup.AttributeOf(tag, "role") is not null);

    private List<Markup> OutermostMessages() =>
        [.. Outermost(Markup.All.Where(tag => tag.Name != Wrapper), int.MaxValue).Where(IsMessage)];

    /// <returns>The stretches outside them.</returns>
    private List<Span> AddMessages(List<Markup> messages)
    {
        var body = source.Body;
        var outside = new List<Span>();
        var from = body.Start;
        for (var i = 0; i < messages.Count; i++)
        {
            var tag = messages[i];
            var next = i + 1 < messages.Count ? messages[i + 1].Span.Start : body.End;
            var isClosed = tag.IsElement && tag.Whole.End <= next;
            var whole = isClosed ? tag.Whole : body.File.Between(tag.Span.Start, next);
            if (!(isClosed ? _text.IsBalanced(whole) : _text.IsFixed(whole)))
                throw ChatRefusals.Unbalanced(tag.Span);

            outside.Add(body.File.Between(from, whole.Start));
            AddMessage(tag, isClosed ? tag.Content : body.File.Between(tag.Span.End, next));
            if (SendsOuterText && isClosed && tag.Helper is null)
                _nodes.Add(Role((tag.Closer ?? tag).Span, "user"));
            from = whole.End;
        }

        outside.Add(body.File.Between(from, body.End));
        return outside;
    }

    private void AddMessage(Markup tag, Span content)
    {
        if (tag.Helper is { } helper)
        {
            _nodes.Add(SendsOuterText ? helper.EachFollowedBy(Role(tag.Span, "user")) : helper);
            return;
        }

        _nodes.Add(new RoleNode(tag.Span, RoleOf(tag)));
        var inner = Markup.After(tag, content.End).ToList();
        var parts = Outermost(inner, content.End)
            .Where(part =>
                part.Name is "text" or "image" or "audio" or "binary" && _text.ContentOf(part.Content) is not null
            )
            .ToList();
        if (parts.Count == 0)
        {
            _nodes.AddRange(ContentOf(tag, content));
            return;
        }

        var isFixed = _text.IsFixed(tag.Span.To(content));
        for (var i = 0; i < parts.Count; i++)
            AddPart(parts[i], mayFollowText: !isFixed || (i > 0 && parts[i - 1].Name == "text"));

        var beside = Without(content, parts.Select(part => part.Whole)).ToList();
        var mayLackParts = !parts.Exists(part => _text.IsBalanced(tag.Span.To(part.Span)));
        WarnOf(beside, inner, at =>
            mayLackParts ? throw ChatRefusals.BesideOptionalPart(at) : Problems.DroppedBesideParts(at)
        );
        KeepInputs(beside);
    }

    private Expression RoleOf(Markup tag)
    {
        var role = Markup.AttributeOf(tag, "role")!.Value;
        var nodes = _text.NodesIn(role).ToList();
        if (!_text.IsFixed(tag.Span) || (nodes.Count > 1 && nodes.Exists(node => node is PrintNode)))
            throw ChatRefusals.PiecedRole(role);

        return nodes is [PrintNode value]
            ? value.Value
            : new LiteralExpression(tag.Span, string.Concat(nodes.Select(node => node.Span.Text)).ToLowerInvariant());
    }

    private void AddPart(Markup part, bool mayFollowText)
    {
        var isText = part.Name == "text";
        if (!(isText ? _text.IsBalanced(part.Whole) : _text.IsFixed(part.Whole)))
            throw ChatRefusals.Unbalanced(part.Span);

        if (!isText)
        {
            var type = Markup.AttributeOf(part, "mimetype");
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
        if (mayFollowText)
            _nodes.Add(new SectionNode(part.Span, new LiteralExpression(part.Span, null)));
        _nodes.AddRange(ContentOf(part, part.Content));
    }

    // Semantic Kernel sends an element's inner XML, comments and all, unless that starts with CDATA: then it sends only the text.
    private IEnumerable<Node> ContentOf(Markup element, Span content)
    {
        var inner = Markup.After(element, content.End).ToList();
        if (inner.Find(one => one.Kind == MarkupKind.CData) is not { } first)
            return Decoded(content);
        if (!_text.IsFixed(element.Span.To(first.Span with { Length = 1 })) || !_text.IsBalanced(first.Span))
            throw ChatRefusals.Unbalanced(first.Span with { Length = ChatMarkup.CDataOpener.Length });
        if (first.Span.Start != _text.ContentOf(content)?.Start)
            return Decoded(content);

        var cuts = inner
            .SelectMany(one => one.Kind == MarkupKind.CData ? Without(one.Span, [one.Content]) : [one.Span])
            .ToList();
        KeepInputs(cuts);
        return Without(content, cuts).SelectMany(Decoded);
    }

    private IEnumerable<Node> Decoded(Span span) => Entities.Decode(_text.NodesIn(span));

    /// <summary>Warns of each stretch that holds more than comments and the wrapper's tags.</summary>
    private void WarnOf(List<Span> stretches, List<Markup> within, Func<Span, Problem> describe)
    {
        foreach (var rest in WithoutHarmless(stretches, within))
            source.Log.Warnings.AddRange(rest.Select(_text.ContentOf).OfType<Span>().Take(1).Select(describe));
    }

    // A variable that is not sent stays a parameter, so that its callers still compile.
    private void KeepInputs(IEnumerable<Span> unsent)
    {
        foreach (var value in unsent.SelectMany(_text.ValuesIn))
        {
            var never = new Branch(
                new LiteralExpression(value.Span, false),
                [value with { Span = value.Span with { Length = 0 } }]
            );
            _nodes.Add(new IfNode(value.Span, [never], []));
        }
    }
}
