using System.Text.Json;
using CsCheck;
using PromptGen.Loading;

namespace PromptGen.Tests.Replies;

/// <summary>Generated code reads a clean reply in one pass. The loader never does, and <see cref="TypedPrompt"/> holds one to the other.</summary>
public class CleanReplyTests
{
    private const string Schema = """
        { type: object, required: [Id], properties: {
              Id: { type: integer, minimum: -7 }, note: { type: [string, 'null'], maxLength: 3 }, free_text: { type: string },
              share: { type: number }, ok: { type: boolean }, day: { type: string, format: date },
              kind: { enum: [a, A, b c] }, ids: { type: array, maxItems: 2, items: { type: integer } },
              parts: { type: array, items: { type: object, required: [x], properties: { x: { type: string } } } },
              more: { type: object, additionalProperties: { type: number } } } }
        """;

    private static readonly string[] Numbers =
    [
        "0",
        "-0",
        "7",
        "-7",
        "-8",
        "01",
        "1.",
        ".5",
        "1.0",
        "1.5",
        "1e2",
        "1E+2",
        "1e",
        "1e999",
        "-",
        "+1",
        "999999999",
        "2147483647",
        "2147483648",
        "\"7\"",
        "null",
    ];

    private static readonly string[] Texts =
    [
        "\"\"",
        "\"a\"",
        "\"A\"",
        "\"b c\"",
        "\"B_C\"",
        "\"abcd\"",
        "\"\\u0061\"",
        "\"\\u00e\"",
        "\"\\\"\\\\\\/\"",
        "\"\\b\\f\\n\\r\\t\"",
        "\"\\x\"",
        "\"\\\"",
        "\"😀\"",
        "\"\\ud83d\\ude00\"",
        "\"\ud83d\"",
        "\"\n\"",
        "\"```\"",
        "\"</think>\"",
        "\"2030-01-31\"",
        "\"2030-02-31\"",
        "null",
        "nul",
        "7",
    ];

    private static readonly Gen<string> Number = Seeded.Pick(Numbers);
    private static readonly Gen<string> Text = Seeded.Pick(Texts);

    private static readonly Gen<string> Members = Gen.OneOf(
        Member(Number, "Id", "id", "share", "other"),
        Member(Text, "note", "Note", "free_text", "freeText", "day", "kind", "n\\u006fte"),
        Member(Seeded.Pick("true", "false", "null", "True", "truer"), "ok"),
        Member(Several("[", Number, "]"), "ids"),
        Member(Several("[", Several("{", Member(Text, "x", "X"), "}"), "]"), "parts"),
        Member(Several("{", Member(Number, "k", "K", ""), "}"), "more")
    );

    [Fact]
    public void One_pass_gives_what_the_full_reader_gives()
    {
        var prompt = new TypedPrompt(Schema);
        var objects = Gen.OneOf(Several("{\"Id\":1,", Members, "}"), Several("{", Members, "}"));
        var frames = Seeded.Pick(
            "*",
            "*",
            " \n*\r\n",
            "```json\n*\n```",
            "```json\n*",
            "*\n```",
            "*,",
            "*\0",
            "*{\"Id\":2}"
        );
        var replies = Seeded.Draw(Gen.Select(objects, frames, (json, frame) => frame.Replace("*", json)), 20_000);

        Assert.InRange(replies.Count(reply => prompt.Read(reply)[0] == '{'), 1500, 15_000);
    }

    [Theory]
    [InlineData("""{"value":[1,2]}""", "[1,2]")]
    [InlineData("""{"value":[1],"value":[2]}""", "Invalid")]
    [InlineData("""{"value":[1]""", "CutOff")]
    [InlineData("""{"value":null}""", "Invalid")]
    public void A_wrapped_value_is_unwrapped(string reply, string expected) =>
        Assert.Equal(expected, Wrapped.Read(reply));

    [Fact]
    public void A_reply_that_is_one_object_keeps_its_own_text()
    {
        const string Reply = """{"s": {"k": "a\nb\u00e9"}}""";
        var prompt = PromptLoader.FromText("---\noutput:\n  schema: { s: any }\n---\nAnswer.").Get("prompt");

        Assert.Equal(Reply, ((Prompt<JsonElement>)prompt).ParseOutput(Reply).GetRawText());
    }

    [Fact]
    public void A_clean_reply_allocates_a_fraction_of_what_one_in_prose_does()
    {
        var prompt = new TestProject { ["p.md"] = $"---\noutput:\n  schema: {Schema}\n---\nAnswer." }
            .Build()
            .Call("p");
        const string Json = """{"id": 1, "kind": "a", "parts": [{"x": "one"}, {"x": "two"}]}""";
        long Allocated(string reply)
        {
            TypedPrompt.Parse(prompt, reply);
            var before = GC.GetAllocatedBytesForCurrentThread();
            TypedPrompt.Parse(prompt, reply);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.All([Json, $"```json\n{Json}\n```"], clean =>
            Assert.InRange(Allocated(clean), 0, Allocated("Here:\n" + Json) / 2)
        );
    }

    private static TypedPrompt Wrapped { get; } = new("integer[]");

    private static Gen<string> Member(Gen<string> value, params string[] names) =>
        Gen.Select(Seeded.Pick(names), Seeded.Pick(":", " : "), value, (name, colon, json) =>
            $"\"{name}\"{colon}{json}"
        );

    private static Gen<string> Several(string open, Gen<string> item, string close) =>
        Gen.Select(item.Array[0, 3], Seeded.Pick(",", ",", ",\n  ", " "), (items, comma) =>
            open + string.Join(comma, items) + close
        );
}
