using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Recognises the conversations of tools whose files are named like native ones, and would be sent as one message.</summary>
internal static class UnimportedFiles
{
    private static readonly Regex Instructions = new(
        @"^## (?:System|Developer) Message(?=[ \t]*$)",
        RegexOptions.Multiline
    );
    private static readonly Regex Conversation = new(
        @"^## Conversation\s+(?:\*\*(?:User|Assistant)\b|\|)",
        RegexOptions.Multiline
    );

    // Many prompts mark their sections with such tags, so the body must be two or more messages and nothing else.
    private static readonly Regex Elements = new(
        @"\A(?>\s*(?<tag><(?<role>system|user|assistant|tool)(?: name=[^>\n]*)?>).*?</\k<role>>){2,}\s*\z",
        RegexOptions.Singleline
    );

    public static Problem? Check(PromptDocument document)
    {
        var (body, text) = (document.Body, document.Body.Text);
        if (Elements.Match(text) is { Success: true } elements)
            return LookalikeProblems.NotImported(body.At(elements.Groups["tag"].Captures[0]), "prompt-parser");

        var isNamedSo = document.File.Path.EndsWith(".prompt.md", StringComparison.OrdinalIgnoreCase);
        return
            text.StartsWith("# ", StringComparison.Ordinal)
            && Instructions.Match(text) is { Success: true } heading
            && (isNamedSo || Conversation.IsMatch(text))
            ? LookalikeProblems.NotImported(body.At(heading), "Promptdown")
            : null;
    }
}
