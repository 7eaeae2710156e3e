using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using static PromptGen.Compiler.Text.OddCharacters;

namespace PromptGen.Compiler.Data;

/// <summary>Finds <see cref="OddCharacters"/> where they change what front matter means. In prose they are left alone.</summary>
internal static class OddCharacterChecker
{
    private const string Fence = $@"{Invisible}*(?:-|{Dash}){{3}}(?>(?:[ \t]|{Invisible})*)";

    private static readonly Regex Odd = new($"{Invisible}|{Dash}|{Colon}");

    private static readonly Regex Header = new(
        $@"\A(?>[ \t\n]*)(?<mark>{Fence})\n(?>[ \t\n]*)(?<key>{Invisible}*[A-Za-z_](?>[\w\p{{Cf}}.?-]*)(?:\([^\n)]*\))?(?>(?: |{Invisible})*)(?:[:=]|{Colon}))(?s:.*?)^(?<mark>{Fence})$",
        RegexOptions.Multiline
    );

    private static readonly Regex[] InYamlLine =
    [
        new($@"^(?>[ -]*)(?<odd>{Invisible}|{Dash}(?= ))"),
        new($@"^(?>[^:]*):(?<odd>{Invisible})"),
        new($@"^(?>[ -]*)(?>[\w?.-]+)(?:\([^)]*\))? ?(?<odd>{Colon})"),
        new($@"^(?>[^:]*):(?> +)(?<odd>{Invisible})[""'\[{{|>]"),
        new($@"(?:[""'\]}}]|: [|>])(?> *)(?<odd>{Invisible})(?> *)$"),
        new(@"(?<odd>[\p{Cc}\u2028\u2029-[\t]])"),
    ];

    private static readonly Regex InTomlLine = new(
        $@"^(?>[^""'#]*?(?<odd>{Invisible}|{Quote}))|[""'](?> *)(?<odd>{Invisible})(?> *)$"
    );

    private static readonly Regex InKey = new(
        $@"^(?<odd>{Invisible})|(?<=[!-~])(?<odd>{Invisible})$|:(?<odd>{Invisible})|[A-Za-z](?<odd>\p{{Cf}}|{Colon})"
    );

    private static readonly Regex InBlock = new(
        $@"^(?:-|(?>[\w?.-]+):)(?<odd>{Invisible})|^(?<odd>{Dash}) |^(?>[A-Za-z_]+)(?<odd>{Colon})"
    );

    private static readonly Regex InWord = new(
        $@"^(?<odd>{Invisible})[!-~]+$|^(?>[!-~]+)(?:(?<odd>{Invisible})|(?<odd>[\p{{Cf}}\u2010\u2011])[!-~\u2010\u2011]+)$"
    );

    /// <summary>The character that a YAML parser has stumbled over in a line, if it is one of these.</summary>
    public static Problem? InBrokenYaml(Span line) =>
        InYamlLine
            .Select(pattern => Report(Rule.FrontMatter, line, pattern, "which YAML cannot read here"))
            .FirstOrDefault(found => found is not null);

    public static Problem? InBrokenToml(Span line) =>
        Report(Rule.FrontMatter, line, InTomlLine, "which TOML cannot read here");

    /// <summary>Warns where a file's front matter is not seen, or does not end, because of such a character.</summary>
    /// <param name="file">A prompt.</param>
    /// <param name="hasHeader">Whether front matter was found, so that its keys have been looked at.</param>
    public static IEnumerable<Problem> AroundHeader(SourceFile file, bool hasHeader)
    {
        var header = Header.Match(file.Text);
        var marks = header
            .Groups["mark"]
            .Captures.Cast<Capture>()
            .Select(mark => (mark, "so this line is not the '---' of front matter"));
        var keys = header
            .Groups["key"]
            .Captures.Cast<Capture>()
            .Select(key => (key, "so this is no key, and the front matter is sent as text"));
        return (hasHeader ? marks : marks.Concat(keys))
            .Select(part =>
                Report(Rule.MisspeltSetting, new Span(file, part.Item1.Index, part.Item1.Length), Odd, part.Item2)
            )
            .OfType<Problem>();
    }

    /// <summary>Warns where valid YAML does not say what it seems to.</summary>
    public static IEnumerable<Problem> InData(DataNode node) =>
        node.Entries.SelectMany(InEntry).Concat(node.Items.SelectMany(InValue));

    private static IEnumerable<Problem> InEntry(DataEntry entry)
    {
        var isBelowKey =
            entry.Value.Span.File is { } file && file.LineStart(entry.Value.Span.Start) > entry.KeySpan.Start;
        Problem?[] found =
        [
            Report(Rule.MisspeltSetting, entry.KeySpan, InKey, "which YAML takes as part of the key"),
            isBelowKey && entry.Value is DataScalar
                ? Report(Rule.MisspeltSetting, entry.Value.Span, InBlock, "so YAML takes this line as text")
                : null,
        ];
        return found.OfType<Problem>().Take(1).Concat(found[1] is null ? InValue(entry.Value) : []);
    }

    // Quotes show that a text is meant as it is.
    private static IEnumerable<Problem> InValue(DataNode value) =>
        value is not DataScalar ? InData(value)
        : value.Span.Text == value.Text
        && Report(Rule.MisspeltSetting, value.Span, InWord, "which YAML takes as part of the value") is { } problem
            ? [problem]
        : [];

    private static Problem? Report(Rule rule, Span text, Regex pattern, string effect)
    {
        if (text.File is null || pattern.Match(text.Text) is not { Success: true } match)
            return null;

        var at = new Span(text.File, text.Start + (match.Groups["odd"].Success ? match.Groups["odd"] : match).Index, 1);
        return Describe(at.Text[0]) is var (name, advice)
            ? new Problem(rule, at, $"This is {name}, {effect}. {advice}")
            : null;
    }
}
