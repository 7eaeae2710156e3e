using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>A role's name and a colon at the start of a line, outside code, whether or not it starts a message.</summary>
/// <param name="Span">From the start of the line to the colon.</param>
/// <param name="Role">In lower case.</param>
internal sealed record RoleLabel(Span Span, string Role)
{
    private static readonly Regex Pattern = new(
        @"^(?>[ \t]*)(?:#{1,6}[ \t]{0,4}|\\)?(?<role>system|developer|user|assistant|human|ai)[ \t]{0,4}:(?![:/])",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>What follows on its line.</summary>
    public Span Rest => Span.File.Between(Span.End, Span.File.LineEnd(Span.End)).Trim();

    public bool StandsAlone => Rest.Length == 0;

    /// <summary>Whether it is spelled as PromptGen's own role lines are.</summary>
    public bool IsExact => Span.Text == Role + ":";

    public bool IsIndented => Span.Trim().Start > Span.Start;

    public bool HasBackslash => Span.Has('\\');

    /// <summary>False for the speakers that only a transcript has.</summary>
    public bool IsRole => Role is not ("human" or "ai");

    public static List<RoleLabel> Scan(ParsedPrompt file)
    {
        var body = file.Body;
        var labels = body.Matches(Pattern)
            .Select(match => new RoleLabel(body.At(match), match.Groups["role"].Value.ToLowerInvariant()))
            .ToList();
        if (labels.Count == 0)
            return labels;

        // What stands in a comment, a tag or an escape is either not sent or meant as text.
        var code = new MarkdownCode(body);
        var sent = file
            .Nodes.Descendants()
            .Where(node => node is TextNode { IsRaw: false } or RoleNode)
            .Select(node => node.Span)
            .OrderBy(span => span.Start)
            .ToList();
        return labels.FindAll(label =>
            code.FenceAt(label.Span.Start) is null && sent.Around(label.Span.End - 1) is not null
        );
    }
}
