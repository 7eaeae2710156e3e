using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>LiteLLM's variant of Dotprompt: Jinja, with <c>System:</c> and its like at the start of a line.</summary>
internal sealed class LiteLlmFormat : DotpromptFormat
{
    private static readonly LineRule Lines = new(
        new Regex(@"^[ \t]*(?<role>System|User|Assistant):", RegexOptions.Multiline)
    )
    {
        TextMayFollow = true,
    };

    public override IReadOnlyList<string> Extensions => [];

    public override bool TakesUnplacedHistory => false;

    public override string MessageStart(string role) =>
        role switch
        {
            "user" => "User: ",
            "assistant" => "Assistant: ",
            _ => "System: ",
        };

    public override bool Claims(PromptDocument document)
    {
        if (document.Format != Instance)
            return false;

        var body = document.Body.Text;
        var stated = KnownDialects.Find(document.FrontMatter[FrontMatterKeys.Syntax]?.Text);
        return stated is null
            ? body.Contains("{%") && body.Contains("%}") && !body.Contains("{{#")
            : stated is JinjaDialect;
    }

    public override Dialect ChooseDialect(PromptDocument document) => Stated(document, JinjaDialect.Instance);

    public override IReadOnlyList<Node> MarkLines(IReadOnlyList<Node> nodes, Span body) => Lines.Apply(nodes, body);

    public override MessageFormat MessagesOf(PromptDocument document, bool hasStructure) =>
        hasStructure ? MessageFormat.Trimmed : MessageFormat.Text;
}
