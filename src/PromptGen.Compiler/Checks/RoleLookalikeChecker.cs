using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Checks;

/// <summary>Warns of what looks like role lines in a prompt that is one message.</summary>
internal static class RoleLookalikeChecker
{
    public static IEnumerable<Problem> Check(CompiledPrompt prompt)
    {
        if (Find(prompt) is not (var label, var file))
            return [];

        var format = file.Document.Format;
        var start = format.MessageStart(label.Role).TrimEnd();
        var isWellWritten = label.StandsAlone && label.Span.Text == start;
        var advice =
            label.HasBackslash ? LookalikeProblems.ForBackslash
            : isWellWritten ? LookalikeProblems.ForLateRole
            : LookalikeProblems.ForRole(start, format.RoleLinesStandAlone);
        return [LookalikeProblems.NoMessage(label.Span.Trim(), advice)];
    }

    /// <summary>The first label that was probably meant to start a message. The others have the same cause.</summary>
    public static (RoleLabel Label, ParsedPrompt File)? Find(CompiledPrompt prompt)
    {
        // Whether a partial's lines start messages is up to its includer.
        var files = prompt.Files.Where(file => file.RoleLabels.Count > 0).ToList();
        if (prompt.Path.Role == FileRole.Partial || files.Count == 0)
            return null;

        var statements = prompt.Body.Descendants().ToList();
        var starts = statements.FindAll(one =>
            one is BoundMark { Kind: MarkKind.Role or MarkKind.Messages or MarkKind.Call }
        );
        if (starts.Count > 1)
            return null;

        var opening = Opening(statements);
        var start = starts.Find(one => one.Span.Length > 0)?.Span;
        foreach (var file in files.Where(file => !file.Document.Ignored.Contains(Rule.RoleLookalike.Id)))
        {
            var labels = file.RoleLabels.Where(label => !Overlaps(label.Span, start)).ToList();
            var transcript = new Transcript(labels);
            var meant = labels.Find(label =>
                label.IsRole
                && (
                    Overlaps(label.Span, opening) && start is null
                        ? IsMeantAsFirstLine(label)
                        : IsMeantAsLaterLine(label, transcript, isConversation: start is not null)
                )
            );
            if (meant is not null)
                return (meant, file);
        }

        return null;
    }

    /// <summary>The first character that the prompt prints, unless a value comes before it.</summary>
    private static Span? Opening(List<BoundStatement> statements)
    {
        var first = statements.Find(one =>
            one is BoundPrint || (one is BoundText text && !string.IsNullOrWhiteSpace(text.Text))
        );
        return first is BoundText ? first.Span.Trim() with { Length = 1 } : null;
    }

    private static bool Overlaps(Span label, Span? other) =>
        other is { } span && span.File == label.File && span.Start < label.End && label.Start < span.End;

    // "User: ..." opens a transcript, and "System: Linux" or "Developer: ..." a list of facts.
    private static bool IsMeantAsFirstLine(RoleLabel label) =>
        label.StandsAlone
        || (label.IsExact && label.Role is "system" or "developer")
        || (label.Role == "system" && label.Rest.Has(' '));

    private static bool IsMeantAsLaterLine(RoleLabel label, Transcript transcript, bool isConversation)
    {
        if (label.IsIndented || (label.HasBackslash && isConversation))
            return false;
        if (!label.StandsAlone)
            return isConversation && label is { IsExact: true, Role: "user" } && !transcript.HasReplies;

        // A bare "Assistant:" cues the model's answer.
        return label.Role is "system" or "developer"
            || (!transcript.HasTurns && (label.IsExact || label.HasBackslash || label.Role == "user"));
    }

    /// <summary>Whether a file quotes an exchange, with each speaker's words on the line of the name.</summary>
    private sealed class Transcript(List<RoleLabel> labels)
    {
        public bool HasTurns { get; } =
            labels.Exists(label => !label.StandsAlone && label.Role is not ("system" or "developer"));

        public bool HasReplies { get; } = labels.Exists(label => label.Role is "assistant" or "ai");
    }
}
