using PromptGen.Compiler.Checks;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Editing;

/// <summary>The ways to fix what looks like role lines: make the prompt a conversation, or keep them as text.</summary>
internal static class RoleFixes
{
    public static IEnumerable<Proposal> For(CompiledPrompt prompt)
    {
        if (RoleLookalikeChecker.Find(prompt) is not (var meant, var file) || file != prompt.Source)
            yield break;

        if (!meant.HasBackslash)
            yield return new Proposal("Make it a conversation", [.. AsConversation(file, meant)]);

        var backslashes = file
            .RoleLabels.Where(label => meant.HasBackslash && label.HasBackslash)
            .Select(label => new Change(label.Span.Find("\\"), ""));
        yield return new Proposal(
            $"Keep it as text, with 'ignore: [{Rule.RoleLookalike.Id}]'",
            [HeaderChanges.Ignore(file.Document, Rule.RoleLookalike), .. backslashes]
        );
    }

    private static IEnumerable<Change> AsConversation(ParsedPrompt file, RoleLabel meant)
    {
        var (format, body) = (file.Document.Format, file.Body.Trim());
        var labels = file
            .RoleLabels.Where(label => label.IsRole && !label.HasBackslash)
            .Where(label => label == meant || (!label.IsIndented && (label.StandsAlone || !meant.StandsAlone)))
            .ToList();

        // Text before the first role line joins the system message, or becomes it.
        var opensWithRole = labels[0].Span.Trim().Start == body.Start || StartsWithRole(file);
        if (!opensWithRole)
            yield return Change.Insert(file.File, body.Start, format.MessageStart("system"));

        foreach (var label in labels)
        {
            var isFirst = label == labels[0];
            var end = isFirst && opensWithRole ? "" : format.MessageEnd;
            var joinsLeadingText = isFirst && !opensWithRole && label.Role == "system";
            yield return new Change(
                UpToItsText(label, file.Body),
                joinsLeadingText ? "" : end + format.MessageStart(label.Role)
            );
        }

        yield return Change.Insert(file.File, file.Body.End, format.MessageEnd);
        foreach (var line in RoleLinesInCode(file))
            yield return Change.Insert(file.File, line.Span.Start, "\\");
    }

    private static bool StartsWithRole(ParsedPrompt file) =>
        file.Nodes.FirstOrDefault(node => node.Span.Trim().Length > 0) is RoleNode;

    private static Span UpToItsText(RoleLabel label, Span body)
    {
        var file = label.Span.File;
        var nextLine = Math.Min(body.End, file.LineEnd(label.Span.End) + 1);
        return file.Between(label.Span.Start, label.StandsAlone ? nextLine : label.Rest.Start);
    }

    // Once the file is a conversation, these would start messages too.
    private static IEnumerable<RoleNode> RoleLinesInCode(ParsedPrompt file)
    {
        var code = new MarkdownCode(file.Body);
        return StartsWithRole(file)
            ? []
            : file
                .Nodes.Descendants()
                .OfType<RoleNode>()
                .Where(line => line.IsTentative && code.FenceAt(line.Span.Start) is not null);
    }
}
