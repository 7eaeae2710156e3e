using System.Text.Json;
using PromptGen.Loading;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

/// <summary>The cases of golden-liquid, as <c>.liquid</c> files.</summary>
public class LiquidSpecTests(ITestOutputHelper output)
{
    private enum Outcome
    {
        Equal,

        /// <summary>Fluid's text, where that is not the expected one or the case is meant to fail.</summary>
        AsFluid,
        Refused,
        Different,
    }

    [SharedFact]
    public void Every_case_gives_its_text_or_Fluids_or_is_refused()
    {
        var path = Path.Combine(Repository.Shared, "spec", "liquid", "golden_liquid.json");
        var cases = JsonElement
            .Parse(File.ReadAllText(path))
            .GetProperty("tests")
            .EnumerateArray()
            .Select(one => new Case(one));

        var results = cases.Select(Run).ToList();

        foreach (var result in results.Where(result => result.Outcome != Outcome.Equal && result.IsValid))
            output.WriteLine($"{result.Outcome}: {result.Report}");
        int Count(bool isValid, Outcome outcome) =>
            results.Count(one => one.IsValid == isValid && one.Outcome == outcome);
        Assert.All(results, result => Assert.True(result.Outcome != Outcome.Different, result.Report));
        Assert.Equal(
            (814, 8, 106),
            (Count(true, Outcome.Equal), Count(true, Outcome.AsFluid), Count(true, Outcome.Refused))
        );
        Assert.Equal((123, 3), (Count(false, Outcome.Refused), Count(false, Outcome.AsFluid)));
    }

    private static (Outcome Outcome, bool IsValid, string Report) Run(Case one)
    {
        var isValid = one.Expected.Count > 0;
        var files = one.Partials.ToDictionary(
            file => $"_{Path.ChangeExtension(file.Key, "liquid")}",
            file => file.Value
        );
        files["p.liquid"] = one.Template;
        try
        {
            var text = PromptLoader.FromTexts(files).Get("p", one.Inputs).Render();
            var outcome =
                one.Expected.Contains(text) ? Outcome.Equal
                : text == FluidReference.Render(one.Template, one.Inputs, one.Partials) ? Outcome.AsFluid
                : Outcome.Different;
            return (
                outcome,
                isValid,
                $"{one.Name}: {one.Template} gives «{text}», not «{one.Expected.FirstOrDefault()}»"
            );
        }
        catch (PromptException fault)
        {
            Assert.DoesNotContain("PG0009", fault.Message);
            return (Outcome.Refused, isValid, $"{one.Name}: {one.Template} {fault.Message}");
        }
    }

    private sealed class Case(JsonElement json)
    {
        public string Name { get; } = json.GetProperty("name").GetString();

        public string Template { get; } = Saved(json.GetProperty("template"));

        public JsonElement Inputs { get; } = json.TryGetProperty("data", out var data) ? data : JsonElement.Parse("{}");

        public Dictionary<string, string> Partials { get; } =
            json.TryGetProperty("templates", out var files)
                ? files.EnumerateObject().ToDictionary(file => file.Name, file => Saved(file.Value))
                : [];

        /// <summary>The texts that count as right. An invalid case has none.</summary>
        public List<string> Expected { get; } =
            json.TryGetProperty("result", out var text) ? [text.GetString()]
            : json.TryGetProperty("results", out var texts) ? [.. texts.EnumerateArray().Select(one => one.GetString())]
            : [];

        // The documented difference: a file's line endings become \n, so Fluid is given them so too.
        private static string Saved(JsonElement template) =>
            template.GetString().Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
