using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;
using static PromptGen.Tests.Streaming.PiecewiseModel;

namespace PromptGen.Tests.Streaming;

/// <summary>In these replies a bar marks where the stream is cut, and in what is shown it parts the partial values.</summary>
public class StreamTests
{
    private static readonly Prompt<JsonElement> Note = Load(
        "{ text: string, 'count?': integer, 'state?': ready|needs_info, 'tags?': 'string[]' }"
    );

    internal static Prompt<JsonElement> Load(string schema, string name = "note") =>
        (Prompt<JsonElement>)
            PromptLoader.FromText($"---\noutput:\n  schema: {schema}\n---\nAnswer.", name + ".md").Get(name);

    [Theory]
    [InlineData("{'text': 'a|b', 'count': 1|2|, |'x': 1|}", "{'text':'a'}|{'text':'ab'}|{'text':'ab','count':12}")]
    [InlineData("{Text: 'a', state: 'Needs| Info|',|}", "{'text':'a'}|{'text':'a','state':'needs_info'}")]
    [InlineData(@"{'text': 'a\|n\ud8|3d|\ude|00|'}", @"{'text':'a'}|{'text':'a\n'}|{'text':'a\n😀'}")]
    [InlineData("{'text': 'a', /* 'count': 1, |*/ 'text': 'a|'}", "{'text':'a'}")]
    [InlineData("<think>{'text': 'no|'}</th|ink>\n```json\n{'text': 'a|b'}```", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("Maybe\n{'text': 'no|'}\n</think>{'text': 'a|b'}", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("{'text': 'no'}</think>|{'text': 'a|b'}", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("<think>{'x': '</think>{text: \"no|\"}'}</think>{'text': 'a|b'}", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("<think>a</think><think>{'text': 'no|'}</think>{'text': 'a|b'}", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("{'text': '</think>{|x'}", "{'text':'</think>{'}|{'text':'</think>{x'}")]
    [InlineData("{name|} is {'text': 'no|'} but:\n{'text': 'a|b'}", "{'text':'ab'}")]
    [InlineData("{'text': 'a|'}\n{'text': 'b|'}", "{'text':'a'}|Ambiguous")]
    [InlineData("{'text': 'no|'}</think>{'text': 'a|b'}", "{'text':'no'}|Ambiguous")]
    [InlineData("{'text': 'a', |'text': 'ab|'}", "{'text':'a'}|Invalid")]
    [InlineData("{'text': 'a', |'count': 4.7, 'tags': ['x|']}", "{'text':'a'}|Invalid")]
    [InlineData("{'text': 'a|b", "{'text':'a'}|{'text':'ab'}|CutOff")]
    public async Task Only_what_is_sure_is_shown(string reply, string shown) =>
        Assert.Equal(shown, await WatchAsync(Saying(reply.Split('|')).StreamAsync(Note)));

    [Theory]
    [InlineData("string", "{'value': 'a|b'}", "'a'|'ab'")]
    [InlineData("integer", "{'value': 1|2 |}", "12")]
    [InlineData("'integer[]'", "{'value': [1|2, 3|4]}", "[12]|[12,34]")]
    [InlineData("'integer[]'", "[1, |2] are sources.\n[3|]", "[3]")]
    [InlineData("'string[]'", "['a|b']", "['a']|['ab']")]
    public async Task A_reply_that_is_no_object_is_shown_without_its_wrapper(
        string schema,
        string reply,
        string shown
    ) => Assert.Equal(shown, await WatchAsync(Saying(reply.Split('|')).StreamAsync(Load(schema))));

    [Theory]
    [InlineData("Let me look.", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("{'text': 'no'}", "{'text':'a'}|{'text':'ab'}")]
    [InlineData("{'text': 'no|'}", "{'text':'no'}|Ambiguous")]
    public async Task Text_before_a_tool_call_is_no_answer(string before, string shown)
    {
        var model = new PiecewiseModel([
            .. Updates(before.Split('|')),
            new(ChatRole.Assistant, [new FunctionCallContent("1", "look")]),
            new(ChatRole.Tool, [new FunctionResultContent("1", "found")]),
            new(ChatRole.Assistant, [new TextReasoningContent("{'text': 'hm")]),
            .. Updates("{'text': 'a", "b'}"),
        ]);

        Assert.Equal(shown, await WatchAsync(model.StreamAsync(Note)));
    }

    [Theory]
    [InlineData("length", "TokenLimit")]
    [InlineData("refusal", "Refusal")]
    public async Task A_bad_ending_throws_although_the_json_is_whole(string finish, string reason)
    {
        var model = new PiecewiseModel([.. Updates("{'text': 'a", "'}"), new() { FinishReason = new(finish) }]);

        Assert.Equal("{'text':'a'}|" + reason, await WatchAsync(model.StreamAsync(Note)));
    }

    [Fact]
    public async Task A_bad_reply_is_sent_back_within_one_trace_unless_it_was_shown()
    {
        var prompt = Load("{ text: string }", "streamed-twice");
        var traces = new List<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "PromptGen",
            Sample = (ref options) =>
                options.Name == "prompt streamed-twice" ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStopped = activity =>
            {
                if (activity.OperationName == "prompt streamed-twice")
                    traces.Add(activity);
            },
        };
        ActivitySource.AddActivityListener(listener);
        var good = Updates("{'text': 'a", "b'}");
        PiecewiseModel After(params string[] bad) => new(Updates(bad), good);

        Assert.Equal("{'text':'a'}|{'text':'ab'}", await WatchAsync(After("No.").StreamAsync(prompt)));
        Assert.Equal(2, Assert.Single(traces).GetTagItem("promptgen.attempts"));
        Assert.Equal("{'text':'x'}|CutOff", await WatchAsync(After("{'text': 'x").StreamAsync(prompt)));
        Assert.Equal(ActivityStatusCode.Error, traces[1].Status);
        Assert.Equal("ab", TextOf(await After("{'text': 'x").StreamAsync(prompt).GetResultAsync()));
    }

    [Fact]
    public async Task Leaving_early_ends_the_response_and_keeps_the_result()
    {
        var model = Saying("{'text': 'a", "b", "c'}");
        var stream = model.StreamAsync(Note, new ChatOptions { Temperature = 0.5f });

        var first = await stream.FirstAsync();
        await model.Closed;

        Assert.Equal("abc", TextOf(await stream.GetResultAsync()));
        Assert.Equal("a", first["Text"].Text);
        Assert.Null(first["count"]);
        Assert.Throws<KeyNotFoundException>(() => first["txet"]);
        Assert.Equal(0.5f, Assert.Single(model.Requests).Temperature);
        await Assert.ThrowsAsync<InvalidOperationException>(async () => await stream.FirstAsync());
    }

    [Fact]
    public async Task The_result_can_be_awaited_within_the_loop()
    {
        var stream = Saying("{'text': 'a", "b", "c'}").StreamAsync(Note);
        var seen = new List<string>();

        await foreach (var partial in stream)
            seen.Add(partial["text"].Text + " " + TextOf(await stream.GetResultAsync()));

        Assert.Equal(["a abc"], seen);
    }

    [Theory]
    [InlineData("stream")]
    [InlineData("loop")]
    [InlineData("result")]
    public async Task Each_token_stops_the_request(string given)
    {
        using var source = new CancellationTokenSource();
        CancellationToken For(string place) => place == given ? source.Token : default;
        var model = new PiecewiseModel(Updates("{'text': 'a")) { Hangs = true };
        var stream = model.StreamAsync(Note, cancellationToken: For("stream"));

        await stream.FirstAsync(For("loop"));
        var result = stream.GetResultAsync(For("result"));
        await source.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => result);
        await model.Closed;
    }

    [Fact]
    public void Allocation_grows_in_step_with_the_reply()
    {
        long Allocated(int count)
        {
            var model = Saying([
                "{'text': '",
                .. Enumerable.Repeat("word ", count),
                "', 'tags': [",
                .. Enumerable.Repeat("'tag',", count),
                "]}",
            ]);

            // The model never waits, so all of the work is on this thread.
            var before = GC.GetAllocatedBytesForCurrentThread();
            var partials = model.StreamAsync(Note).ToBlockingEnumerable();
            Assert.Equal(count, partials.Count(partial => partial["tags"]?.Items is [.., { Text: "tag" }]));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(10);
        Assert.InRange((double)Allocated(16_000) / Allocated(2_000), 6, 10);
    }

    private static string TextOf(PromptResult<JsonElement> result) => result.Value.GetProperty("text").GetString();

    /// <summary>The partial values, printed only after the end, and then the reason of a fault.</summary>
    private static async Task<string> WatchAsync(StreamingResult<JsonElement, PartialValue> stream)
    {
        var seen = new List<object>();
        try
        {
            await foreach (var partial in stream)
                seen.Add(partial);
            await stream.GetResultAsync();
        }
        catch (PromptOutputException fault)
        {
            Assert.Same(fault, await Assert.ThrowsAsync<PromptOutputException>(() => stream.GetResultAsync()));
            seen.Add(fault.Reason);
        }

        return string.Join('|', seen).Replace('"', '\'');
    }
}
