using System.Globalization;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Testing.Recording;

/// <summary><c>name.recording.json</c>, beside <c>name.test.yaml</c>. It holds no address, header or key.</summary>
internal static class RecordingFile
{
    private const int FormatVersion = 1;

    /// <summary>Cases of one file can be recorded by tests that run side by side.</summary>
    private static readonly object Gate = new();

    public static string PathOf(string testPath) => TestFile.RecordingPath(PromptPath.TestedId(testPath)!);

    /// <summary>None if there is no such file.</summary>
    /// <exception cref="ProblemException">It cannot be read.</exception>
    public static List<RecordedReply> Read(TestFile tests)
    {
        var path = PathOf(tests.Source.FullPath);
        if (!File.Exists(path))
            return [];

        var file = Disk.Read("", path, syntax: null);
        var root = DocumentReader.ReadSettingsFile(file);
        return NumberOf(root["formatVersion"]) switch
        {
            FormatVersion when root["replies"] is DataList replies => [.. replies.Items.Select(ReadReply)],
            > FormatVersion => throw Unreadable(
                file.Start,
                $"It has format {root["formatVersion"]}, and this PromptGen reads up to {FormatVersion}. Update PromptGen."
            ),
            _ => throw Unreadable(file.Start, "It needs 'formatVersion' and 'replies'."),
        };
    }

    /// <summary>Stores replies in place of those of the same case, variant, environment and model, and drops those that are stale or whose case is gone.</summary>
    public static void Update(TestFile tests, IReadOnlyList<RecordedReply> fresh, Predicate<RecordedReply> isStale)
    {
        if (fresh.Count == 0)
            return;

        lock (Gate)
        {
            var cases = tests.Cases.Select(one => one.Name).ToHashSet();

            // A case with a misspelt 'name' key looks like one that is gone.
            var isInDoubt = tests.Problems.Count > 0 || tests.Cases.Any(one => one.Problems.Count > 0);
            var replaced = fresh.Select(KeyOf).ToHashSet();
            var replies = Read(tests)
                .Where(reply => isInDoubt || cases.Contains(reply.Case))
                .Where(reply => !replaced.Contains(KeyOf(reply)) && !isStale(reply))
                .Concat(fresh)
                .OrderBy(reply => reply.Case, StringComparer.Ordinal)
                .ThenBy(reply => reply.Variant, StringComparer.Ordinal)
                .ThenBy(reply => reply.Environment, StringComparer.Ordinal)
                .ThenBy(reply => reply.Model, StringComparer.Ordinal)
                .ThenBy(reply => (reply.IsCanned, reply.Run));
            var root = new DataMap
            {
                { "formatVersion", FormatVersion },
                { "replies", new DataList(replies.Select(Write)) },
            };
            WholeFile.Write(PathOf(tests.Source.FullPath), JsonWriter.Write(root, indented: true) + "\n");
        }
    }

    private static (string, string, string?, string?, bool) KeyOf(RecordedReply reply) =>
        (reply.Case, reply.Variant, reply.Environment, reply.Model, reply.IsCanned);

    private static DataMap Write(RecordedReply reply)
    {
        var written = new DataMap
        {
            { "case", reply.Case },
            { "variant", reply.Variant.Length > 0 ? reply.Variant : null },
            { "environment", reply.Environment },
            { "model", reply.Model },
            { "run", Number(reply.Run > 1 ? reply.Run : null) },
            { "request", reply.Request },
            { "reply", reply.Text },
            { "fault", reply.Fault },
            { "inputTokens", Number(reply.InputTokens) },
            { "outputTokens", Number(reply.OutputTokens) },
            { "verdicts", reply.Verdicts.Count > 0 ? new DataList(reply.Verdicts.Select(Write)) : null },
        };
        written.Flag("canned", reply.IsCanned);
        return written;
    }

    private static DataMap Write(Verdict verdict) =>
        new()
        {
            { "path", verdict.Path },
            { "judge", verdict.Criterion },
            { "passed", verdict.Passed },
            { "reason", verdict.Reason },
        };

    private static RecordedReply ReadReply(DataNode reply) =>
        new(TextOf(reply, "case"), reply["variant"]?.Text ?? "", TextOf(reply, "request"), TextOf(reply, "reply"))
        {
            Environment = reply["environment"]?.Text,
            Model = reply["model"]?.Text,
            Run = (int)(NumberOf(reply["run"]) ?? 1),
            IsCanned = reply["canned"]?.IsTrue == true,
            Fault = reply["fault"]?.Text,
            InputTokens = NumberOf(reply["inputTokens"]),
            OutputTokens = NumberOf(reply["outputTokens"]),
            Verdicts = [.. (reply["verdicts"]?.Items ?? []).Select(ReadVerdict)],
        };

    private static Verdict ReadVerdict(DataNode verdict) =>
        new(
            TextOf(verdict, "path"),
            TextOf(verdict, "judge"),
            verdict["passed"]?.IsTrue == true,
            verdict["reason"]?.Text ?? ""
        );

    private static string TextOf(DataNode owner, string key) =>
        owner[key]?.Text ?? throw Unreadable(owner.Span, $"An entry has no '{key}'.");

    private static long? NumberOf(DataNode? node) => (long?)(node as DataScalar)?.Number;

    private static DataScalar? Number(long? number) =>
        number is { } given ? new(ScalarKind.Number, given.ToString(CultureInfo.InvariantCulture)) : null;

    private static ProblemException Unreadable(Span at, string why) =>
        new(new Problem(Rule.BadTest, at, $"This recording cannot be read. {why} Or delete it, and record again."));
}
