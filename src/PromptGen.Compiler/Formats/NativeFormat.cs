using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>PromptGen's own files.</summary>
internal class NativeFormat : FileFormat
{
    public static readonly NativeFormat Instance = new();

    private static readonly LineRule Lines = new(
        new Regex(
            @"^(?:(?<escape>\\)?(?<role>system|developer|user|assistant):[ \t]*$| *(?<fence>`{3,}|~{3,}) ?json(?<output>[ \t]+output)[ \t]*$)",
            RegexOptions.Multiline
        )
    )
    {
        IsTentative = true,
    };

    public override IReadOnlyList<string> Extensions { get; } = [".md", ".txt"];

    public override CheckingRules Rules { get; } = CheckingRules.Strict with { PlainKeysAreInputs = true };

    public override void ReadHeader(PromptDocument document, SourceFile? companion)
    {
        FrontMatterReader.Read(document, allowsMarkdownRule: true);
        if (UnimportedFiles.Check(document) is { } problem)
            document.Problems.Add(problem);
    }

    public override void ReadKeys(PromptDocument document) =>
        KeysReader.Read(document, new KeyStyle(["inputs", "params"]));

    public override bool GuessesSyntax(PromptDocument document) =>
        document.FrontMatter[FrontMatterKeys.Syntax] is null && document.File.Syntax is null;

    public override Dialect ChooseDialect(PromptDocument document)
    {
        var guess = Guess(document);
        if (
            guess is ScribanDialect
            && GuessesSyntax(document)
            && BlockTag.FirstOpener(document.Body, doubledBraces: false) is { } block
        )
            document.Problems.Add(LookalikeProblems.BlockInScriban(block));

        return Stated(document, guess, document.File.Syntax);
    }

    public override IReadOnlyList<Node> MarkLines(IReadOnlyList<Node> nodes, Span body) =>
        ToolLines.Mark(Lines.Apply(nodes, body), body);

    public override MessageFormat MessagesOf(PromptDocument document, bool hasStructure) =>
        !hasStructure ? MessageFormat.Text
        : document.Dialect is SemanticKernelDialect && HasMessageTags(document.Body) ? MessageFormat.Trimmed
        : MessageFormat.Conversation;

    private static bool HasMessageTags(Span body) =>
        body.Text.IndexOf("</message", StringComparison.OrdinalIgnoreCase) >= 0;

    private Dialect Guess(PromptDocument document)
    {
        if (!document.Body.Text.Contains("{{"))
            return BracesDialect.Instance;

        // Where one value holds all inputs, a $name can be its member.
        var mayBeKernel = GuessesSyntax(document) && document.DeclarationOf(SpecialInput.Whole) is null;
        return mayBeKernel && SemanticKernelGuess.Fits(document.Body)
            ? SemanticKernelDialect.Instance
            : ScribanDialect.Instance;
    }
}
