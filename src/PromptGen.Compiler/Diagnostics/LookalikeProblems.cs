using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Diagnostics;

/// <summary>The messages for text that is probably not sent as its author meant.</summary>
internal static class LookalikeProblems
{
    public const string ForBackslash =
        "Its backslash is sent too, since only a conversation leaves that out. Remove the backslash.";

    public const string ForLateRole =
        "Role lines count only if the first line that prints is one. Start with 'system:' or 'user:'.";

    /// <param name="at">The text.</param>
    /// <param name="followsBackslash">Whether its author seems to have tried to escape it.</param>
    /// <param name="advice">How to have it filled.</param>
    /// <param name="literal">How to escape it, if the syntax can.</param>
    public static Problem Unfilled(Span at, bool followsBackslash, string advice, string? literal)
    {
        var sent = followsBackslash ? "as it is, with the backslash before it" : "as it is";
        var keep = literal is null ? $"add 'ignore: [{Rule.Lookalike.Id}]'" : $"write '{literal}'";
        return new(Rule.Lookalike, at, $"'{at.Text}' is sent {sent}. {advice} If it is meant as text, {keep}.");
    }

    public static string ForTag(string seeming, string syntax, bool canChoose) =>
        $"It looks like {Names.Pascal(seeming)}, and this file uses the {syntax} syntax. "
        + (canChoose ? $"Set 'syntax: {seeming}', with {{{{ name }}}} for values." : Problems.PassItInstead);

    public const string ForBlock =
        "It opens no block, because no '{end}' follows it. Close the block with exactly that.";

    public const string ForDoubled =
        "This file uses the braces syntax. Set the syntax that the tag is written in, such as 'syntax: scriban'.";

    public static string ForPosition(string placeholder) => $"Placeholders have names, as in '{placeholder}'.";

    public static string ForUndeclared(string name, string type) =>
        $"Members, widths and formats are read only where the input is declared with its type, as in '{name}({type}):'.";

    public static string ForFormat(string path) =>
        $"In this syntax a format is written as in '{{{{ {path} | format \"N2\" }}}}'.";

    public static string ForComputed(string placeholder) =>
        $"No such format or expression is read here. Work the text out in C#, and pass it as '{placeholder}'.";

    public static string ForMembers(string path, bool canChoose) =>
        "In this syntax it is no placeholder. "
        + (
            canChoose
                ? $"Set 'syntax: scriban' and write every placeholder like '{{{{ {path} }}}}', or pass the value as an input of its own."
                : "Pass the value as an input of its own."
        );

    public static Problem NoMessage(Span at, string advice) =>
        new(
            Rule.RoleLookalike,
            at,
            $"'{at.Text}' starts no message, so it is sent as text and the prompt is one message. {advice} If it is meant as text, add 'ignore: [{Rule.RoleLookalike.Id}]'."
        );

    public static Problem BlockInScriban(Span at) =>
        new(
            Rule.Lookalike,
            at,
            $"'{at.Text}' is sent as it is, because '{{{{' makes this a Scriban file. If it is textprompts', declare its flags under 'flags' in the front matter. If it is meant as text, set 'syntax: scriban'."
        );

    public static Problem NotImported(Span at, string tool) =>
        NoMessage(at, $"This looks like a {tool} file: convert it with 'promptgen import'.");

    public static string ForRole(string start, bool standsAlone) =>
        standsAlone
            ? $"Write exactly '{start}' on a line of its own, and start the template with such a line."
            : $"Write '{start}'.";

    public static Problem GuessedJinja(Span at) =>
        new(
            Rule.TwoReadings,
            at,
            $"Because of '{at.Text}', this file is read as LiteLLM's variant of Dotprompt, where that is a Jinja tag and is not sent. Set 'syntax: jinja' if that is meant, or 'syntax: handlebars' to send it as text."
        );

    public static Problem MalformedMessages(Span at) =>
        new(
            Rule.TwoReadings,
            at,
            "The XML is not well-formed here, so Semantic Kernel would send the whole prompt as one message, tags and all. PromptGen still divides it at its <message> tags. Write '&amp;' for '&' and '&lt;' for '<', and close every tag."
        );
}
