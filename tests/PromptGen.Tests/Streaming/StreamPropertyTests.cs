using System.Text.Json;
using CsCheck;

namespace PromptGen.Tests.Streaming;

public class StreamPropertyTests
{
    private static readonly Prompt<JsonElement> Report = StreamTests.Load(
        "{ title: string, score: number, done: boolean, 'items(array)': { name: string, 'size?': integer }, 'notes(object)': { '(*)': string } }"
    );

    private static readonly Gen<string> Text = Seeded
        .Pick("a", "é ", "😀", @"\ud83d\ude00", @"\n", @"\\", "\\\"", @"\u00e9", "\n", "</think>", "{", "]", "'", "//")
        .Array[0, 6]
        .Select(parts => $"\"{string.Concat(parts)}\"");

    private static readonly Gen<string> Item = Gen.Select(
        Text,
        Seeded.Pick("", ", size: 120", ", 'Size': \"-7\"", ", size: null", ", other: [{}, 1e3]"),
        (name, rest) => $"{{\"name\": {name}{rest}}}"
    );

    private static readonly Gen<string> Json = Gen.Select(
            Text,
            Seeded.Pick("12.5", "-300", "1e2", "\"0.25\""),
            Seeded.Pick("true", "False", "\"true\""),
            Item.Array[0, 3],
            Text.Array[0, 3],
            (title, score, done, items, notes) =>
                new[]
                {
                    $"\"title\": {title}",
                    $"score : {score}",
                    $"'done':{done}",
                    $"\"items\": [{string.Join(",", items)}]",
                    $"\"notes\": {{{string.Concat(notes.Select((note, index) => $"k{index}: {note},"))}}}",
                }
        )
        .SelectMany(members => Gen.Shuffle(members))
        .Select(Seeded.Pick(",", ",\n  ", " /* } */, // ]\n"), (members, comma) =>
            $"{{{string.Join(comma, members)}}}"
        );

    private static readonly Gen<string> Reply = Gen.Select(
        Seeded.Pick(
            "#",
            "```json\n#\n```",
            "<think>{\"title\": \"SECRET\"}</think>\n#",
            "Try\n{\"title\": \"SECRET\"}\n</think>#",
            "<answer>#</answer> That is {all}.",
            "For {name}:\n#"
        ),
        Json,
        (frame, json) => frame.Replace("#", json)
    );

    private static readonly Gen<(string Reply, int[] Steps)> Cut = Gen.Select(Reply, Gen.Int[1, 7].Array[1, 9]);

    [Fact]
    public async Task However_a_reply_is_cut_its_partials_only_grow_into_the_result()
    {
        foreach (var (reply, steps) in Seeded.Draw(Cut, 400))
        {
            var stream = PiecewiseModel.Saying(Pieces(reply, steps)).StreamAsync(Report);
            var seen = await stream.Select(partial => (Kept: partial, Json: partial.ToString())).ToListAsync();
            var result = (await stream.GetResultAsync()).Value;

            Assert.Equal(Report.ParseOutput(reply).GetRawText(), result.GetRawText());
            Assert.True(seen.Count > 1 != reply.StartsWith("For", StringComparison.Ordinal), reply);
            Assert.All(seen, partial => Assert.Equal(partial.Json, partial.Kept.ToString()));
            Assert.All(seen, partial => Assert.True(IsPart(JsonElement.Parse(partial.Json), result), reply));
            Assert.Equal(result.GetProperty("title").GetString(), seen[^1].Kept["title"].Text);
            foreach (var (earlier, later) in seen.Zip(seen.Skip(1)))
            {
                Assert.NotEqual(earlier.Json, later.Json);
                Assert.True(IsPart(JsonElement.Parse(earlier.Json), JsonElement.Parse(later.Json)), reply);
            }
        }
    }

    [Fact]
    public async Task A_damaged_reply_gives_the_result_of_parsing_it_or_a_fault()
    {
        var damage = Gen.Select(
            Cut,
            Gen.Double[0, 1],
            Seeded.Pick("", "\"", "}", "]", "\\", ",", "{", "/", "</think>")
        );
        foreach (var ((whole, steps), place, insert) in Seeded.Draw(damage, 1500))
        {
            var at = (int)(place * (whole.Length - 1));
            var reply = whole.Remove(at, 1).Insert(at, insert);
            var stream = PiecewiseModel.Saying(Pieces(reply, steps)).StreamAsync(Report);

            var fault = await Record.ExceptionAsync(async () => await stream.Select(one => $"{one}").ToListAsync());

            if (!Report.TryParseOutput(reply, out var parsed))
                Assert.IsType<PromptOutputException>(fault);
            else if (fault is null)
                Assert.Equal(parsed.GetRawText(), (await stream.GetResultAsync()).Value.GetRawText());
            else
                Assert.Fail($"{fault.Message}\n{reply}");
        }
    }

    private static IEnumerable<string> Pieces(string reply, int[] steps)
    {
        for (int at = 0, index = 0; at < reply.Length; index++)
        {
            var length = Math.Min(steps[index % steps.Length], reply.Length - at);
            yield return reply.Substring(at, length);
            at += length;
        }
    }

    // GetString throws for half of a surrogate pair.
    private static bool IsPart(JsonElement part, JsonElement whole) =>
        part.ValueKind switch
        {
            JsonValueKind.String => whole.GetString().StartsWith(part.GetString(), StringComparison.Ordinal),
            JsonValueKind.Array => part.GetArrayLength() <= whole.GetArrayLength()
                && part.EnumerateArray().Zip(whole.EnumerateArray(), IsPart).All(fits => fits),
            JsonValueKind.Object => part.EnumerateObject()
                .All(member => whole.TryGetProperty(member.Name, out var same) && IsPart(member.Value, same)),
            _ => JsonElement.DeepEquals(part, whole),
        };
}
