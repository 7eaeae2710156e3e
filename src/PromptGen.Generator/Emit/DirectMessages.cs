using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;

namespace PromptGen.Generator.Emit;

/// <summary>A conversation of fixed roles, text and texts alone, divided and trimmed now as the runtime would on each call.</summary>
internal sealed class DirectMessages
{
    private const string Method = ReservedNames.MessagesCore;
    private const string Ai = "global::Microsoft.Extensions.AI.";
    private const string ListType = $"global::System.Collections.Generic.List<{Ai}ChatMessage>";

    private readonly List<(string Role, List<BoundStatement> Parts)> _messages = [("User", [])];
    private readonly MessageFormat _format;

    private DirectMessages(MessageFormat format) => _format = format;

    /// <summary>Null if the prompt is anything more.</summary>
    /// <param name="prompt">The prompt.</param>
    /// <param name="body">Its statements, with neighbouring text joined.</param>
    /// <param name="mostParts">How many strings one call can concatenate.</param>
    public static DirectMessages? Of(CompiledPrompt prompt, IEnumerable<BoundStatement> body, int mostParts)
    {
        if (prompt.Format == MessageFormat.Text || prompt.Inputs.Any(input => input.Property == Method))
            return null;

        var direct = new DirectMessages(prompt.Format);
        foreach (var statement in body)
        {
            if (RoleOf(statement) is { } role)
                direct._messages.Add((role, []));
            else if (IsPlain(statement))
                direct._messages[direct._messages.Count - 1].Parts.Add(statement);
            else
                return null;
        }

        return direct._messages.TrueForAll(message => message.Parts.Count <= mostParts) ? direct : null;
    }

    /// <summary>Whether it is text or prints a text as it is, which cannot fail.</summary>
    public static bool IsPlain(BoundStatement statement) =>
        statement is BoundText or BoundPrint { Value: BoundVariable { Type.IsText: true } };

    /// <param name="code">Where to write the method.</param>
    /// <param name="spell">Gives the C# of a plain statement's string.</param>
    public void Write(CodeWriter code, Func<BoundStatement, string> spell)
    {
        string TextOf(List<BoundStatement> parts) =>
            parts switch
            {
                [BoundText text] => spell(text),
                [var value] => $"{spell(value)} ?? \"\"",
                _ => $"string.Concat(\n    {string.Join(",\n    ", parts.Select(spell))})",
            };

        var messages = _messages
            .Where(message => !message.Parts.TrueForAll(IsPadding))
            .Select(message => $"new {Ai}ChatMessage({Ai}ChatRole.{message.Role}, {TextOf(Trimmed(message.Parts))})")
            .ToList();
        code.Line($"protected override {ListType} {Method}() => new {ListType}({messages.Count})");
        code.Line("{");
        code.List(messages, ",");
        code.Line("};");
    }

    private static string? RoleOf(BoundStatement statement) =>
        statement is BoundMark { Kind: MarkKind.Role, Arguments: [BoundLiteral name] }
            ? name.Value switch
            {
                "system" => "System",
                "user" => "User",
                "assistant" => "Assistant",
                _ => null,
            }
            : null;

    private static bool IsPadding(BoundStatement part) =>
        part is BoundText text && string.IsNullOrWhiteSpace(text.Text);

    // Values are never trimmed.
    private List<BoundStatement> Trimmed(List<BoundStatement> parts)
    {
        if (_format == MessageFormat.Dotprompt)
            return parts;

        List<BoundStatement> trimmed = [.. parts];
        if (trimmed[0] is BoundText first)
            trimmed[0] = first with { Text = TrimStart(first.Text) };
        if (trimmed[trimmed.Count - 1] is BoundText last)
            trimmed[trimmed.Count - 1] = last with { Text = TrimEnd(last.Text) };
        return trimmed.FindAll(part => part is not BoundText { Text: "" });
    }

    /// <summary>A conversation loses only whole lines, and so keeps its first line's indent.</summary>
    private string TrimStart(string text)
    {
        var blank = text.Substring(0, text.Length - text.TrimStart().Length);
        return text.Substring(_format == MessageFormat.Conversation ? blank.LastIndexOf('\n') + 1 : blank.Length);
    }

    private string TrimEnd(string text)
    {
        var content = text.TrimEnd();
        var restOfLine = text.Substring(content.Length).Split('\n')[0];
        return _format == MessageFormat.Conversation ? content + restOfLine : content;
    }
}
