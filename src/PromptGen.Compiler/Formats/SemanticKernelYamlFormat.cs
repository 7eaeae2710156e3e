using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Semantic Kernel's YAML prompt files, in which the template is the value of a key.</summary>
internal sealed class SemanticKernelYamlFormat : FileFormat
{
    private const string TemplateKey = "template";

    public override IReadOnlyList<string> Extensions { get; } = [".yaml", ".yml"];

    public override bool IsOptional => true;

    public override bool TakesSyntaxKey => false;

    public override string TypeKey => "json_schema";

    public override string MessageEnd => "</message>\n";

    public override string MessageStart(string role) => $"<message role=\"{role}\">";

    public override string? WhyNoPrompt(SourceFile file)
    {
        // What cannot be opened may well be a prompt, so its fault is shown.
        if (file.Fault == FileFault.Unreadable)
            return null;
        if (!file.Text.Contains(TemplateKey))
            return $"It has no '{TemplateKey}' key.";

        try
        {
            return YamlReader.Read(file.Whole)[TemplateKey] switch
            {
                DataScalar { Text: { } text } when SemanticKernelYamlSigns.NamesAFile(text, file.Text) =>
                    $"Its '{TemplateKey}' is only the path of a file.",
                DataScalar => null,
                not null when SemanticKernelYamlSigns.LooksLikePrompt(file.Text) => null,
                _ => $"It has no '{TemplateKey}' key that holds text.",
            };
        }
        catch (ProblemException) when (SemanticKernelYamlSigns.LooksLikePrompt(file.Text))
        {
            // Reading it as a prompt reports the fault at its place.
            return null;
        }
        catch (ProblemException fault)
        {
            return $"Its YAML cannot be read, at line {fault.Problem.Place.Line + 1}: {fault.Problem.Message}";
        }
    }

    public override void ReadHeader(PromptDocument document, SourceFile? companion)
    {
        document.Body = document.File.Start;
        document.FrontMatter = YamlReader.Read(document.File.Whole, readsTags: true) as DataMap ?? [];
        if (document.FrontMatter[TemplateKey] is DataScalar template)
            document.Body = ScalarExcerpt.Of(template).Whole;
        else if (document.FrontMatter[TemplateKey] is { } other)
            document.Problems.Add(
                Problems.FrontMatter(
                    other.Span,
                    $"YAML does not read this as text. Write '{TemplateKey}: |', and the text indented below it."
                )
            );
        SemanticKernelReader.ReadTemplateFormat(document);
    }

    public override void ReadKeys(PromptDocument document)
    {
        SemanticKernelReader.Read(document, readsSchemas: true);
        SemanticKernelReader.ReadOutput(document);
        AddedKeys.Read(document);
        document.Metadata.Add("name", document.FrontMatter["name"]);
        document.Problems.AddRange(SemanticKernelReader.MisspeltKeys(document));
        document.Problems.AddRange(SemanticKernelReader.UnheededKeys(document));
    }

    public override Dialect ChooseDialect(PromptDocument document) => document.Dialect;
}
