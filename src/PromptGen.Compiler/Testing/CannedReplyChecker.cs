using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Testing;

/// <summary>Holds a canned reply to the output type, if it is plain JSON. The runtime may find an answer in any other text.</summary>
internal static class CannedReplyChecker
{
    public static void Check(DataNode? reply, PromptType? output, CaseProblems problems)
    {
        if (reply is null || output is null || AsJson(reply) is not { } json || !IsAnswerItself(json, output))
            return;

        Span InTestFile(Span at) => json == reply ? at : reply.Span.Find(at.Text);
        new ValueChecker(
            (at, fault) => problems.Add(InTestFile(at), $"This reply does not fit the output schema: {fault}"),
            isReply: true
        ).Check(json, output, path: "");
    }

    private static DataNode? AsJson(DataNode reply)
    {
        try
        {
            return reply.Text is { } text ? JsonReader.Read(text, "reply") : reply;
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    /// <summary>False where the JSON could be a wrapper around the answer.</summary>
    private static bool IsAnswerItself(DataNode json, PromptType output) =>
        (output, json) switch
        {
            (RecordType record, DataMap) => json.Entries.All(entry =>
                entry.Value is DataScalar
                || TestedPrompt.Named(entry.Key, record.Shape.Fields, member => member.Name) is not null
            ),
            _ => output is ListType && json is DataList,
        };
}
