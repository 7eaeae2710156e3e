using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using Scriban.Parsing;
using Scriban.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>Runs Scriban's own parser. That stops at its first error, so the tag at fault is blanked out and it is run again.</summary>
internal static class ScribanText
{
    private const string Opener = "{{if 1";

    private static readonly Regex FirstWord = new(@"^\{\{[-~]?\s*(?<word>\w*)");

    /// <summary>The page is null if an error could not be stepped over.</summary>
    public static (ScriptPage? Page, ScribanTags Tags) Parse(TemplateSource source)
    {
        var (body, _, log) = source;
        var text = body.Text;
        var tags = new ScribanTags(body, text);
        while (text is not null && !log.IsFull)
        {
            var (page, error) = log.Recover(() => RunParser(text, body), (null, null));
            if (error is null)
            {
                if (log.Errors.Count == 0)
                    tags.RefuseUnclosed();
                return (page, tags);
            }

            var at = new ScribanExpressions(body).At(error.Span);
            var tag = tags.Enclosing(at.Start);
            var rest = tag is null || IsAboutBlocks(error) ? null : Without(tag.Value, text, body);
            if (rest is null)
                log.Mismatch(Explain(error, at, tags));
            else
                log.Errors.Add(Explain(error, at, tags));
            text = rest;
        }

        return (null, tags);
    }

    private static (ScriptPage? Page, LogMessage? Error) RunParser(string text, Span body)
    {
        var parser = new Parser(new Lexer(text));
        try
        {
            var page = parser.Run();
            return (page, parser.Messages.FirstOrDefault(message => message.Type == ParserMessageType.Error));
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // Scriban's parser throws on a few malformed literals instead of reporting them.
            throw new ProblemException(
                Problems.Syntax(
                    body with
                    {
                        Length = 0,
                    },
                    $"The template cannot be parsed: {fault.Message} {Problems.LiteralAdvice}"
                )
            );
        }
    }

    private static bool IsTooDeep(LogMessage error) => error.Message.Contains("depth limit");

    private static bool IsUnclosed(LogMessage error) => error.Message.Contains("<end> statement was not found");

    private static bool IsAboutBlocks(LogMessage error) => IsTooDeep(error) || IsUnclosed(error);

    /// <summary>The text with a harmless tag of the same length in place of one, or null if the blocks would then not match.</summary>
    private static string? Without(Span tag, string text, Span body)
    {
        var standIn = FirstWord.Match(tag.Text).Groups["word"].Value switch
        {
            "if" or "for" or "while" or "capture" or "func" => Opener,
            "else" or "end" or "case" or "when" => null,
            _ => "{{",
        };
        if (standIn is null || standIn.Length + 2 > tag.Length)
            return null;

        var start = tag.Start - body.Start;
        var blanked = text.Remove(start, tag.Length).Insert(start, standIn.PadRight(tag.Length - 2) + "}}");
        return blanked == text ? null : blanked;
    }

    private static Problem Explain(LogMessage error, Span at, ScribanTags tags)
    {
        if (IsTooDeep(error))
            return Problems.TooDeep(at, "The template");
        if (IsUnclosed(error) && tags.UnendedBlock() is { } opener)
            return Problems.Syntax(
                opener,
                $"This '{opener.Text}' is never closed. Add {{{{ end }}}} where it should stop."
            );

        var inside = tags.Enclosing(at.Start)?.Text.TrimStart('{', '~', ' ');
        var isHandlebars = inside is ['#' or '/' or '>' or '^', var next, ..] && char.IsLetter(next);
        var advice = isHandlebars
            ? "For Handlebars, set 'syntax: handlebars' in the front matter."
            : Problems.LiteralAdvice;
        return Problems.Syntax(at, $"{error.Message.TrimEnd('.')}. {advice}");
    }
}
