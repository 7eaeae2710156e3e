using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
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
        ControlTagMayPrecede = true,
    };
    private static readonly Regex Tag = new(@"\{%(?:[^{}]{0,200}%\})?");
    private static readonly Regex Word = new(TagScanner.Identifier);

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
            ? body.Contains("{%")
                && body.Contains("%}")
                && !body.Contains("{{#")
                && !ForeignTags.AreIn(body, HandlebarsDialect.Instance)
            : stated is JinjaDialect;
    }

    public override Dialect ChooseDialect(PromptDocument document)
    {
        if (GuessesSyntax(document) && DoubtfulTag(document) is { } tag)
            document.Problems.Add(LookalikeProblems.GuessedJinja(tag));
        return Stated(document, JinjaDialect.Instance);
    }

    public override IReadOnlyList<Node> MarkLines(IReadOnlyList<Node> nodes, Span body) => Lines.Apply(nodes, body);

    public override MessageFormat MessagesOf(PromptDocument document, bool hasStructure) =>
        hasStructure ? MessageFormat.Trimmed : MessageFormat.Text;

    /// <summary>The tag that made the file LiteLLM's, unless something else shows that it is: a first <c>System:</c>, or an input in a tag.</summary>
    private static Span? DoubtfulTag(PromptDocument document)
    {
        var body = document.Body;
        var tags = body.Matches(Tag).Select(tag => body.At(tag)).ToList();
        var code = new MarkdownCode(body);
        var inputs = new HashSet<string>(document.Inputs.Concat(document.Extras).Select(input => input.Name));
        var usesAnInput = tags.Exists(tag =>
            !code.Holds(tag.Start) && tag.Matches(Word).Any(word => inputs.Contains(word.Value))
        );
        return usesAnInput || body.Trim().Text.StartsWith("System:", StringComparison.Ordinal) ? null : tags[0];
    }
}
