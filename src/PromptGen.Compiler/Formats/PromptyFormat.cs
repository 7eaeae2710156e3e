using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Prompty, in both versions of its front matter.</summary>
internal sealed class PromptyFormat : FileFormat
{
    public override IReadOnlyList<string> Extensions { get; } = [".prompty"];

    public override string FirstRole => "system";

    public override void ReadKeys(PromptDocument document)
    {
        PromptyReader.Read(document);
        AddedKeys.Read(document);
    }

    public override Dialect ChooseDialect(PromptDocument document)
    {
        var chosen = Stated(document, document.Dialect);
        return chosen is HandlebarsDialect ? MustacheDialect.Instance : chosen;
    }

    public override IReadOnlyList<Node> MarkLines(IReadOnlyList<Node> nodes, Span body) =>
        PromptyMarks.Find(nodes, body);
}
