using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Finds the <c>{{ }}</c> blocks where Semantic Kernel does, and reads their quoted text.</summary>
internal static class SemanticKernelBlocks
{
    private static readonly Regex Variable = new(@"\{\{\s{0,100}\$");

    /// <summary>The blocks that hold anything, with their braces. Of several <c>{{</c> before a <c>}}</c>, the last one counts.</summary>
    /// <exception cref="ProblemException">A quote that is never closed hides a variable.</exception>
    public static List<Span> Find(Span body)
    {
        var text = body.File.Text;
        var blocks = new List<Span>();
        int? start = null;
        for (var at = body.Start; at + 1 < body.End; at++)
        {
            if (text[at] == '{' && text[at + 1] == '{')
            {
                start = at;
            }
            else if (start is not null && text[at] is '"' or '\'')
            {
                at = ClosingQuote(body.File.Between(at, body.End)) ?? EndOfUnclosed(body.File.Between(at, body.End));
            }
            else if (start is { } opened && text[at] == '}' && text[at + 1] == '}')
            {
                blocks.Add(body.File.Between(opened, at + 2));
                start = null;
            }
        }

        return blocks.FindAll(block => Content(block).Length > 0);
    }

    public static Span Content(Span block) => block.File.Between(block.Start + 2, block.End - 2).Trim();

    /// <summary>What a block's content stands for, or null if it is not one quoted text.</summary>
    public static string? Unquote(Span code)
    {
        var text = code.File.Text;
        if (text[code.Start] is not ('"' or '\'') || ClosingQuote(code) != code.End - 1)
            return null;

        var value = new StringBuilder();
        for (var at = code.Start + 1; at < code.End - 1; at++)
        {
            at += IsEscape(text, at) ? 1 : 0;
            value.Append(text[at]);
        }

        return value.ToString();
    }

    private static bool IsEscape(string text, int at) =>
        text[at] == '\\' && at + 1 < text.Length && text[at + 1] is '"' or '\'' or '\\';

    private static int? ClosingQuote(Span fromQuote)
    {
        var text = fromQuote.File.Text;
        for (var at = fromQuote.Start + 1; at < fromQuote.End; at += IsEscape(text, at) ? 2 : 1)
        {
            if (text[at] == text[fromQuote.Start])
                return at;
        }

        return null;
    }

    // Semantic Kernel sends all the rest as text, which no author means for a variable.
    private static int EndOfUnclosed(Span fromQuote) =>
        Variable.IsMatch(fromQuote.Text)
            ? throw new ProblemException(
                Problems.Syntax(
                    fromQuote with
                    {
                        Length = 1,
                    },
                    "This quote follows a '{{' and is never closed, so the variables after it would be sent as text. Write {{ \"{{\" }} for literal braces."
                )
            )
            : fromQuote.End;
}
