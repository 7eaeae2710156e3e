using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace PromptGen.Tests.Differential;

/// <summary>The inputs that drawn templates name. Loops and assignments reuse these names, so that scopes are tried too.</summary>
internal static class Pool
{
    private const string Person = "{ name: string, age: integer, vip: boolean, nick?: string, tags: 'string[]' }";

    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly string[] Texts =
    [
        "",
        "a",
        "b",
        "Ada",
        "ada lovelace",
        "  padded\t",
        "due_date of ITEM-7",
        "it's \"quoted\" <b>&",
        "one\ntwo\n\n three\n",
        "a,b,,c",
        "Hauptstraße",
        "Great👍 job",
        "ΟΔΟΣ İstanbul ǆ ﬁn",
        "日本語\u00a0text",
        "The quick brown fox jumps over the lazy dog",
        "back\\slash\r\n",
        "42",
        "-3.50",
        "{{ s }}",
    ];

    private static readonly string[] Wholes = ["0", "1", "2", "3", "7", "-1", "-7", "60", "135", "12345", "2147483647"];
    private static readonly string[] Longs = ["0", "5", "9007199254740993", "9223372036854775807", "-4294967296"];

    private static readonly string[] Reals =
    [
        "0.0",
        "1.0",
        "-2.0",
        "0.1",
        "0.5",
        "2.5",
        "2.675",
        "-0.25",
        "19.99",
        "1234567.891",
        "3e-05",
        "1.5e-07",
        "1e+21",
    ];

    private static readonly Input[] Inputs =
    [
        new("s", "string", Text),
        new("t", "string", Text),
        new("opt?", "string", Text),
        new("n", "integer", Whole),
        new("m", "integer", Whole),
        new("some?", "integer", Whole),
        new("big", "long", random => Pick(random, Longs)),
        new("x", "float", Real),
        new("y", "float", Real),
        new("amount", "number", random => Pick(random, ["0", "3", "135", "0.5", "19.99"])),
        new("flag", "boolean", Flag),
        new("maybe?", "boolean", Flag),
        new("texts", "'string[]'", random => List(random, Text)),
        new("extras?", "'string[]'", random => List(random, Text)),
        new("nums", "'integer[]'", random => List(random, Whole)),
        new("reals", "'float[]'", random => List(random, Real)),
        new("user", Person, User),
        new("people(array)", Person, random => List(random, User)),
        new("counts", "{ (*): integer }", Counts),
    ];

    /// <summary>A trial whose inputs are declared, or <c>any</c>, or left to inference.</summary>
    public static Trial For(string syntax, string body, Random random)
    {
        var used = Array.FindAll(Inputs, input => Regex.IsMatch(body, $@"\b{input.Name}\b"));
        var typing = (Typing)random.Next(3);
        var fields = used.Select(input =>
            typing == Typing.Any ? $"    {input.Key.Split('(')[0]}: any\n" : $"    {input.Key}: {input.Type}\n"
        );
        var schema = typing == Typing.Inferred || used.Length == 0 ? "" : "input:\n  schema:\n" + string.Concat(fields);

        string Values() =>
            Object(
                used.Where(input => !input.Key.EndsWith('?') || random.Next(2) == 0)
                    .Select(input => (input.Name, input.Draw(random)))
            );

        return new Trial(
            $"---\nsyntax: {syntax}\n{schema}---\n",
            body,
            [.. Enumerable.Range(0, 4).Select(_ => typing == Typing.Inferred ? WithoutNumerals(Values()) : Values())]
        )
        {
            IsInferred = typing == Typing.Inferred,
        };
    }

    // Where a number is inferred, text that spells one is that number.
    private static string WithoutNumerals(string inputs) => Regex.Replace(inputs, "\"(-?[0-9.]+)\"", "\"$1 m\"");

    private static string Pick(Random random, string[] values) => values[random.Next(values.Length)];

    private static string Text(Random random) => JsonSerializer.Serialize(Pick(random, Texts), Readable);

    private static string Whole(Random random) => Pick(random, Wholes);

    private static string Real(Random random) => Pick(random, Reals);

    private static string Flag(Random random) => Pick(random, ["true", "false"]);

    private static string List(Random random, Func<Random, string> item) =>
        $"[{string.Join(',', Enumerable.Range(0, random.Next(4)).Select(_ => item(random)))}]";

    private static string Object(IEnumerable<(string Name, string Json)> members) =>
        $"{{{string.Join(',', members.Select(member => $"\"{member.Name}\":{member.Json}"))}}}";

    private static string User(Random random) =>
        Object([
            ("name", Text(random)),
            ("age", Whole(random)),
            ("vip", Flag(random)),
            .. random.Next(2) == 0 ? [] : new[] { ("nick", Text(random)) },
            ("tags", List(random, Text)),
        ]);

    private static string Counts(Random random) =>
        Object(
            ((string[])["b", "size", "C", "a", "length"])
                .Where(_ => random.Next(2) == 0)
                .Select(key => (key, Whole(random)))
        );

    private enum Typing
    {
        Declared,
        Any,
        Inferred,
    }

    private sealed record Input(string Key, string Type, Func<Random, string> Draw)
    {
        public string Name => Key.Split('?', '(')[0];
    }
}
