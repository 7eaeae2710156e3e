using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Context;

/// <summary>Against a real prefix cache and a real tokenizer. For this model a character is a token.</summary>
public class ServerContextTests(LlamaServer server) : IClassFixture<LlamaServer>
{
    private const string Header = "---\nname: N\nmax_tokens: 1\nconfig: { prompt_cache: true }\n---\nsystem:\n";

    private static readonly string Rules = string.Concat(Enumerable.Repeat("Answer briefly. ", 40));

    [LlamaFact]
    public async Task Moving_a_value_as_advised_caches_as_much_more_as_the_warning_said()
    {
        var (early, moved) = ($"{Header}Hello {{name}}{Rules}", $"{Header}Hello {Rules}{{name}}");
        var warning = Assert.Single(
            new TestProject { ["p.md"] = early }
                .Build()
                .Problems
        );
        var promised = int.Parse(
            Regex.Match(warning, @"keeps (\d+) characters").Groups[1].Value,
            CultureInfo.InvariantCulture
        );

        var (before, after) = (await CachedInSecondCallAsync(early), await CachedInSecondCallAsync(moved));

        Assert.Empty(
            new TestProject { ["p.md"] = moved }
                .Build()
                .Problems
        );
        Assert.InRange(after, ("Hello " + Rules).Length, int.MaxValue);
        Assert.Equal(promised, after - before);
    }

    [LlamaFact]
    public async Task The_count_differs_from_the_servers_only_by_what_its_chat_template_adds()
    {
        using var http = new HttpClient();
        int Count(string content)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, server.Url + "/tokenize")
            {
                Content = JsonContent.Create(new { content }),
            };
            using var response = http.Send(request);
            return JsonSerializer
                .Deserialize<JsonElement>(response.Content.ReadAsStream())
                .GetProperty("tokens")
                .GetArrayLength();
        }

        var loader = PromptLoader.FromText(
            "---\ntext: T\nmax_tokens: 1\ninput:\n  budget: { max_tokens: 300, shrink: text }\n---\nsystem:\nBe brief.\nuser:\n{text}",
            options: new() { CountTokens = Count }
        );
        var added = new List<long?>();
        foreach (var text in new[] { "Short.", "Größe " + Rules })
        {
            var prompt = loader.Get("prompt", new { text });
            added.Add((await server.Client().RunAsync(prompt)).Usage.InputTokenCount - prompt.GetBudget().Tokens);
        }

        Assert.Equal([21, 21], added);
    }

    private async Task<long> CachedInSecondCallAsync(string file)
    {
        var (loader, client) = (PromptLoader.FromText(file), server.WithMiddleware());
        await client.RunAsync(loader.Get("prompt", new { name = "Ada" }));
        return (await client.RunAsync(loader.Get("prompt", new { name = "Bob" }))).Usage.CachedInputTokenCount.Value;
    }
}
