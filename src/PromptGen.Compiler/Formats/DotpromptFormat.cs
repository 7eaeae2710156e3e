using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Dotprompt: YAML, then Handlebars.</summary>
internal class DotpromptFormat : FileFormat
{
    public static readonly DotpromptFormat Instance = new();

    private const int LongestSign = 4000;

    /// <summary>Other languages that use the same extension.</summary>
    private static readonly (Regex Sign, string Name)[] OtherLanguages =
    [
        (new Regex(@"\A(?>(\s*#.*\n)*\s*)(?<at>init do)\b"), "The dot-prompt language, which starts with 'init do',"),
        (
            new Regex(
                @"\A(?=(?>(\s*#.*\n)*\s*)(name|model|description|messages|template|prompt|template_format):)(?s:.*?)^(?<at>messages|template|prompt):(?>\s*)(\||>|- )",
                RegexOptions.Multiline
            ),
            "A prompt written wholly in YAML"
        ),
    ];

    public override IReadOnlyList<string> Extensions { get; } = [".prompt"];

    public override bool TakesUnplacedHistory => true;

    public override string MessageStart(string role) => $"{{{{role \"{role}\"}}}}";

    public override bool GuessesSyntax(PromptDocument document) => document.FrontMatter[FrontMatterKeys.Syntax] is null;

    // Handlebars is the default, so the key is written only to rule Jinja out.
    public override bool SendsTagsOnPurpose(PromptDocument document) => !GuessesSyntax(document);

    public override void ReadHeader(PromptDocument document, SourceFile? companion)
    {
        base.ReadHeader(document, companion);
        if (document.Header is null)
            RefuseOtherLanguages(document.File);
    }

    public override void ReadKeys(PromptDocument document) => KeysReader.Read(document, KeyStyle.SchemasOnly);

    public override Dialect ChooseDialect(PromptDocument document) => Stated(document, HandlebarsDialect.Instance);

    public override Span Trim(PromptDocument document)
    {
        var body = document.Body.Text;
        return document.Header is null
            ? document.Body
            : new Span(document.File, document.Body.End - body.TrimStart().Length, body.Trim().Length);
    }

    // A blank template gives no message at all, where one of text would give an empty one.
    public override MessageFormat MessagesOf(PromptDocument document, bool hasStructure) =>
        hasStructure || string.IsNullOrWhiteSpace(document.Body.Text) ? MessageFormat.Dotprompt : MessageFormat.Text;

    private static void RefuseOtherLanguages(SourceFile file)
    {
        var start = file.Text.Substring(0, Math.Min(file.Text.Length, LongestSign));
        foreach (var (sign, name) in OtherLanguages)
        {
            if (sign.Match(start).Groups["at"] is { Success: true } at)
                throw new ProblemException(
                    Problems.Unsupported(
                        new Span(file, at.Index, at.Length),
                        name,
                        "A .prompt file must be Dotprompt: YAML between '---' lines, then a Handlebars template."
                    )
                );
        }
    }
}
