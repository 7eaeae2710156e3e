using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>One file, read and parsed. It depends on no other prompt, so hosts can keep it until the file changes.</summary>
internal sealed class ParsedPrompt
{
    private readonly Lazy<List<Lookalike>> _lookalikes;
    private readonly Lazy<List<RoleLabel>> _roleLabels;

    private ParsedPrompt(PromptDocument document, Span body, CancellationToken cancellation)
    {
        var log = new ParseLog(cancellation);
        var source = new TemplateSource(body, [.. document.Inputs.Select(input => input.Name)], log);
        Document = document;
        Body = body;
        Nodes = log.Run(() => document.Format.MarkLines(document.Dialect.Parse(source), body)) ?? GuessNodes();
        SyntaxErrors = log.Errors;
        Problems = [.. document.Problems, .. log.Warnings];
        Includes = [.. Nodes.Descendants().OfType<IncludeNode>()];
        _lookalikes = new(() => LookalikeScanner.Scan(this));
        _roleLabels = new(() => RoleLabel.Scan(this));
    }

    public PromptDocument Document { get; }

    public SourceFile File => Document.File;

    public Span Body { get; }

    /// <summary>With syntax errors, these only name the variables that the text seems to use.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    public IReadOnlyList<IncludeNode> Includes { get; }

    /// <summary>The stretches of text that are sent as they are, without having been escaped.</summary>
    public IEnumerable<Span> PlainText =>
        Nodes.Descendants().Where(node => node is TextNode { IsRaw: false }).Select(node => node.Span);

    public IReadOnlyList<Lookalike> Lookalikes => _lookalikes.Value;

    public IReadOnlyList<RoleLabel> RoleLabels => _roleLabels.Value;

    public IReadOnlyList<Problem> SyntaxErrors { get; }

    public bool IsParsed => SyntaxErrors.Count == 0;

    /// <summary>What is wrong with the file, apart from <see cref="SyntaxErrors"/>.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>Whether the text leaves off at the start of a line.</summary>
    public bool EndsLine =>
        Body.Length == 0 || File.Text[Body.End - 1] == '\n' || Document.Dialect.EndsLine(Body, Nodes);

    public static ParsedPrompt Parse(
        SourceFile file,
        SourceFile? companion = null,
        CancellationToken cancellation = default
    )
    {
        try
        {
            var document = DocumentReader.Read(file, companion);
            return new ParsedPrompt(document, document.Body, cancellation);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            var empty = new PromptDocument(file)
            {
                Format = NativeFormat.Instance,
                Problems = { Diagnostics.Problems.Internal(file.Start, fault) },
            };
            return new ParsedPrompt(empty, file.Start, cancellation);
        }
    }

    /// <summary>The part of the file under one Markdown heading, or null.</summary>
    public ParsedPrompt? Section(string heading, CancellationToken cancellation) =>
        MarkdownSections.Find(Body, heading) is { } section ? new ParsedPrompt(Document, section, cancellation) : null;

    private List<Node> GuessNodes()
    {
        var at = Body with { Length = 0 };
        return [.. Document.Dialect.GuessNames(Body).Select(name => new PrintNode(at, new NameExpression(at, name)))];
    }
}
