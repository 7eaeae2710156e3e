using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Messages;

namespace PromptGen.Tool.Importing;

/// <summary>Literal text, or the name of the input that stands in its place.</summary>
internal readonly record struct Segment(string Text, bool IsInput = false);

/// <summary>A message's text, one piece of its media, a call's arguments or a call's result.</summary>
internal sealed record ImportedPart(IReadOnlyList<Segment> Segments, ToolMark? Tool = null, bool IsMedia = false)
{
    public bool IsBlankText =>
        Tool is null && Segments.All(segment => !segment.IsInput && string.IsNullOrWhiteSpace(segment.Text));
}

internal sealed record ImportedMessage(string Role, IReadOnlyList<ImportedPart> Parts);

/// <summary>Something that is not carried over as it was, with the text that it is about if that is worth keeping.</summary>
internal sealed record ImportNote(int Line, string Message, string? Kept = null)
{
    public override string ToString() => $"Line {Line}: {Message}";
}

/// <summary>What another tool's file sends, in one form for all of them.</summary>
internal sealed class ImportedPrompt
{
    private readonly HashSet<string> _names = [];
    private readonly Dictionary<string, string> _inputOf = [];

    /// <summary>Native front matter, without the inputs.</summary>
    public DataMap Keys { get; } = [];

    public DataMap Defaults { get; } = [];

    public List<ImportedMessage> Messages { get; } = [];

    /// <summary>Whether it is one text, and no conversation.</summary>
    public bool IsText { get; set; }

    public List<ImportNote> Notes { get; } = [];

    public IEnumerable<ImportedPart> Parts => Messages.SelectMany(message => message.Parts);

    /// <summary>In the order of their first use.</summary>
    public IEnumerable<(string Name, bool IsMedia)> Inputs =>
        Parts
            .SelectMany(part => part.Segments.Where(one => one.IsInput).Select(one => (one.Text, part.IsMedia)))
            .Distinct();

    public void Note(Span at, string message, string? kept = null) =>
        Notes.Add(new ImportNote(at.ToPlace().Line + 1, message, kept));

    /// <summary>Lists text that its own tool reads past, unless it is blank.</summary>
    public void NoteUnsent(Span text, string cause)
    {
        if (text.Trim() is { Length: > 0 } content)
            Note(content, $"{cause}, so it is left out.", content.Text);
    }

    /// <summary>The input for a placeholder. Two that are spelled differently never share one.</summary>
    public Segment Input(string placeholder, string name)
    {
        if (!_inputOf.ContainsKey(placeholder))
            _inputOf[placeholder] = Names.Unique(name, _names);
        return new Segment(_inputOf[placeholder], IsInput: true);
    }

    /// <summary>An input for what the file does not hold itself.</summary>
    public Segment NewInput(string name) => new(Names.Unique(name, _names), IsInput: true);

    public void Add(Span at, string role, params ImportedPart[] parts)
    {
        var sent = parts.Where(part => !part.IsBlankText).ToList();
        if (sent.Count > 0)
            Messages.Add(new ImportedMessage(role, sent));
        else
            Note(at, $"The {role} message is empty, which services refuse, so it is left out.");
    }
}
