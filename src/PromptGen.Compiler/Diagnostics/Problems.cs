using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Diagnostics;

/// <summary>The catalogue of messages. Each says what is wrong and what to do.</summary>
internal static class Problems
{
    public const string LiteralAdvice =
        "If this is meant as literal text, put it between {%{ and }%}, or set 'syntax: braces' or 'syntax: plain' in the front matter.";

    public const string PassItInstead = "Work the value out in C#, and pass it as an input.";

    public static Problem FrontMatter(Span at, string message) => new(Rule.FrontMatter, at, message);

    public static Problem UnknownKey(Span at, string key, string owner, IReadOnlyList<string> known) =>
        Suggesting(Rule.FrontMatter, at, $"'{key}' is not a key of {owner}.", key, known, $"It takes {List(known)}.");

    public static Problem Syntax(Span at, string message) => new(Rule.Syntax, at, message);

    public static Problem Encoding(Span at, string cause) => new(Rule.Encoding, at, $"{cause} Save the file as UTF-8.");

    public static Problem FileTooLarge(Span at) =>
        new(
            Rule.Limit,
            at,
            "The file is larger than the limit of 4 MiB. Pass large text as an input, or split it into includes."
        );

    public static Problem TooDeep(Span at, string what) =>
        new(Rule.Limit, at, $"{what} is nested deeper than the limit of {Limits.Nesting}. Flatten it.");

    public static Problem Limit(Span at, string message) => new(Rule.Limit, at, message);

    public static Problem NameClash(Span at, string first, string second, string name) =>
        new(
            Rule.NameClash,
            at,
            $"{char.ToUpperInvariant(first[0])}{first.Substring(1)} and {second} both map to the C# name '{name}'. Rename one of them."
        );

    public static Problem Unsupported(Span at, string construct, string advice) =>
        new(Rule.Unsupported, at, $"{construct} is not supported. {advice}");

    public static Problem RouteGap(Span at, string route, string parameter, string value, string folder) =>
        new(
            Rule.RouteGap,
            at,
            $"'{route}' has no file for {parameter} '{value}', so asking for it throws PromptNotFoundException. Add that file, or {folder}/default.md."
        );

    public static Problem MisspeltSetting(Span at, string key, string meant, string effect) =>
        new(Rule.MisspeltSetting, at, $"'{key}' is not a known setting, so it is {effect}. Did you mean '{meant}'?")
        {
            Subject = key,
            Suggestion = meant,
        };

    public static Problem UnknownToolChoice(Span at, string choice, string? meant) =>
        new(
            Rule.DoubtfulRequest,
            at,
            $"The tool choice '{choice}' names no tool of this prompt, and services refuse a request that lacks the tool. "
                + (meant is null ? "Add it to 'tools'." : $"Did you mean '{meant}'?")
        )
        {
            Subject = choice,
            Suggestion = meant,
        };

    public static Problem RefusedToolName(Span at, string name) =>
        new(
            Rule.DoubtfulRequest,
            at,
            $"Services refuse the tool name '{name}'. Use up to 64 ASCII letters, digits, '_' and '-'."
        );

    public static Problem RepeatedTool(Span at, string name) =>
        new(Rule.DoubtfulRequest, at, $"The tool '{name}' is listed twice, which services may refuse. Remove one.");

    public static Problem JsonNotAskedFor(Span at, string prompt) =>
        new(
            Rule.DoubtfulRequest,
            at,
            $"The reply format is JSON, and the text of '{prompt}' never says 'JSON'. OpenAI refuses such a request, and Anthropic is not told the format. Ask for JSON in the text, or give 'output.schema'."
        );

    public static Problem UnsentReasoning(Span at, string what, IEnumerable<string> expressible) =>
        new(
            Rule.DoubtfulRequest,
            at,
            $"ChatOptions.Reasoning cannot express {what}, so it is only passed on in AdditionalProperties, where OpenAI's and Anthropic's clients do not look without PromptGen's middleware. It can express {List(expressible)}."
        );

    public static Problem MisplacedReasoning(Span at) =>
        new(
            Rule.DoubtfulRequest,
            at,
            "At the top level 'reasoning' is metadata, and is not sent. Move it under 'config'."
        );

    public static Problem Internal(Span at, Exception fault) =>
        new(
            Rule.Internal,
            at,
            $"PromptGen failed on this file with {fault.GetType().Name}: {fault.Message} This is a fault in PromptGen; please report it with the file."
        );

    public static Problem Undeclared(Span at, string name, IEnumerable<string> known) =>
        Suggesting(
            Rule.Undeclared,
            at,
            $"'{name}' is not an input of this prompt.",
            name,
            known,
            $"Declare it in the front matter, as in '{name}: what it is for'."
        );

    public static Problem NotPassed(Span at, string include, string name, IEnumerable<string> known) =>
        new(
            Rule.Undeclared,
            at,
            $"'{include}' needs '{name}', which this prompt neither passes nor has as an input. "
                + (
                    Spelling.Closest(name, known) is { } meant
                        ? $"Did you mean to pass '{name}: {meant}'?"
                        : $"Pass '{name}: value', or declare it in the front matter."
                )
        )
        {
            Subject = name,
        };

    public static Problem Unused(Span at, string name) =>
        new(
            Rule.Unused,
            at,
            $"Input '{name}' is declared but never used. Use it or remove it; to keep it, add 'ignore: [PG0102]'."
        )
        {
            Subject = name,
        };

    public static Problem UnknownMember(Span at, string owner, string name, IReadOnlyList<string> known) =>
        Suggesting(
            Rule.UnknownMember,
            at,
            $"{owner} has no member '{name}'.",
            name,
            known,
            known.Count > 0 ? $"It has {List(known)}." : "Remove the member, or give the input a type that has it."
        );

    public static Problem UnknownValue(Span at, string owner, string value, IReadOnlyList<string> known) =>
        Suggesting(
            Rule.UnknownMember,
            at,
            $"'{value}' is not a value of {owner}.",
            value,
            known,
            $"Its values are {List(known)}."
        );

    public static Problem WrongType(Span at, string message) => new(Rule.WrongType, at, message);

    public static Problem UnknownType(Span at, string name, IEnumerable<string> known) =>
        Suggesting(
            Rule.UnknownType,
            at,
            $"'{name}' is not a known type.",
            name,
            known,
            "Use str, int, long, float, decimal, bool, date, datetime, any, a list such as str[], an enum such as a|b, or the full name of a C# type of this project."
        );

    public static Problem IncludeNotFound(Span at, string name, IEnumerable<string> known) =>
        Suggesting(
            Rule.IncludeNotFound,
            at,
            $"There is no file '{name}' beside this one or under the prompt root.",
            name,
            known,
            "Check the path; the extension and a leading '_' may be left out."
        );

    public static Problem HeadingNotFound(Span at, string file, string heading, IReadOnlyList<string> known) =>
        Suggesting(
            Rule.IncludeNotFound,
            at,
            $"'{file}' has no heading '{heading}'.",
            heading,
            known,
            known.Count > 0 ? $"It has {List(known)}." : "It has no Markdown headings."
        );

    public static Problem IncludeCycle(Span at, IEnumerable<string> chain) =>
        new(
            Rule.IncludeCycle,
            at,
            $"These files include each other: {string.Join(" -> ", chain)}. Remove one of the includes."
        );

    public static Problem UnknownFunction(
        Span at,
        string kind,
        string name,
        IEnumerable<string> known,
        string advice
    ) => Suggesting(Rule.UnknownFunction, at, $"'{name}' is not a known {kind}.", name, known, advice);

    public static Problem OtherSyntax(Span at, string syntax, string corrected, string literal) =>
        new(
            Rule.OtherSyntax,
            at,
            $"This file uses the {syntax} syntax, so '{at.Text}' would not print the input as it stands. Write '{corrected}', or '{literal}' for literal text."
        )
        {
            Suggestion = corrected,
        };

    public static Problem UndeclaredInOtherFormat(Span at, string name, string becomes, IEnumerable<string> known) =>
        Suggesting(
            Rule.UndeclaredInOtherFormat,
            at,
            $"'{name}' is not declared, so it is {becomes}.",
            name,
            known,
            "Declare it to have it checked."
        );

    public static Problem DroppedText(Span at) =>
        new(
            Rule.DroppedText,
            at,
            "This stands outside every <message>, so it is left out, as Semantic Kernel leaves it out. Move it into a message."
        );

    public static Problem DroppedBesideParts(Span at) =>
        new(
            Rule.DroppedText,
            at,
            "This stands beside the <text> or media of its message, so it is left out, as Semantic Kernel leaves it out. Put it in a <text>."
        );

    public static Problem BadExample(Span at, string message) => new(Rule.BadExample, at, message);

    public static string List(IEnumerable<string> names)
    {
        var all = names.Take(13).ToList();
        return string.Join(", ", all.Take(12).Select(name => $"'{name}'")) + (all.Count > 12 ? " and more" : "");
    }

    private static Problem Suggesting(
        Rule rule,
        Span at,
        string what,
        string name,
        IEnumerable<string> known,
        string otherwise
    )
    {
        var meant = Spelling.Closest(name, known);
        return new Problem(rule, at, meant is null ? $"{what} {otherwise}" : $"{what} Did you mean '{meant}'?")
        {
            Subject = name,
            Suggestion = at.Text == name ? meant : null,
        };
    }
}
