using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Replies;

/// <summary>The rules of a reply on public data.</summary>
public class ReplyDataTests(LlamaServer server) : IClassFixture<LlamaServer>
{
    [SharedFact]
    public void Every_true_answer_quotes_its_passage_and_no_altered_or_foreign_one_does()
    {
        var loader = PromptLoader.FromText(
            "---\ntext: T\noutput:\n  schema: string\n  rules: { $: { quotes: text } }\n---\n{text}"
        );
        var passages = Dataset("xquad/xquad.en.json")
            .GetProperty("data")
            .EnumerateArray()
            .SelectMany(article => article.GetProperty("paragraphs").EnumerateArray())
            .Select(one =>
                (
                    Text: one.At("context"),
                    Answers: one.GetProperty("qas")
                        .EnumerateArray()
                        .Select(question => question.At("answers.0.text"))
                        .ToList()
                )
            )
            .ToList();
        static string Letters(string text) =>
            string.Concat(text.Normalize(NormalizationForm.FormKC).Where(char.IsLetterOrDigit));

        var (right, foreign) = (0, 0);
        foreach (var (passage, next) in passages.Zip([.. passages.Skip(1), passages[0]]))
        {
            var prompt = (Prompt<JsonElement>)loader.Get("prompt", new { text = passage.Text });
            bool Passes(string quote) => prompt.TryParseOutput(JsonSerializer.Serialize(new { value = quote }), out _);

            foreach (var answer in passage.Answers)
            {
                Assert.True(
                    Passes(answer)
                        && Passes(answer.Replace(" ", "\n  ").Replace('\'', '’').Normalize(NormalizationForm.FormD)),
                    answer
                );
                Assert.False(
                    Passes(answer.Insert(answer.Length / 2, "qz")) || Passes(answer + " notwithstanding"),
                    answer
                );
                right++;
            }

            foreach (var answer in next.Answers.Where(other => !Letters(passage.Text).Contains(Letters(other))))
            {
                Assert.False(Passes(answer), answer);
                foreign++;
            }
        }

        Assert.Equal(1190, right);
        Assert.InRange(foreign, 1000, 1190);
    }

    [LlamaFact]
    public async Task Every_reply_of_a_real_server_is_one_of_77_labels_given_at_call_time()
    {
        var labels = Dataset("banking77/categories.json").EnumerateArray().Select(label => label.GetString()).ToList();
        var (prompt, chosen) = (ReplyRuleTests.Label(labels), new HashSet<string>());

        for (var seed = 0; seed < 30; seed++)
            chosen.Add(
                (
                    await server.WithMiddleware().RunAsync(prompt, retries: 0, new ChatOptions { Seed = seed })
                ).Value.GetString()
            );

        Assert.Equal(77, labels.Count);
        Assert.Subset(labels.ToHashSet(), chosen);
        Assert.InRange(chosen.Count, 5, 30);
    }

    private static JsonElement Dataset(string path) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(Repository.Shared, "datasets", path)));
}
