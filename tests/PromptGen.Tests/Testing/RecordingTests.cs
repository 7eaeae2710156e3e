using PromptGen.Testing;

namespace PromptGen.Tests.Testing;

public sealed class RecordingTests : IDisposable
{
    private readonly Suite _suite = new("q: Q", "{q}", "{ name: c, data: d.csv, expect: { $: { contains: '{q}' } } }");

    public RecordingTests() => Rows(1, 10);

    public void Dispose() => _suite.Dispose();

    [Fact]
    public async Task Any_reply_and_any_size_replays_in_both_formats()
    {
        Rows(1, 1100);
        _suite.Answer = text => text + "\uFFFD\0\u2028" + new string('x', 4000);
        await _suite.RecordAsync();
        Assert.True((await _suite.ReplayAsync()).Passed);

        var first = $$"""{"formatVersion": 1, "replies": [{{string.Join(",", Lines.Skip(1))}}]}""";
        File.Move(_suite.Folder.At("p.recording.jsonl"), _suite.Folder.At("p.recording.json"));
        _suite.Folder["p.recording.json"] = first;
        Assert.True((await _suite.ReplayAsync()).Passed);
        Assert.Equal(first, _suite.Folder["p.recording.json"]);

        await _suite.ReplayAsync(
            new()
            {
                Client = _suite,
                Record = true,
                Sample = 1,
            }
        );
        Assert.Equal((1101, false), (Lines.Length, File.Exists(_suite.Folder.At("p.recording.json"))));
    }

    [Fact]
    public async Task One_new_reply_does_not_replace_four()
    {
        Rows(1, 1);
        _suite.Answer = text =>
            _suite.Calls switch
            {
                1 or 2 => "no",
                <= 5 => text,
                _ => throw new IOException("Down"),
            };
        await _suite.RecordAsync(repeat: 4);
        var four = _suite.Recording;

        await _suite.RecordAsync(repeat: 4);

        Assert.Equal(four, _suite.Recording);
        Assert.Contains("50% of 1 row", (await _suite.ReplayAsync()).Message);
    }

    [Fact]
    public async Task A_run_that_ends_between_anothers_repeats_costs_it_none()
    {
        _suite.Answer = text =>
        {
            if (_suite.Calls == 3)
                _suite
                    .ReplayAsync(
                        new()
                        {
                            Client = _suite,
                            Record = true,
                            Missing = true,
                            Sample = 1,
                        }
                    )
                    .Wait();
            return text;
        };

        await _suite.RecordAsync(repeat: 5);

        Assert.Equal(51, Lines.Length);
    }

    [Fact]
    public async Task What_a_kill_leaves_is_used_and_completed()
    {
        string killed = null;
        _suite.Answer = text =>
        {
            killed ??= _suite.Calls == 7 ? _suite.Recording + """{"case":"c","ro""" : null;
            return text;
        };
        await _suite.RecordAsync();
        var whole = _suite.Recording;
        _suite.Folder["p.recording.jsonl"] = killed;

        Assert.Matches("(?s)^Skipped.*100% of 6 rows.*4 rows skipped", (await _suite.ReplayAsync()).ToString());
        Assert.Equal(PromptTestOutcome.Failed, (await _suite.ReplayAsync(new() { Strict = true })).Outcome);
        await _suite.ReplayAsync(
            new()
            {
                Client = _suite,
                Record = true,
                Missing = true,
            }
        );
        Assert.Equal((14, whole), (_suite.Calls, _suite.Recording));
    }

    [Fact]
    public async Task A_changed_row_is_one_line_and_a_sample_deletes_none()
    {
        await _suite.RecordAsync();
        var before = Lines;
        Rows(2, 10);

        await _suite.ReplayAsync(
            new()
            {
                Client = _suite,
                Record = true,
                Sample = 3,
            }
        );
        Assert.Empty(before.Except(Lines));
        await _suite.RecordAsync();
        Assert.Equal((1, 1), (before.Except(Lines).Count(), Lines.Except(before).Count()));
    }

    [Fact]
    public async Task Stale_rows_are_one_line_and_fail_whatever_the_rate()
    {
        await _suite.RecordAsync();
        _suite.Folder["p.md"] += "!";
        _suite.Folder["p.test.yaml"] = _suite.Folder["p.test.yaml"].Replace("name: c", "name: c, pass_rate: 0");

        Assert.Matches(@"^Failed\np: c\n  10 rows: .*stale[^\n]*$", (await _suite.ReplayAsync()).ToString());
    }

    [Fact]
    public async Task A_service_that_stays_down_is_left_alone_and_costs_nothing()
    {
        Rows(1, 60);
        await _suite.RecordAsync();
        var before = _suite.Recording;
        _suite.Answer = _ => throw new IOException("Down");

        Assert.Contains("60 rows unanswered", (await _suite.RecordAsync()).Message);
        Assert.Equal((85, before), (_suite.Calls, _suite.Recording));
    }

    private string[] Lines => _suite.Recording.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private void Rows(int first, int count) =>
        _suite.Folder["d.csv"] = "q\n" + string.Join('\n', Enumerable.Range(first, count).Select(row => $"q{row}"));
}
