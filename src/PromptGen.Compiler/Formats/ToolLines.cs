using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Finds <c>call[name=..., id=...]:</c> and <c>result[id=...]:</c> in a template's own text.</summary>
internal static class ToolLines
{
    private const string Id = "id *= *(?<id>[A-Za-z0-9_-]+)";
    private const string Name = "name *= *(?<name>[A-Za-z0-9_.-]+)";

    // Wider than the spelling, so that a mistake is reported and not sent as text.
    private static readonly Regex Shape = new(
        @"^(?>[ \t]*)(?<escape>\\)?(?:call|result) ?\[ *(?:name|id) *=.*",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex Spelling = new(
        $@"^(?:call\[ *(?:{Name} *, *{Id}|{Id} *, *{Name})|result\[ *{Id}) *\]:[ \t]*\z"
    );

    public static IReadOnlyList<Node> Mark(IReadOnlyList<Node> nodes, Span body) =>
        nodes.RewriteText(text => text.Has('[') ? Split(text, body) : [new TextNode(text)]);

    private static IEnumerable<Node> Split(Span text, Span body)
    {
        var file = text.File;
        var from = text.Start;
        foreach (var match in text.Matches(Shape))
        {
            var line = text.At(match);
            if (line.Start != body.Start && file.Text[line.Start - 1] != '\n')
                continue;

            var escape = match.Groups["escape"];
            var marked = escape.Success ? text.At(escape) : line;
            yield return new TextNode(file.Between(from, marked.Start));
            yield return escape.Success ? new ToolEscapeNode(marked) : new ToolLineNode(line, Read(line, body));
            from = marked.End;
        }

        yield return new TextNode(file.Between(from, text.End));
    }

    private static ToolLine? Read(Span line, Span body)
    {
        var endsLine = line.End == body.End || line.File.Text[line.End] == '\n';
        var spelled = Spelling.Match(line.Text);
        var name = spelled.Groups["name"];
        return endsLine && spelled.Success
            ? new ToolLine(spelled.Groups["id"].Value, name.Success ? name.Value : null)
            : null;
    }
}
