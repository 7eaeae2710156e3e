using System.Text.RegularExpressions;
using System.Xml;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

internal enum MarkupKind
{
    Open,
    Close,

    /// <summary>A tag that closes itself.</summary>
    Empty,
    Comment,
    CData,
}

/// <summary>A tag, a comment or a CDATA section. <paramref name="Name"/> is a tag's, in lower case.</summary>
internal sealed record Markup(MarkupKind Kind, Span Span, string Name = "")
{
    /// <summary>For an opening tag: the one that closes it, if there is one.</summary>
    public Markup? Closer { get; set; }

    /// <summary>Its place in <see cref="ChatMarkup.All"/>.</summary>
    public int Index { get; init; }

    /// <summary>Set if it is no tag, but the place of a helper that writes whole messages.</summary>
    public MessagesNode? Helper { get; init; }

    public bool IsElement => Kind == MarkupKind.Empty || Closer is not null;

    public Span Whole => Span.To((Closer ?? this).Span);

    public Span Content =>
        Kind == MarkupKind.CData
            ? Span.File.Between(Span.Start + ChatMarkup.CDataOpener.Length, Span.End - ChatMarkup.CDataCloser.Length)
            : Span.File.Between(Span.End, Closer?.Span.Start ?? Span.End);
}

/// <summary>The XML of a Semantic Kernel template, read leniently. What stands in a <c>{{ }}</c> block is never markup.</summary>
internal sealed class ChatMarkup
{
    public const string CDataOpener = "<![CDATA[";
    public const string CDataCloser = "]]>";
    private const string CommentOpener = "<!--";
    private const string CommentCloser = "-->";

    private static readonly Regex Start = new(
        @"<!--|<!\[CDATA\[|<(?<close>/)?(?<name>(?>[\p{L}_][\w.:-]*))(?>(?:\s(?:""[^""<]*""|'[^'<]*'|[^<>])*)?)/?>"
    );
    private static readonly Regex Attribute = new(
        @"\s(?<name>(?>[\w.:-]+))\s*=\s*(?:""(?<value>[^""]*)""|'(?<value>[^']*)')"
    );

    private readonly Span _body;
    private readonly string _masked;

    public ChatMarkup(Span body, TemplateText text)
    {
        _body = body;
        _masked = text.Masked(body);
        var helpers = text.HelperMessages.Select(node => new Markup(MarkupKind.Empty, node.Span, "message")
        {
            Helper = node,
        });
        All =
        [
            .. Scan().Concat(helpers).OrderBy(one => one.Span.Start).Select((one, index) => one with { Index = index }),
        ];
        Pair();
    }

    public List<Markup> All { get; }

    /// <summary>The value of a tag's attribute, or null.</summary>
    public Span? AttributeOf(Markup tag, string name) =>
        Attribute
            .Matches(_masked.Substring(tag.Span.Start - _body.Start, tag.Span.Length))
            .Cast<Match>()
            .FirstOrDefault(match => match.Groups["name"].Value == name)
            is { } found
            ? tag.Span.At(found.Groups["value"])
            : null;

    /// <summary>The markup that stands after a tag and before an offset.</summary>
    public IEnumerable<Markup> After(Markup tag, int end)
    {
        for (var i = tag.Index + 1; i < All.Count && All[i].Span.End <= end; i++)
            yield return All[i];
    }

    /// <summary>Where the text stops being well-formed XML, or null if it is.</summary>
    public Span? FirstFault()
    {
        const string Root = "<root>\n";
        try
        {
            using var reader = XmlReader.Create(new StringReader(Root + _masked + "</root>"));
            while (reader.Read()) { }
            return null;
        }
        catch (XmlException fault)
        {
            var lineStart = _masked.Split('\n').Take(fault.LineNumber - 2).Sum(line => line.Length + 1);
            var offset = Math.Max(0, Math.Min(_masked.Length - 1, lineStart + fault.LinePosition - 1));
            return new Span(_body.File, _body.Start + offset, 1);
        }
    }

    private List<Markup> Scan()
    {
        var found = new List<Markup>();

        // Knowing the last closers keeps a run of openers without any from costing a search each.
        var lastComment = _masked.LastIndexOf(CommentCloser, StringComparison.Ordinal);
        var lastCData = _masked.LastIndexOf(CDataCloser, StringComparison.Ordinal);
        var match = Start.Match(_masked);
        while (match.Success)
        {
            var markup = match.Value switch
            {
                CommentOpener => Section(MarkupKind.Comment, match, CommentCloser, lastComment),
                CDataOpener => Section(MarkupKind.CData, match, CDataCloser, lastCData),
                _ => new Markup(KindOfTag(match), _body.At(match), match.Groups["name"].Value.ToLowerInvariant()),
            };
            if (markup is not null)
                found.Add(markup);
            match = Start.Match(_masked, (markup?.Span ?? _body.At(match)).End - _body.Start);
        }

        return found;
    }

    private static MarkupKind KindOfTag(Match tag) =>
        tag.Groups["close"].Success ? MarkupKind.Close
        : tag.Value.EndsWith("/>", StringComparison.Ordinal) ? MarkupKind.Empty
        : MarkupKind.Open;

    private Markup? Section(MarkupKind kind, Match opener, string closer, int lastCloser)
    {
        var from = opener.Index + opener.Length;
        if (lastCloser < from)
            return null;

        var end = _masked.IndexOf(closer, from, StringComparison.Ordinal) + closer.Length;
        return new Markup(kind, _body.File.Between(_body.Start + opener.Index, _body.Start + end));
    }

    private void Pair()
    {
        foreach (
            var sameName in All.Where(tag => tag.Kind is MarkupKind.Open or MarkupKind.Close).GroupBy(tag => tag.Name)
        )
        {
            var open = new Stack<Markup>();
            foreach (var tag in sameName)
            {
                if (tag.Kind == MarkupKind.Open)
                    open.Push(tag);
                else if (open.Count > 0)
                    open.Pop().Closer = tag;
            }
        }
    }
}
