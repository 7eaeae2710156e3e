using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Testing;

/// <summary>The names in braces by which a case with data refers to its columns. <c>\{x}</c> is text.</summary>
internal static class Placeholders
{
    private static readonly Regex Pattern = new(@"(?<escape>\\)?\{(?<name>[\p{L}_][\p{L}\p{M}\p{Nd}_]*)\}");
    private static readonly Regex Doubled = new(@"(?<!\\)\{\{ *(?<name>[\p{L}_][\p{L}\p{M}\p{Nd}_]*) *\}\}");

    /// <summary>The column, if a value is one placeholder and nothing else.</summary>
    public static string? Whole(DataNode value) =>
        value.Text is ['{', .., '}'] text
        && Pattern.Match(text) is { Success: true } match
        && match.Length == text.Length
            ? match.Groups["name"].Value
            : null;

    public static IEnumerable<string> In(DataNode value) =>
        TextsIn(value)
            .SelectMany(text => Pattern.Matches(text).Cast<Match>())
            .Where(match => !match.Groups["escape"].Success)
            .Select(match => match.Groups["name"].Value);

    /// <summary>The names that a value has in two pairs of braces, as a template would.</summary>
    public static IEnumerable<string> DoubledIn(DataNode value) =>
        TextsIn(value)
            .SelectMany(text => Doubled.Matches(text).Cast<Match>())
            .Select(match => match.Groups["name"].Value);

    public static string Fill(string text, Func<string, string> cellOf) =>
        Pattern.Replace(text, match =>
            match.Groups["escape"].Success ? match.Value.Substring(1) : cellOf(match.Groups["name"].Value)
        );

    private static IEnumerable<string> TextsIn(DataNode value) =>
        value.Text is { } text
            ? [text]
            : value.Items.Concat(value.Entries.Select(entry => entry.Value)).SelectMany(TextsIn);
}
