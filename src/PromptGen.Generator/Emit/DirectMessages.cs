using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Syntax;

namespace PromptGen.Generator.Emit;

/// <summary>
/// A conversation of fixed roles, text and texts alone, divided and trimmed now and not on each call. This second form
/// pays: compare the <c>MessagesAndOptions</c> benchmark with <c>MessagesWithHistory</c>, which goes through a writer.
/// </summary>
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
            .Select(message => (message.Role, Parts: Trimmed(message.Parts)))
            .Where(message => message.Parts.Count > 0)
            .Select(message => $"new {Ai}ChatMessage({Ai}ChatRole.{message.Role}, {TextOf(message.Parts)})")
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

    private static Piece PieceOf(BoundStatement part) =>
        part is BoundText text
            ? new Piece(PieceKind.Text, text.Text, 0, text.Text.Length)
            : new Piece(PieceKind.Value, "", 0, 0);

    /// <summary>No parts for a message of nothing but the template's white space.</summary>
    private List<BoundStatement> Trimmed(List<BoundStatement> parts)
    {
        var trimming = _format switch
        {
            MessageFormat.Conversation => Trimming.BlankLines,
            MessageFormat.Trimmed => Trimming.WhiteSpace,
            _ => Trimming.None,
        };
        var pieces = parts.Select(PieceOf).ToArray();
        if (Stretch.Trimmed(pieces, 0, pieces.Length - 1, trimming) is not { } stretch)
            return [];

        var kept = new List<BoundStatement>();
        for (var index = stretch.Start.Piece; index <= stretch.End.Piece; index++)
        {
            var (start, length) = stretch.Within(pieces, index);
            if (parts[index] is not BoundText text)
                kept.Add(parts[index]);
            else if (length > 0)
                kept.Add(text with { Text = text.Text.Substring(start, length) });
        }

        return kept;
    }
}
