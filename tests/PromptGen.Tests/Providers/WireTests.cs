using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Providers;

/// <summary>Holds the docs' table of settings to the body that each real client sends, and the build's warnings to that table.</summary>
public class WireTests
{
    private const string Tool = "tools: [{ name: look, parameters: { q: string } }]";

    private static readonly Dictionary<Api, (string Model, Type Client)> Providers = new()
    {
        [Api.Completions] = ("openai/m", typeof(OpenAIClientExtensions)),
        [Api.Responses] = ("openai/m", typeof(OpenAIClientExtensions)),
        [Api.Anthropic] = ("anthropic/m", typeof(AnthropicClientExtensions)),
        [Api.Gemini] = ("gemini/m", typeof(Google.GenAI.Client)),
        [Api.Ollama] = ("ollama/m", typeof(OllamaSharp.OllamaApiClient)),
    };

    /// <summary>Each row of the table: a setting, and then a cell for each API.</summary>
    private static readonly string[][] Table =
    [
        .. File.ReadAllText(Path.Combine(Repository.Root, "docs", "providers.md"))
            .Split("## What reaches each service")[1]
            .Split("\n## ")[0]
            .Split('\n')
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)),
    ];

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    [InlineData(Api.Gemini)]
    [InlineData(Api.Ollama)]
    public async Task The_table_says_what_is_sent(Api api)
    {
        using var service = new Service(api);
        var (bare, full) = (service.Client(), Service.HasMiddleware(api) ? service.WithMiddleware() : service.Client());
        async Task<JsonElement> SentAsync(IChatClient client, string setting)
        {
            service.Says("Hi");
            await client.RunTextAsync(Files.Of(FrontMatter(api, setting)));
            return service.NextRequest;
        }

        var (plain, plainWithMiddleware) = (await SentAsync(bare, ""), await SentAsync(full, ""));
        Assert.InRange(Table.Length, 14, 30);
        Assert.DoesNotContain("promptgen", plainWithMiddleware.GetRawText());
        foreach (var row in Table)
        {
            var (setting, cell) = (row[0].Trim('`'), row[1 + (int)api]);
            var (without, with) = (await SentAsync(bare, setting), await SentAsync(full, setting));
            var path = Regex.Match(cell, "`(.*)`").Groups[1].Value;
            var seen =
                with.GetRawText() == plainWithMiddleware.GetRawText() ? "No"
                : path == "" || with.At(path) is null || with.At(path) == plainWithMiddleware.At(path)
                    ? with.GetRawText()
                : without.At(path) == plain.At(path) ? $"`{path}` †"
                : $"`{path}`";
            Assert.True(cell == seen, $"{setting}: the table has {cell}, and the wire {seen}");
        }
    }

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    [InlineData(Api.Gemini)]
    [InlineData(Api.Ollama)]
    public void The_build_warns_of_exactly_what_will_not_be_sent(Api api)
    {
        // Only OpenAI stores a call, so 'store: false' holds everywhere else without being sent.
        var rows = Table.Where(row => row[0] != "`store: false`" || api <= Api.Responses).ToList();
        List<string> Warned(params Type[] references)
        {
            var project = new TestProject(
                rows.Select(
                    (row, index) =>
                        KeyValuePair.Create($"p{index}.md", $"---\n{FrontMatter(api, row[0].Trim('`'))}\n---\nHi")
                )
            )
            {
                Code = api == Api.Responses ? "class App { object ResponsesClient => this; }" : "",
            };
            project.MoreReferences.AddRange(
                references.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location))
            );
            var problems = project.Build().Problems;
            Assert.All(problems, problem => Assert.Contains("PG0010", problem));
            return
            [
                .. rows.Where((_, index) => problems.Exists(problem => problem.Contains($"p{index}.md")))
                    .Select(row => row[0]),
            ];
        }

        List<string> RowsWith(params string[] marks) =>
            [.. rows.Where(row => marks.Any(row[1 + (int)api].EndsWith)).Select(row => row[0])];

        Assert.Equal(RowsWith("No", "†"), Warned(Providers[api].Client));
        Assert.Equal(
            RowsWith("No"),
            Warned(Providers[api].Client, typeof(PromptGenOpenAIExtensions), typeof(PromptGenAnthropicExtensions))
        );
    }

    [Theory]
    [InlineData("output:\n  schema: { prices: { (*): number } }", "Hi", "a dictionary")]
    [InlineData("", "user:\nHi\nassistant:\nWell,", "ends with an assistant turn")]
    [InlineData("", "user:\nHi\nassistant:\nHello\ndeveloper:\nBe brief.\nuser:\nSo?", "a developer message after")]
    [InlineData("config: { responseFormat: json }", "Answer in JSON.", "'responseFormat' will not reach")]
    public void The_build_warns_of_what_Anthropic_refuses(string frontMatter, string body, string words)
    {
        List<string> Problems(string model) =>
            new TestProject { ["p.md"] = $"---\nmodel: {model}\n{frontMatter}\n---\n{body}" }
                .Build()
                .Problems;

        Assert.Contains(words, Assert.Single(Problems("anthropic/m")));
        Assert.Empty(Problems("openai/m"));
    }

    [Fact]
    public void The_build_warns_of_limits_that_only_the_middleware_sends()
    {
        var project = new TestProject
        {
            ["p.md"] =
                "---\noutput:\n  schema: { type: object, properties: { n: { type: integer, maximum: 5 } } }\n---\nHi",
        };
        Assert.Empty(project.Build().Problems);

        project.MoreReferences.Add(MetadataReference.CreateFromFile(typeof(OpenAIClientExtensions).Assembly.Location));
        Assert.Contains("'maximum' as a keyword", Assert.Single(project.Build().Problems));
    }

    private static string FrontMatter(Api api, string setting) =>
        $"model: {Providers[api].Model}\n{Tool}\nconfig: {{ {setting} }}";
}
