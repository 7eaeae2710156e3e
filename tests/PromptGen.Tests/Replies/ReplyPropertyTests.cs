using System.Diagnostics;
using System.Text.Json;
using CsCheck;
using Xunit.Abstractions;

namespace PromptGen.Tests.Replies;

public class ReplyPropertyTests(ITestOutputHelper log)
{
    private static readonly TypedPrompt Verdict = new("{ approved: boolean, reason: string, ids: 'integer[]' }");

    private static readonly string[] Scraps =
    [
        "a",
        " ",
        "\n",
        "\"",
        "'",
        "\\",
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        "```",
        "```json\n",
        "<think>",
        "</think>",
        "</reasoning>",
        "é😀",
        "//",
        "/*",
        "None",
        "1e999",
        "-",
        "\\u",
        "\\ud83d",
        """{"approved":true,"reason":"","ids":[]}""",
    ];

    private static readonly string[] Prose =
    [
        "Sure!",
        "See [1] and [2, 3].",
        "It's in [0, 100).",
        "Use {name} or [a link](x).",
        "- [ ] to do",
        "```\ncode\n```",
        "She said \"no\".",
        "1.",
        "{\"other\": 1}",
        "[3] A source",
        "a < b",
    ];

    private static readonly JsonSerializerOptions[] Styles =
    [
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping },
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping, WriteIndented = true },
    ];

    private static readonly Gen<string> Value = Gen.Select(
        Gen.Bool,
        Seeded.Pick(Scraps).Array[0, 6],
        Gen.Int[0, 99].Array[0, 3],
        Seeded.Pick(Styles),
        (approved, reason, ids, style) =>
            JsonSerializer.Serialize(
                new
                {
                    approved,
                    reason = string.Concat(reason),
                    ids,
                },
                style
            )
    );

    private static readonly Gen<string> Talk = Gen.OneOf(
            Seeded.Pick(Prose),
            Value.Select(draft => $"The note says {draft}, which I ignore.")
        )
        .Array[0, 3]
        .Select(lines => string.Concat(lines.Select(line => line + "\n")));

    private static readonly Gen<string> Reasoning = Gen.Select(
        Seeded.Pick("", "<think>*</think>", "<thinking>\n*</thinking>\n", "<reasoning>*</reasoning>", "*</think>\n"),
        Gen.OneOf(Talk, Value.Select(draft => draft + "\n"), Value.Select(draft => $"```json\n{draft}\n```\n")).Array[
            0,
            3
        ],
        (frame, thoughts) => frame.Replace("*", string.Concat(thoughts))
    );

    private static readonly Gen<(string Answer, string Before, string After)> Reply = Gen.Select(
        Value,
        Reasoning,
        Talk,
        Seeded.Pick(("", "\n"), ("```json\n", "\n```\n"), ("Here: ```", "```\n")),
        Talk,
        (answer, reasoning, before, fence, after) => (answer, reasoning + before + fence.Item1, fence.Item2 + after)
    );

    [Fact]
    public void An_answer_that_stands_alone_is_found_among_drafts_and_prose() =>
        Seeded.Check(Reply, 3000, reply =>
            Assert.True(
                Verdict.Read(reply.Answer) == Verdict.Read(reply.Before + reply.Answer + reply.After),
                reply.ToString()
            )
        );

    [Fact]
    public void An_answer_in_a_sentence_or_cut_off_gives_that_value_or_an_error() =>
        Seeded.Check(Gen.Select(Value, Reasoning, Talk, Gen.Double.Unit), 3000, one =>
        {
            var (answer, reasoning, talk, share) = one;
            var inSentence = Verdict.Read($"{reasoning}{talk}So it is {answer}, I think.");
            var cutOff = Verdict.Read(reasoning + talk + answer[..(1 + (int)(share * (answer.Length - 2)))]);

            Assert.True(inSentence == Verdict.Read(answer) || inSentence == "Ambiguous", one.ToString());
            Assert.True(cutOff == "CutOff", one.ToString());
        });

    [Fact]
    public void Mutated_replies_give_a_value_or_a_reason_and_never_crash()
    {
        // CI reads a fixed number of replies. Set PROMPTGEN_FUZZ_MINUTES for a long run.
        var minutes = double.TryParse(Environment.GetEnvironmentVariable("PROMPTGEN_FUZZ_MINUTES"), out var asked)
            ? asked
            : 0;
        TypedPrompt[] prompts =
        [
            Verdict,
            new("any"),
            new("string"),
            new("integer[]"),
            new("{ (*): any }"),
            new("{ 'reason?': any, 'ids?': 'decimal[]', 'approved?': boolean }"),
        ];
        var seeds = Seeded.Draw(Reply, 500).ConvertAll(reply => reply.Before + reply.Answer + reply.After);
        seeds.AddRange(Seeded.Draw(Value, 500));
        var (random, clock, count, values) = (new Random((int)Seeded.Seed), Stopwatch.StartNew(), 0, 0);
        for (; count < 20_000 || clock.Elapsed.TotalMinutes < minutes; count++)
        {
            var reply = Mutate(seeds[random.Next(seeds.Count)], random);
            var result = "";
            var fault = Record.Exception(() => result = prompts[random.Next(prompts.Length)].Read(reply));

            Assert.True(fault is null, $"{JsonSerializer.Serialize(reply)}\n{fault}");
            values += char.IsUpper(result[0]) ? 0 : 1;
        }

        log.WriteLine($"{count} replies, {values} with a value, in {clock.Elapsed}");
        Assert.InRange(values, count / 20, count);
    }

    private static string Mutate(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
        {
            var at = random.Next(text.Length);
            var piece = text.Substring(at, Math.Min(random.Next(1, 10), text.Length - at));
            text = random.Next(10) switch
            {
                0 => text[..at],
                1 => text.Insert(at, string.Concat(Enumerable.Repeat(piece, random.Next(2, 100)))),
                2 => text.Replace('"', '\''),
                < 6 => text.Remove(at, piece.Length),
                _ => text.Insert(at, Scraps[random.Next(Scraps.Length)]),
            };
        }

        return text;
    }
}
