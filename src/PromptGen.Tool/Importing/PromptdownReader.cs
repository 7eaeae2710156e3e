using System.Text.RegularExpressions;
using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Importing;

/// <summary>Reads Promptdown's <c>.prompt.md</c>: sections under Markdown headings, with Python's format strings in them.</summary>
internal sealed class PromptdownReader
{
    private const string Name = @"[\p{L}_]\w*";

    private static readonly Regex Instructions = new(
        @"^[ \t]*## +(?:system|developer) message[ \t]*$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex Heading = new(@"^[ \t]*(?<level>##?) [ \t]*(?<title>\S.*)", RegexOptions.Multiline);
    private static readonly Regex Speaker = new(
        @"^[ \t]*\*\*(?<role>(?>[a-zA-Z0-9_ ]+))(?:\((?<name>[^)\n]+)\))?:\*\*[ \t]*$",
        RegexOptions.Multiline
    );
    private static readonly Regex Line = new(@"\S(?:.*\S)?");

    // Promptdown fills nothing in a code fence, nor after an unclosed one that opens the text or follows another.
    private static readonly Regex Field = new(
        @"(?s:```.*?```|(?<=\A|```)```.*)|(?<pair>\{\{|\}\})"
            + $@"|\{{(?<path>(?>{Name})(?<more>(?>\.{Name}|\[\w+\])*))(?<format>![rsa])?(?<format>:[^\s{{}}""']+)?\}}"
    );

    private readonly ImportedPrompt _prompt = new();
    private readonly List<Turn> _turns = [];

    public static bool Recognises(SourceFile file) => Instructions.IsMatch(file.Text);

    public static ImportedPrompt Read(SourceFile file) => new PromptdownReader().ReadFile(file.Whole);

    private static IEnumerable<(Match Start, Span Content)> Divide(Span text, Regex starts)
    {
        var matches = text.Matches(starts).ToList();
        var ends = matches.Skip(1).Select(next => text.At(next).Start).Append(text.End);
        return matches.Zip(ends, (start, end) => (start, text.File.Between(text.At(start).End, end)));
    }

    private static Span Before(Span text, Regex starts) =>
        starts.Match(text.Text) is { Success: true } first ? text with { Length = first.Index } : text;

    private static string[] Cells(Span row) =>
        row.Text.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private ImportedPrompt ReadFile(Span text)
    {
        var instructions = new List<Turn>();
        _prompt.NoteUnsent(Before(text, Heading), "Promptdown sends no text before the first heading");
        foreach (var (heading, content) in Divide(text, Heading))
        {
            var title = heading.Groups["title"].Value.Trim();
            switch (heading.Groups["level"].Value, title.ToLowerInvariant())
            {
                case ("#", _) when _prompt.Keys["title"] is null:
                    _prompt.Keys.Add("title", title);
                    _prompt.NoteUnsent(content, "Promptdown sends no text below the title");
                    break;
                case ("##", "system message" or "developer message"):
                    var lines = content.Matches(Line).Select(line => line.Value);
                    instructions.Add(new Turn(content.Trim(), title.Split(' ')[0], string.Join('\n', lines)));
                    break;
                case ("##", "conversation"):
                    ReadConversation(content);
                    break;
                default:
                    _prompt.NoteUnsent(text.At(heading).To(content), "Promptdown does not send this section");
                    break;
            }
        }

        AddMessages([Joined(instructions.FindAll(one => one.Text.Length > 0), text), .. _turns]);
        return _prompt;
    }

    private static Turn Joined(List<Turn> instructions, Span file) =>
        instructions.DistinctBy(one => one.Role, StringComparer.OrdinalIgnoreCase).ToList() is [var first]
            ? first with
            {
                Text = string.Join('\n', instructions.Select(one => one.Text)),
            }
            : throw Refusal.Of(
                file.File,
                "A Promptdown file needs text under either '## System Message' or '## Developer Message'."
            );

    private void ReadConversation(Span section)
    {
        if (section.Trim().Text.StartsWith('|'))
        {
            ReadTable([.. section.Matches(Line).Select(line => section.At(line))]);
            return;
        }

        _prompt.NoteUnsent(Before(section, Speaker), "This text belongs to no speaker");
        foreach (var (speaker, content) in Divide(section, Speaker))
        {
            var (at, role) = (section.At(speaker), speaker.Groups["role"].Value.Trim());
            if (role is not ("User" or "Assistant"))
            {
                _prompt.NoteUnsent(at.To(content), "Promptdown knows only the speakers User and Assistant");
                continue;
            }

            var lines = content.Trim().Text.Split('\n', StringSplitOptions.TrimEntries);
            if (lines.Length > 1)
                _prompt.Note(at, "The lines of this message are joined by spaces, as Promptdown sends them.");
            AddTurn(new Turn(at, role, string.Join(' ', lines)), speaker.Groups["name"].Value.Trim());
        }
    }

    // Earlier versions of Promptdown wrote and read a conversation as a table.
    private void ReadTable(List<Span> lines)
    {
        var headers = Cells(lines[0]).Select(header => header.ToLowerInvariant()).ToList();
        foreach (var row in lines.Skip(1).Where(row => row.Text.Any(c => !"|-: \t".Contains(c))))
        {
            if (!row.Text.StartsWith('|'))
            {
                _prompt.NoteUnsent(row, "This line is no row of the table");
                continue;
            }

            var cells = Cells(row);
            string? Cell(string header) => cells.ElementAtOrDefault(headers.IndexOf(header));
            var role = Cell("role")?.ToLowerInvariant() ?? "user";
            if (cells.Length != headers.Count || role is not ("user" or "assistant"))
                throw Refusal.At(
                    row,
                    "A row needs the role User or Assistant, and text in each column with no '|' in it."
                );
            AddTurn(new Turn(row, role, Cell("content") ?? ""), Cell("name") ?? "");
        }
    }

    private void AddTurn(Turn turn, string name)
    {
        _turns.Add(turn);
        if (name.Length > 0)
            _prompt.Note(turn.At, "A native message has no 'name', so that is left out.", name);
    }

    // Promptdown halves doubled braces only when it is given values, which a file without placeholders has no use for.
    private void AddMessages(List<Turn> turns)
    {
        static bool Has(Turn turn, string group) => Field.Matches(turn.Text).Any(field => field.Groups[group].Success);

        var isTemplate = turns.Exists(turn => Has(turn, "path"));
        foreach (var turn in turns)
        {
            if (!isTemplate && Has(turn, "pair"))
                _prompt.Note(
                    turn.At,
                    "Doubled braces stay doubled, as Promptdown sends them when it is given no values."
                );

            var segments = isTemplate
                ? Placeholders.Split(turn.Text, Field, field => ReadField(field, turn.At))
                : [new Segment(turn.Text)];
            _prompt.Add(turn.At, turn.Role.ToLowerInvariant(), new ImportedPart(segments));
        }
    }

    private Segment ReadField(Match field, Span at)
    {
        if (!field.Groups["path"].Success)
            return new Segment(field.Groups["pair"].Success ? field.Value[..1] : field.Value);

        var input = _prompt.Input(
            field.Value,
            Regex.Replace(field.Groups["path"].Value, @"[.\[]", "_").Replace("]", "")
        );
        if (field.Groups["format"].Success || field.Groups["more"].Length > 0)
            _prompt.Note(at, $"'{field.Value}' is now the input '{input.Text}'. Pass the text that it printed.");
        return input;
    }

    private sealed record Turn(Span At, string Role, string Text);
}
