using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Data;

/// <summary>Turns a YAML parser's complaint into the fix for the mistake that usually causes it.</summary>
internal static class YamlErrors
{
    private static readonly Regex Entry = new(@"^ *(?:- +)?(?<key>[^\s:#'""][^:]*):(?<gap> *)(?<value>.*)$");

    private static readonly Regex PathWithBrackets = new(@"(?<=^|[\s{,])[\w$.(-]+\[\][\w.\[\])?-]*");

    public static Problem Explain(Span yaml, Span at, string complaint)
    {
        var file = at.File;
        var start = file.LineStart(at.Start);
        var line = file.Between(start, file.LineEnd(start));
        var next = line.End + 1 < yaml.End ? file.Between(line.End + 1, file.LineEnd(line.End + 1)) : line;
        var previous = start > yaml.Start ? file.Between(file.LineStart(start - 1), start - 1) : line;

        // The parser often notices a mistake one line late, or names the line where the enclosing value began.
        return OddCharacterChecker.InBrokenYaml(previous)
            ?? OddCharacterChecker.InBrokenYaml(line)
            ?? Tab(line)
            ?? Tab(next)
            ?? BracketsInBraces(yaml, line)
            ?? Unquoted(line)
            ?? Unquoted(previous)
            ?? NoColon(previous)
            ?? OddCharacterChecker.InBrokenYaml(next)
            ?? Problems.FrontMatter(
                at,
                $"This is not valid YAML. {complaint.TrimEnd('.')}. "
                    + (
                        Entry.IsMatch(line.Text)
                            ? "Check the line's indentation, quotes and brackets."
                            : "Each line needs the form 'key: value'; if the prompt's text has begun, a closing '---' is missing above it."
                    )
            );
    }

    private static Problem? Tab(Span line) =>
        line.Text.TakeWhile(c => c is ' ' or '\t').Contains('\t')
            ? Problems.FrontMatter(line.Find("\t"), "YAML does not allow a tab for indenting. Replace it with spaces.")
            : null;

    private static Problem? BracketsInBraces(Span yaml, Span line)
    {
        int Depth(Span before) => before.Text.Count(next => next == '{') - before.Text.Count(next => next == '}');

        var path = PathWithBrackets
            .Matches(line.Text)
            .Cast<Match>()
            .Select(match => line.At(match))
            .FirstOrDefault(at => at.Start >= yaml.Start && Depth(yaml.File.Between(yaml.Start, at.Start)) > 0);
        return path.File is null
            ? null
            : Problems.FrontMatter(path, $"Within YAML's braces, a name with brackets needs quotes: \"{path.Text}\"");
    }

    private static Problem? NoColon(Span line) =>
        line.Text.Trim() is { Length: > 0 } word && word.All(c => char.IsLetterOrDigit(c) || c == '_')
            ? Problems.FrontMatter(line.Find(word), $"This key needs a colon after it: {word}:")
            : null;

    private static Problem? Unquoted(Span line)
    {
        var entry = Entry.Match(line.Text);
        var key = entry.Groups["key"].Value;
        var value = entry.Groups["value"].Value.TrimEnd();
        if (value.Length == 0)
            return null;

        var at = new Span(line.File, line.Start + entry.Groups["value"].Index, value.Length);
        if (entry.Groups["gap"].Length == 0)
            return key.Contains(' ') || value[0] == '/'
                ? null
                : Problems.FrontMatter(at, $"YAML needs a space after the colon: {key}: {value}");

        var closer = "\"'[{".IndexOf(value[0]) is >= 0 and var opener ? "\"']}"[opener] : (char?)null;
        var cause =
            closer is null && (value.Contains(": ") || value.EndsWith(":", StringComparison.Ordinal)) ? "holds a colon"
            : "@`%*".Contains(value[0])
            || value.StartsWith("{{", StringComparison.Ordinal)
            || (
                closer is { } end
                && value.IndexOf(end, 1) > 0
                && (
                    value[value.Length - 1] != end || (end == '"' && value.Replace("\\\"", "").Count(c => c == end) > 2)
                )
            )
                ? $"starts with {value[0]}"
            : null;
        return cause is null
            ? null
            : Problems.FrontMatter(
                at,
                $"This value {cause}, so YAML needs it in quotes: {key}: \"{value.Replace("\\", "\\\\").Replace("\"", "\\\"")}\""
            );
    }
}
