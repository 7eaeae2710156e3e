using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Shared;

namespace PromptGen.Messages;

/// <summary>What is found out about a conversation beside its messages.</summary>
internal enum Findings
{
    None,

    /// <summary>Each part keeps its <see cref="MessagePart.Runs"/>.</summary>
    Origins,
    StablePrefix,
}

/// <summary>Divides what a template wrote into messages. It looks at pieces' kinds, and never searches their text for roles.</summary>
/// <param name="pieces">What the template wrote.</param>
/// <param name="format">Whose rules apply.</param>
/// <param name="findings">What else to find out.</param>
internal ref struct MessageSplitter(Piece[] pieces, PromptFormat format, Findings findings)
{
    private readonly Conversation _conversation = new([]);
    private ChatMessage? _open;
    private ChatRole _role = ChatRole.User;
    private Author _author;
    private string? _section;
    private ToolMark? _tool;
    private string? _origin;

    private readonly Trimming Trimming =>
        format switch
        {
            PromptFormat.Conversation => Trimming.BlankLines,
            PromptFormat.Trimmed => Trimming.WhiteSpace,
            _ => Trimming.None,
        };

    public Conversation Split(int count)
    {
        if (findings == Findings.StablePrefix)
            _conversation.Prefix = StablePrefix.Of(pieces.AsSpan(0, count));

        var first = 0;
        for (var index = 0; index < count; index++)
        {
            if (pieces[index].Kind is PieceKind.Text or PieceKind.Value or PieceKind.Origin or PieceKind.PerCall)
                continue;

            EndText(first, index - 1);
            Pass(pieces[index]);
            first = index + 1;
        }

        EndText(first, count - 1);
        return _conversation;
    }

    private void Pass(in Piece mark)
    {
        switch (mark.Kind)
        {
            case PieceKind.Role or PieceKind.ValueRole:
                StartMessage((ChatRole)mark.Payload!);
                _author = mark.Kind == PieceKind.Role ? Author.Template : Author.ValueRole;
                break;
            case PieceKind.Messages:
                InsertGiven(_conversation.Messages.Count, mark);
                StartMessage(format == PromptFormat.Dotprompt ? ChatRole.Assistant : _role);
                break;
            case PieceKind.UnplacedHistory:
                var endsWithUser = _conversation.Messages is [.., var last] && last.Role == ChatRole.User;
                var place = _conversation.Messages.Count - (endsWithUser ? 1 : 0);
                _conversation.NoteAddition(StablePrefix.Before(mark), place);
                InsertGiven(place, mark);
                break;
            case PieceKind.Media:
                AddPart(new MessagePart("") { Media = (AIContent)mark.Payload! });
                break;
            case PieceKind.Section:
                _section = (string?)mark.Payload;
                break;
            case PieceKind.Tool:
                StartTool((ToolMark)mark.Payload!);
                break;
        }
    }

    private void StartMessage(ChatRole role) => (_open, _role) = (null, role);

    // Calls join the assistant's message, as a model makes them, and each result is a message of its own.
    private void StartTool(ToolMark mark)
    {
        if (mark is not ToolCall || _role != ChatRole.Assistant)
            StartMessage(mark is ToolCall ? ChatRole.Assistant : ChatRole.Tool);

        _tool = mark;
    }

    private readonly void InsertGiven(int index, in Piece history) =>
        _conversation.Insert(index, (IEnumerable<ChatMessage?>?)history.Payload ?? []);

    private void EndText(int first, int last)
    {
        var stretch =
            format == PromptFormat.Text
                ? Stretch.Whole(pieces, first, last)
                : Stretch.Trimmed(pieces, first, last, Trimming);
        var text = stretch is null ? null : PieceText.Join(pieces, stretch.Value);

        // Elsewhere an empty value holds its message open for an override to add to. BlankText removes it afterwards.
        if (format == PromptFormat.Dotprompt && string.IsNullOrWhiteSpace(text))
            (stretch, text) = (null, null);

        var runs = findings == Findings.Origins ? Trace(first, last, stretch) : null;
        if (_section is not null || _tool is not null || (text is not null && runs is not null))
            AddPart(
                new MessagePart(text ?? "")
                {
                    Section = _section,
                    Tool = _tool,
                    Runs = runs ?? [],
                }
            );
        else if (text is not null)
            AddPart(new TextContent(text));

        (_section, _tool) = (null, null);
    }

    private List<TextRun> Trace(int first, int last, Stretch? kept)
    {
        var runs = new List<TextRun>();
        for (var index = first; index <= last; index++)
        {
            var piece = pieces[index];
            if (piece.Kind == PieceKind.Origin)
                _origin = (string?)piece.Payload;
            else if (kept is { } stretch && index >= stretch.Start.Piece && index <= stretch.End.Piece)
                runs.Add(
                    new TextRun(PieceText.Of(pieces, stretch, index).ToString(), piece.Kind == PieceKind.Value, _origin)
                );
        }

        return runs.FindAll(run => run.IsValue || run.Text.Length > 0);
    }

    private void AddPart(AIContent part)
    {
        if (_open is not null)
        {
            _open.Contents.Add(part);
            return;
        }

        _open = new ChatMessage(_role, [part]);
        _conversation.Add(_open, _author);
    }
}
