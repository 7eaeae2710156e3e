using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Semantic Kernel's folder of an <c>skprompt.txt</c> and its <c>config.json</c>.</summary>
internal sealed class SemanticKernelFormat : FileFormat
{
    public override string FileName => "skprompt.txt";

    public override string Companion => "config.json";

    public override bool TakesSyntaxKey => false;

    public override string TypeKey => "json_schema";

    public override string MessageEnd => "</message>\n";

    public override string MessageStart(string role) => $"<message role=\"{role}\">";

    public override void ReadHeader(PromptDocument document, SourceFile? companion)
    {
        document.Dialect = SemanticKernelDialect.Instance;
        document.FrontMatter = companion is null ? [] : DocumentReader.ReadSettingsFile(companion);
        SemanticKernelReader.ReadTemplateFormat(document);
    }

    // With {{$name}}, every input is text: that is the type that existing callers pass.
    public override void ReadKeys(PromptDocument document) =>
        SemanticKernelReader.Read(document, readsSchemas: document.Dialect is not SemanticKernelDialect);

    public override Dialect ChooseDialect(PromptDocument document) => document.Dialect;
}
