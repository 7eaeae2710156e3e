using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

/// <summary>Divides what a template wrote into messages. It looks at pieces' kinds, and never searches their text for roles.</summary>
internal sealed class MessageBuilder(PromptFormat format)
{
    private readonly List<MessageDraft> _messages = [];
    private List<MessagePart> _parts = [];
    private List<TextRun> _runs = [];
    private ChatRole _role = ChatRole.User;
    private bool _roleIsValue;
    private string? _origin;
    private string? _section;
    private ToolMark? _tool;

    public void Add(Piece piece)
    {
        switch (piece.Kind)
        {
            case PieceKind.Text or PieceKind.Value:
                _runs.Add(
                    new TextRun(
                        ((string)piece.Payload!).Substring(piece.Start, piece.Length),
                        piece.Kind == PieceKind.Value,
                        _origin
                    )
                );
                break;
            case PieceKind.Role or PieceKind.ValueRole:
                EndMessage();
                _role = (ChatRole)piece.Payload!;
                _roleIsValue = piece.Kind == PieceKind.ValueRole;
                break;
            case PieceKind.Messages:
                EndMessage();
                _messages.AddRange(Given(piece));
                _role = format == PromptFormat.Dotprompt ? ChatRole.Assistant : _role;
                break;
            case PieceKind.Media when piece.Payload is AIContent content:
                EndText();
                _parts.Add(new MessagePart([], content));
                break;
            case PieceKind.Section:
                EndText();
                _section = (string?)piece.Payload;
                break;
            case PieceKind.Tool:
                Start((ToolMark)piece.Payload!);
                break;
            case PieceKind.Origin:
                _origin = (string?)piece.Payload;
                break;
            case PieceKind.UnplacedHistory:
                EndMessage();
                var endsWithUser = _messages.Count > 0 && _messages[_messages.Count - 1].Role == ChatRole.User;
                _messages.InsertRange(_messages.Count - (endsWithUser ? 1 : 0), Given(piece));
                break;
        }
    }

    public List<MessageDraft> Finish()
    {
        EndMessage();
        return _messages;
    }

    private static IEnumerable<MessageDraft> Given(Piece piece) =>
        ((IEnumerable<ChatMessage>?)piece.Payload ?? [])
            .Where(message => message is not null)
            .Select(message => new MessageDraft(message.Role, [], message));

    // Calls join the assistant's message, as a model makes them, and each result is a message of its own.
    private void Start(ToolMark mark)
    {
        if (mark is ToolCall && _role == ChatRole.Assistant)
            EndText();
        else
            EndMessage();

        _role = mark is ToolCall ? ChatRole.Assistant : ChatRole.Tool;
        _tool = mark;
    }

    private void EndMessage()
    {
        EndText();
        if (_parts.Count > 0)
            _messages.Add(new MessageDraft(_role, _parts) { RoleIsValue = _roleIsValue });
        _parts = [];
    }

    private void EndText()
    {
        // Outside Dotprompt an empty value still holds its message open: an override may add to it, and BlankText has the last word.
        var keep = format switch
        {
            PromptFormat.Text => true,
            PromptFormat.Dotprompt => _runs.Exists(run => !string.IsNullOrWhiteSpace(run.Text)),
            _ => _runs.Exists(run => run.IsValue || !string.IsNullOrWhiteSpace(run.Text)),
        };
        if (keep && format is PromptFormat.Conversation or PromptFormat.Trimmed)
        {
            TrimStart();
            TrimEnd();
        }

        if (keep || _section is not null || _tool is not null)
            _parts.Add(new MessagePart(keep ? _runs : [], Section: _section) { Tool = _tool });
        _runs = [];
        _tool = null;
        _section = null;
    }

    private void TrimStart()
    {
        var first = _runs.FindIndex(run => run.IsValue || !string.IsNullOrWhiteSpace(run.Text));
        var run = _runs[first];
        var content = run.IsValue ? run.Text : run.Text.TrimStart();
        var blank =
            string.Concat(_runs.Take(first).Select(before => before.Text))
            + run.Text.Substring(0, run.Text.Length - content.Length);
        _runs[first] = run with { Text = content };
        _runs.RemoveRange(0, first);

        var indent = blank.Substring(blank.LastIndexOf('\n') + 1);
        if (format == PromptFormat.Conversation && indent.Length > 0)
            _runs.Insert(0, new TextRun(indent, IsValue: false, run.Origin));
    }

    private void TrimEnd()
    {
        var last = _runs.FindLastIndex(run => run.IsValue || !string.IsNullOrWhiteSpace(run.Text));
        var run = _runs[last];
        var content = run.IsValue ? run.Text : run.Text.TrimEnd();
        var blank =
            run.Text.Substring(content.Length) + string.Concat(_runs.Skip(last + 1).Select(after => after.Text));
        _runs[last] = run with { Text = content };
        _runs.RemoveRange(last + 1, _runs.Count - last - 1);

        var restOfLine = blank.Split('\n')[0];
        if (format == PromptFormat.Conversation && restOfLine.Length > 0)
            _runs.Add(new TextRun(restOfLine, IsValue: false, run.Origin));
    }
}
