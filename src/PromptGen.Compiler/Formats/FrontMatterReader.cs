using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Finds the front matter, tells it from a Markdown rule, and parses it.</summary>
internal static class FrontMatterReader
{
    private static readonly Regex Fence = new(@"^---[ \t]*$", RegexOptions.Multiline);
    private static readonly Regex YamlKey = new(
        @"^[ \t]*(?<key>(""[^""]+""|'[^']+'|[\w$@][\w.$@-]*)\??( ?\([^\n]*?\))?\??)[ \t]*:(?!//)"
    );
    private static readonly Regex TomlLine = new(@"^[ \t]*((""[^""]+""|[\w.-]+)[ \t]*=|\[\[?[\w.""-]+\]\]?[ \t]*$)");

    /// <param name="document">Takes the header and the body.</param>
    /// <param name="allowsMarkdownRule">Whether the file is Markdown, where <c>---</c> may be a rule and <c>#</c> is no comment.</param>
    public static void Read(PromptDocument document, bool allowsMarkdownRule)
    {
        var file = document.File;
        var start = SkipPreamble(file.Text, hashComments: !allowsMarkdownRule);
        if (Fence.Match(file.Text, start) is not { Success: true } open || open.Index != start)
            return;

        var from = Math.Min(file.Text.Length, open.Index + open.Length + 1);
        var close = Fence.Match(file.Text, from);
        var header = file.Between(from, close.Success ? close.Index : file.Text.Length);
        var lines = header.Text.Split('\n').Where(line => line.Trim().Length > 0).ToList();
        var content = lines.FindAll(line => line.TrimStart()[0] != '#');
        var isMostlyKeys = lines.Count == 0 || content.Count(YamlKey.IsMatch) * 2 > lines.Count;
        if (!StartsWithKey(content) && !(close.Success && (isMostlyKeys || !allowsMarkdownRule)))
            return;

        if (!close.Success)
        {
            document.Problems.Add(
                Problems.FrontMatter(
                    new Span(file, open.Index, 3),
                    "This '---' opens front matter that is never closed. Add a line with '---' after the last key; if it is meant as a Markdown rule, write '***'."
                )
            );
            var keys = header
                .Text.Split('\n')
                .TakeWhile(line =>
                    YamlKey.IsMatch(line) || TomlLine.IsMatch(line) || line.StartsWith(" ", StringComparison.Ordinal)
                );
            header = header with { Length = Math.Min(header.Length, keys.Sum(line => line.Length + 1)) };
        }

        document.Header = header;
        document.Body = file.Between(
            close.Success ? Math.Min(file.Text.Length, close.Index + close.Length + 1) : header.End,
            file.Text.Length
        );
        document.HasTomlHeader = content.Count > 0 && TomlLine.IsMatch(content[0]);
        Parse(document, header, isClosed: close.Success);
    }

    private static bool StartsWithKey(List<string> content) =>
        content is [var first, ..]
        && (
            TomlLine.IsMatch(first)
            || YamlKey.IsMatch(first)
            || first.StartsWith("{\"", StringComparison.Ordinal)
            || first.Trim() == "{"
        );

    private static void Parse(PromptDocument document, Span header, bool isClosed)
    {
        var isToml = document.HasTomlHeader;
        try
        {
            var data = isToml ? TomlReader.Read(header) : YamlReader.Read(header);
            document.FrontMatter =
                data as DataMap
                ?? (
                    data.IsNull
                        ? []
                        : throw new ProblemException(
                            YamlErrors.Explain(header, data.Span, "It must hold keys with values")
                        )
                );
        }
        catch (ProblemException fault)
        {
            if (isClosed)
                document.Problems.Add(fault.Problem);
            document.FrontMatter = isToml || fault.Problem.Rule == Rule.Limit ? [] : Salvage(header);
        }
    }

    private static int SkipPreamble(string text, bool hashComments)
    {
        var at = 0;
        while (true)
        {
            var content = at;
            while (content < text.Length && char.IsWhiteSpace(text[content]))
                content++;

            var closer =
                string.CompareOrdinal(text, content, "<!--", 0, 4) == 0 ? "-->"
                : hashComments && content < text.Length && text[content] == '#' ? "\n"
                : null;
            if (closer is null || text.IndexOf(closer, content, StringComparison.Ordinal) is not (>= 0 and var end))
                return content;
            at = end + closer.Length;
        }
    }

    /// <summary>Reads broken YAML one top-level key at a time, so that the prompt keeps its inputs and its callers still compile.</summary>
    private static DataMap Salvage(Span header)
    {
        var result = new DataMap();
        var starts = Regex
            .Matches(header.Text, @"^[^\s#-]", RegexOptions.Multiline)
            .Cast<Match>()
            .Select(match => header.Start + match.Index)
            .Take(1000)
            .Append(header.End)
            .ToList();
        foreach (var chunk in starts.Zip(starts.Skip(1), header.File.Between))
        {
            try
            {
                foreach (var entry in YamlReader.Read(chunk).Entries)
                    result.Add(entry);
            }
            catch (ProblemException)
            {
                if (YamlKey.Match(chunk.Text).Groups["key"] is { Success: true } key)
                    result.Add(
                        new DataEntry(
                            key.Value,
                            chunk.Find(key.Value),
                            new DataScalar(ScalarKind.Null, "") { Span = chunk }
                        )
                    );
            }
        }

        return result;
    }
}
