using PromptGen.Benchmarks.Prompts;
using PromptGen.Benchmarks.Prompts.Scale;

namespace PromptGen.Benchmarks.Scaling;

/// <summary>Typed replies, whole and streamed.</summary>
internal static class ReplyWork
{
    private static readonly AuditPrompt Audit = new PromptLibrary().Scale.Audit("A ledger");

    public static Workload[] All =>
        [
            new("reply as clean JSON", 20, "items", items => Parse(Clean(items), items)),
            new("reply amid prose, with repairs", 20, "items", items => Parse(Untidy(items), items)),
            new("stream of a list", 20, "items", items => Stream(Clean(items), items)),
            new("stream after reasoning", 20, "items", items => Stream(Reasoning(items) + Clean(items), items)),
            new("stream of one text, not read", 2000, "characters", length =>
                Stream(Clean(1, new string('x', length)), 1, readsSummary: false)
            ),
            new("stream of one text, copied from each partial", 2000, "characters", length =>
                Stream(Clean(1, new string('x', length)), 1)
            ),
        ];

    public static string Clean(int items, string summary = "Mostly sound") =>
        $$"""{"summary": "{{summary}}", "findings": [{{Repeat(items, ", ", CleanItem)}}]}""";

    private static string CleanItem(int line) =>
        $$"""{"line": {{line}}, "severity": "needs_review", "settled": false, "note": "The sum of entry {{line}} is not that of its receipt."}""";

    private static string UntidyItem(int line) =>
        $"{{line: '{line}', 'Severity': 'Needs Review', settled: False, /* checked */ note: 'The sum of entry {line}\nis off.',}},";

    private static string Reasoning(int steps) =>
        $"<think>{Repeat(steps, " ", line => $$"""Entry [{{line}}] may be {"line": {{line}}}, but that's not sure.""")}</think>\n";

    private static string Untidy(int items) =>
        Reasoning(items)
        + Repeat(items, "\n", line => $"I compared entry {line} with row[\"id\"] and its {{receipt}}, as in [{line}].")
        + $"\n```json\n{{summary: 'Mostly sound', findings: [{Repeat(items, "\n", UntidyItem)}]}}\n```\nThat is all.";

    private static string Repeat(int count, string separator, Func<int, string> write) =>
        string.Join(separator, Enumerable.Range(1, count).Select(write));

    private static Func<Task> Parse(string reply, int items) =>
        () =>
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(Audit.ParseOutput(reply).Findings.Count, items);
            return Task.CompletedTask;
        };

    /// <summary>Reads of each partial what a display would redraw: the summary and the last item.</summary>
    private static Func<Task> Stream(string reply, int items, bool readsSummary = true) =>
        async () =>
        {
            using var model = new FixedModel(reply);
            var stream = model.StreamAsync(Audit);
            var shown = 0L;
            await foreach (var partial in stream)
                shown +=
                    (readsSummary ? partial.Summary?.Length ?? 0 : 0)
                    + (partial.Findings is [.., { Note: { } note }] ? note.Length : 0);

            ArgumentOutOfRangeException.ThrowIfZero(shown);
            ArgumentOutOfRangeException.ThrowIfNotEqual((await stream.GetResultAsync()).Value.Findings.Count, items);
        };
}
