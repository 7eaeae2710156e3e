using System.Net;
using System.Text.Json;
using PromptGen.Loading;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

/// <summary>Mustache's specification, as Prompty's <c>template: mustache</c> reads it.</summary>
public class MustacheSpecTests(ITestOutputHelper output)
{
    [SharedFact]
    public void Every_case_gives_its_text_or_is_refused_by_name()
    {
        var cases = Directory
            .GetFiles(Path.Combine(Repository.Shared, "spec", "mustache"), "*.json")
            .Order(StringComparer.Ordinal)
            .SelectMany(file => JsonElement.Parse(File.ReadAllText(file)).GetProperty("tests").EnumerateArray())
            .ToList();
        var refused = new List<string>();

        Assert.All(cases, one =>
        {
            var name = one.GetProperty("name").GetString();
            try
            {
                Assert.Equal((name, Expected(one)), (name, Render(one)));
            }
            catch (PromptLoadException fault)
            {
                Assert.Matches("PG0006|PG0106|PG0107", fault.Message);
                refused.Add($"{name}: {fault.Message}");
            }
        });

        refused.ForEach(output.WriteLine);
        Assert.Equal((136, 16), (cases.Count, refused.Count));
    }

    // The documented differences: nothing is escaped, line endings become \n, and a value is not indented.
    private static string Expected(JsonElement one) =>
        WebUtility.HtmlDecode(one.GetProperty("expected").GetString()).Replace("\r\n", "\n");

    private static string Render(JsonElement one)
    {
        // The template is a partial between two lines of text, since Prompty trims its messages.
        const string Header = "---\ntemplate: mustache\n---\n";
        var files = new Dictionary<string, string>
        {
            ["p.prompty"] = Header + "<{{> body}}>",
            ["_body.prompty"] = Header + one.GetProperty("template").GetString(),
        };
        foreach (
            var partial in one.TryGetProperty("partials", out var partials) ? partials.EnumerateObject().ToArray() : []
        )
            files[$"_{partial.Name}.prompty"] = Header + partial.Value.GetString();

        return Assert.Single(PromptLoader.FromTexts(files).Get("p", one.GetProperty("data")).ToMessages()).Text[1..^1];
    }
}
