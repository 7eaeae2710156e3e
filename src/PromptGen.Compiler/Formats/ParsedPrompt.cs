using System.Collections.Concurrent;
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
    private ConcurrentDictionary<Dialect, ParsedPrompt>? _readings;
    private ParsedPrompt? _withLocals;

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

    /// <summary>The stretches of text that are sent as they are, without having been escaped, or that binding may yet leave so.</summary>
    public IEnumerable<Span> PlainText =>
        Nodes.Descendants().Where(node => node is TextNode { IsRaw: false } or TentativeNode).Select(node => node.Span);

    public IReadOnlyList<Lookalike> Lookalikes => _lookalikes.Value;

    public IReadOnlyList<RoleLabel> RoleLabels => _roleLabels.Value;

    public IReadOnlyList<Problem> SyntaxErrors { get; }

    public bool IsParsed => SyntaxErrors.Count == 0;

    /// <summary>What is wrong with the file, apart from <see cref="SyntaxErrors"/>.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>Whether the text leaves off at the start of a line.</summary>
    public bool EndsLine =>
        Body.Length == 0 || Body.File.Text[Body.End - 1] == '\n' || Document.Dialect.EndsLine(Body, Nodes);

    /// <summary>Whether it is a partial that some includers read in their own syntax, so that it cannot be checked without one.</summary>
    public bool DependsOnIncluder => KnownDialects.All.Any(Inherits);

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

    /// <summary>The file as an includer of some syntax reads it. Each reading is made once, so that units which hold it stay equal.</summary>
    public ParsedPrompt IncludedFrom(Dialect includer)
    {
        if (!MayInherit(includer))
            return this;

        var readings = LazyInitializer.EnsureInitialized(ref _readings)!;
        return readings.GetOrAdd(includer, dialect => Inherits(dialect) ? ReadAs(dialect) : this);
    }

    /// <summary>The file as it is read below some includers: a <c>{{$name}}</c> is their local variable, if they have any.</summary>
    public ParsedPrompt Below(IEnumerable<ParsedPrompt> includers)
    {
        var mayReadLocals = Document.Dialect is SemanticKernelDialect && Document.Format.GuessesSyntax(Document);
        return mayReadLocals && includers.Any(file => SemanticKernelGuess.HasLocals(file.Nodes))
            ? LazyInitializer.EnsureInitialized(ref _withLocals, () => ReadAs(ScribanDialect.Instance))!
            : this;
    }

    private bool MayInherit(Dialect dialect) =>
        Document.Path.Role == FileRole.Partial
        && Document.Dialect != dialect
        && Document.Format.GuessesSyntax(Document);

    // Tags that the guessed syntax escapes are meant as text.
    private bool Inherits(Dialect dialect) =>
        MayInherit(dialect)
        && ForeignTags.AreIn(Body.Text, dialect)
        && (!IsParsed || ForeignTags.AreIn(string.Concat(PlainText.Select(text => text.Text)), dialect));

    private ParsedPrompt ReadAs(Dialect dialect)
    {
        var document = DocumentReader.Read(File, companion: null);
        document.Dialect = dialect;
        document.InheritsSyntax = true;
        return new ParsedPrompt(document, document.Body, CancellationToken.None);
    }

    private List<Node> GuessNodes()
    {
        var at = Body with { Length = 0 };
        return [.. Document.Dialect.GuessNames(Body).Select(name => new PrintNode(at, new NameExpression(at, name)))];
    }
}
