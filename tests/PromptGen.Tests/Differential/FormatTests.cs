using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

/// <summary>C#'s placeholders in single braces, against .NET's composite formatting.</summary>
public class FormatTests(ITestOutputHelper output)
{
    private const string Declared =
        "---\nn(long):\nx(float):\nm(decimal):\nday(date):\nat(datetime):\ns(str):\no(object): { 'm?': decimal }\nignore: [PG0102]\n";

    private static readonly string[] Cultures = ["", "", "en-US", "de-DE", "sv-SE", "ja-JP", "th-TH"];

    private static readonly Grammar Holes = new()
    {
        ["text"] = """
            §hole
            §text §text ¦ §text¶§text ¦ [§text] ¦ $§text
            """,
        ["hole"] =
            "{n§width:§whole} ¦ {x§width:§real} ¦ {m§width:§real} ¦ {o?.m§width:§real} ¦ {day§width:§day} ¦ {at§width:§instant} ¦ {s,§size} ¦ {s.Length§width:§whole}",
        ["width"] = " ¦  ¦ ,§size",
        ["size"] = "0 ¦ 3 ¦ 12 ¦ -12",
        ["whole"] = "D ¦ d6 ¦ X ¦ x4 ¦ B ¦ §real",
        ["real"] =
            "N ¦ N0 ¦ n3 ¦ F1 ¦ E2 ¦ G ¦ G4 ¦ P ¦ P0 ¦ 0 ¦ 0.00 ¦ #,##0.# ¦ 000 ¦ 0.0% ¦ 0.0 'kg' ¦ +0;-0;zero ¦ 0.0e+0 ¦ \\#0",
        ["day"] = "d ¦ D ¦ M ¦ Y ¦ o ¦ R ¦ yyyy-MM-dd ¦ MMM d ¦ dddd, MMMM d, yyyy ¦ dd/MM/yy ¦ %d ¦ d 'of' MMMM",
        ["instant"] =
            "f ¦ F ¦ g ¦ G ¦ s ¦ t ¦ T ¦ u ¦ HH:mm ¦ h:mm tt ¦ yyyy-MM-ddTHH:mm:ss.fffK ¦ HH:mm zzz ¦ MMM d, HH:mm UTC ¦ §day",
    };

    [Fact]
    public void Drawn_holes_give_what_string_Format_gives() =>
        new Comparison(trials =>
            [.. trials.Select(trial => trial.Inputs.Select(inputs => Format(trial, inputs)).ToList())]
        ).Run(Draw, output, batches: 1);

    private static Trial Draw(Random random)
    {
        string Pick(params string[] values) => values[random.Next(values.Length)];
        string Real() => Pick("0", "0.5", "2.675", "-0.001", "999.9996", "-1234567.891");
        string Inputs() =>
            $$"""
                {"n":{{Pick("0", "7", "-1234567", "9007199254740993")}},"x":{{Real()}},"m":{{Real()}},"o":{"m":{{Pick(
                    "null",
                    Real()
                )}}},
                 "day":"{{Pick("2030-01-31", "1999-12-05")}}","at":"{{Pick(
                    "2030-01-31T00:30:00.25+02:00",
                    "2024-02-29T23:05:09Z"
                )}}","s":"{{Pick("", "Ada", "é👍")}}"}
                """;
        var culture = Pick(Cultures) is { Length: > 0 } name ? $"config:\n  culture: {name}\n" : "";
        return new Trial(
            $"{Declared}{culture}---\n",
            Holes.Draw("text", random, depth: random.Next(1, 5)),
            [Inputs(), Inputs(), Inputs()]
        );
    }

    private static string Format(Trial trial, string inputs)
    {
        var given = JsonElement.Parse(inputs);
        var values = new Dictionary<string, object>
        {
            ["n"] = given.GetProperty("n").GetInt64(),
            ["x"] = given.GetProperty("x").GetDouble(),
            ["m"] = given.GetProperty("m").GetDecimal(),
            ["o?.m"] = given.GetProperty("o").GetProperty("m").Deserialize<decimal?>(),
            ["day"] = given.GetProperty("day").Deserialize<DateOnly>(),
            ["at"] = given.GetProperty("at").GetDateTimeOffset(),
            ["s"] = given.GetProperty("s").GetString(),
            ["s.Length"] = given.GetProperty("s").GetString().Length,
        };
        var numbered = Regex.Replace(trial.Body, @"(?<=\{)[\w.?]+", name =>
            $"{values.Keys.ToList().IndexOf(name.Value)}"
        );
        var culture = CultureInfo.GetCultureInfo(Regex.Match(trial.Header, "culture: (.*)").Groups[1].Value);
        return string.Format(culture, numbered, [.. values.Values]);
    }
}
