using System.Globalization;
using System.Text.Json;
using PromptGen.Compiler.Data;
using PromptGen.Descriptors;

namespace PromptGen.Testing.Recording;

/// <summary>A reply as an entry of a recording, in either format.</summary>
internal static class ReplyJson
{
    public static DataMap Write(RecordedReply reply) =>
        new()
        {
            { "case", reply.Case },
            { "row", reply.Row },
            { "variant", reply.Variant.Length > 0 ? reply.Variant : null },
            { "environment", reply.Environment },
            { "model", reply.Model },
            { "canned", DataNode.Flag(reply.IsCanned) },
            { "run", Number(reply.Run > 1 ? reply.Run : null) },
            { "request", reply.Request },
            { "reply", reply.Text },
            { "fault", reply.Fault },
            { "calls", reply.Calls is null ? null : new DataList(reply.Calls.Select(Write)) },
            { "attempts", Number(reply.Attempts > 1 ? reply.Attempts : null) },
            { "inputTokens", Number(reply.InputTokens) },
            { "cachedTokens", Number(reply.CachedTokens > 0 ? reply.CachedTokens : null) },
            { "outputTokens", Number(reply.OutputTokens) },
            { "verdicts", DataList.UnlessEmpty(reply.Verdicts.Select(Write)) },
        };

    /// <exception cref="JsonException">It is no reply.</exception>
    public static RecordedReply Read(JsonElement reply) =>
        new(Needed(reply, "case"), reply.TextOf("variant") ?? "", Needed(reply, "request"), Needed(reply, "reply"))
        {
            Row = reply.TextOf("row"),
            Environment = reply.TextOf("environment"),
            Model = reply.TextOf("model"),
            IsCanned = reply.FlagOf("canned"),
            Run = (int)(NumberOf(reply, "run") ?? 1),
            Fault = reply.TextOf("fault"),
            Calls = reply.Find("calls") is null ? null : [.. reply.ItemsOf("calls").Select(ReadCall)],
            Attempts = (int)(NumberOf(reply, "attempts") ?? 1),
            InputTokens = NumberOf(reply, "inputTokens"),
            CachedTokens = NumberOf(reply, "cachedTokens"),
            OutputTokens = NumberOf(reply, "outputTokens"),
            Verdicts = [.. reply.ItemsOf("verdicts").Select(ReadVerdict)],
        };

    public static long? NumberOf(JsonElement owner, string key) =>
        owner.Find(key) is { ValueKind: JsonValueKind.Number } value && value.TryGetInt64(out var number)
            ? number
            : null;

    private static DataMap Write(Verdict verdict) =>
        new()
        {
            { "path", verdict.Path },
            { "judge", verdict.Criterion },
            { "passed", verdict.Passed },
            { "reason", verdict.Reason },
        };

    private static DataMap Write(ToolCall call) =>
        new() { { "name", call.Name }, { "arguments", JsonReader.Read(call.Arguments.GetRawText(), call.Name) } };

    private static Verdict ReadVerdict(JsonElement verdict) =>
        new(
            Needed(verdict, "path"),
            Needed(verdict, "judge"),
            verdict.FlagOf("passed"),
            verdict.TextOf("reason") ?? ""
        );

    private static ToolCall ReadCall(JsonElement call) =>
        new(Needed(call, "name"), call.Find("arguments") ?? JsonElement.Parse("{}"));

    private static string Needed(JsonElement owner, string key) =>
        owner.TextOf(key) ?? throw new JsonException($"An entry has no '{key}'.");

    private static DataScalar? Number(long? number) =>
        number is { } given ? new(ScalarKind.Number, given.ToString(CultureInfo.InvariantCulture)) : null;
}
