using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>One file, read and parsed. It depends on no other prompt, so hosts can keep it until the file changes.</summary>
internal sealed class ParsedPrompt
{
    private static readonly Dictionary<string, Func<Span, PromptDocument, IReadOnlyList<Node>>> Parsers = new()
    {
        ["plain"] = (body, _) => [new TextNode(body)],
        ["braces"] = (body, _) => BracesParser.Parse(body, doubledBraces: false),
        ["textprompts"] = (body, _) => BracesParser.Parse(body, doubledBraces: true),
        ["scriban"] = (body, _) => ScribanParser.Parse(body),
        ["handlebars"] = (body, _) => HandlebarsParser.Parse(body),
        ["jinja"] = (body, _) => JinjaParser.Parse(body),
        ["semantic-kernel"] = SemanticKernelParser.Parse,
    };

    private ParsedPrompt(PromptDocument document, Span body)
    {
        Document = document;
        Body = body;
        try
        {
            Nodes = LineMarks.Find(Parsers[document.Syntax](body, document), document.Format, body);
        }
        catch (ProblemException fault)
        {
            SyntaxError = fault.Problem;
            Nodes = BrokenTemplate.Salvage(body, document.Syntax);
        }

        Includes = [.. Nodes.Descendants().OfType<IncludeNode>()];
    }

    public PromptDocument Document { get; }

    public SourceFile File => Document.File;

    public Span Body { get; }

    public IReadOnlyList<Node> Nodes { get; }

    public IReadOnlyList<IncludeNode> Includes { get; }

    /// <summary>If set, <see cref="Nodes"/> only names the variables that the text seems to use.</summary>
    public Problem? SyntaxError { get; }

    /// <summary>Whether the text leaves off at the start of a line.</summary>
    public bool EndsLine =>
        Body.Length == 0
        || File.Text[Body.End - 1] == '\n'
        || (
            Document.Syntax == "scriban"
            && Nodes.Count > 0
            && Nodes[Nodes.Count - 1] is not (TextNode or PrintNode)
            && File.Between(File.LineStart(Body.End), Body.End)
                .Text.TrimStart()
                .StartsWith("{{", StringComparison.Ordinal)
        );

    public static ParsedPrompt Parse(SourceFile file, SourceFile? config = null)
    {
        try
        {
            var document = DocumentReader.Read(file, config);
            return new ParsedPrompt(document, document.Body);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return new ParsedPrompt(
                new PromptDocument(file, FileFormat.Native) { Problems = { Problems.Internal(file.Start, fault) } },
                file.Start
            );
        }
    }

    /// <summary>The part of the file under one Markdown heading, or null.</summary>
    public ParsedPrompt? Section(string heading) =>
        MarkdownSections.Find(Body, heading) is { } section ? new ParsedPrompt(Document, section) : null;
}
