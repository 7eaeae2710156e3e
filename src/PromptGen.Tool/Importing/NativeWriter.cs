using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Reading;
using PromptGen.Messages;

namespace PromptGen.Tool.Importing;

/// <summary>Writes an imported prompt as a native file.</summary>
/// <param name="prompt">What it must send.</param>
/// <param name="spelling">The syntax to write it in.</param>
/// <param name="ignored">The warnings to silence.</param>
internal sealed class NativeWriter(ImportedPrompt prompt, TemplateSpelling spelling, IReadOnlyList<string> ignored)
{
    private static readonly Regex Unprintable = new(@"[\p{Cc}\p{Zl}\p{Zp}\ufeff\ufffe\uffff]");

    private readonly bool _hasToolCalls = prompt.Parts.Any(part => part.Tool is not null);

    public DataMap Header()
    {
        // The syntax is stated, because a project's PromptSyntax would otherwise choose it.
        var header = new DataMap(prompt.Keys) { { FrontMatterKeys.Syntax, spelling.Syntax } };
        foreach (var (name, isMedia) in prompt.Inputs)
            header.Add($"{name}({(isMedia ? "media" : "str")})", DataScalar.Null);

        var input = new DataMap { { "default", prompt.Defaults.UnlessEmpty() } };
        input.Flag("tool_calls", _hasToolCalls);
        header.Add(FrontMatterKeys.Input, input.UnlessEmpty());
        header.Add(FrontMatterKeys.Ignore, ignored.Count > 0 ? DataList.Of(ignored) : null);
        return header;
    }

    public string Write()
    {
        var keys = YamlWriter
            .Lines(Header())
            .Select(line => line.EndsWith("): null", StringComparison.Ordinal) ? line[..^5] : line);
        var body = string.Join('\n', prompt.Messages.Select(Write));
        return string.Join('\n', ["---", .. keys, .. Comments(), "---", body]);
    }

    private IEnumerable<string> Comments()
    {
        if (prompt.Notes.Count == 0)
            return [];

        var lines = prompt.Notes.SelectMany(note => KeptLines(note).Prepend(note.ToString()));
        return lines
            .Select(line => $"# {Unprintable.Replace(line, " ")}".TrimEnd())
            .Prepend("# Not imported as it was, by line of the original:");
    }

    private static IEnumerable<string> KeptLines(ImportNote note) =>
        note.Kept is null ? []
        : Secrets.MayBeIn(note.Kept) ? ["  (It is not shown here, since it may hold a key.)"]
        : note.Kept.Split('\n').Select(line => "  " + line);

    private string Write(ImportedMessage message)
    {
        if (prompt.IsText)
            return spelling.Write(message.Parts[0], isConversation: false, hasToolCalls: false);

        var roleLine = message.Parts[0].Tool is ToolResult ? "" : $"{message.Role}:\n";
        return roleLine + string.Concat(message.Parts.Select(Write));
    }

    private string Write(ImportedPart part)
    {
        var text = spelling.Write(part, isConversation: true, _hasToolCalls) + "\n";
        return part.Tool is { } mark ? $"{mark.Line}\n{text}" : text;
    }
}
