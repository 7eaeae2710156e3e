using System.Text.RegularExpressions;

namespace PromptGen.Tests.Support;

/// <summary>Reads the examples of a Markdown page.</summary>
internal static class DocsPage
{
    public static readonly Regex UsingLine = new(@"^using [\w.]+;\n", RegexOptions.Multiline);

    /// <summary>The blocks that follow a line with a file's name.</summary>
    public static IEnumerable<(string Path, string Text)> FilesOf(string page) =>
        Regex
            .Matches(page, @"^`([^`\n]+)`:\n\n```\w+\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    /// <summary>The blocks in a language, except whole C# files.</summary>
    public static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(
                page,
                $"(?<!\\.cs`:\n\n)^```{language}\n(.*?)^```$",
                RegexOptions.Multiline | RegexOptions.Singleline
            )
            .Select(match => match.Groups[1].Value);
}
