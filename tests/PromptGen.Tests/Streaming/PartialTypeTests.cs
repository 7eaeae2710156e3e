using Microsoft.CodeAnalysis.CSharp;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Streaming;

public class PartialTypeTests
{
    private const string Types = """
        [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
        [JsonDerivedType(typeof(Refund), "refund"), JsonDerivedType(typeof(Ask), "ask")]
        public record Step(string? Why);
        public record Refund(string? Why, decimal Amount) : Step(Why);
        public record Ask(string? Why, string Question) : Step(Why);
        public enum Mood { Calm, VeryAngry }
        public record struct Point(int X, int Y);
        public record Tree([property: JsonPropertyName("label")] string Name, Tree[]? Children, Dictionary<string, Mood?>? Moods, DateOnly? Due, Point? Item, JsonElement? Extra);
        namespace App.Prompts
        {
            public partial class OwnPrompt { public int PartialOutput => 1; }
            public partial class BasedPrompt : Prompt<BasedOutput> { }
        }
        """;

    private static readonly Lazy<Func<string, IChatClient, IAsyncEnumerable<string>>> Watch = new(() =>
        (Func<string, IChatClient, IAsyncEnumerable<string>>)
            new TestProject
            {
                Code = Types,
                ["inline.md"] = File("{ summary: string, state: ready|needs_info, 'lines(array)': { n: integer } }"),
                ["tree.md"] = File("Tree"),
                ["step.md"] = File("Step"),
                ["steps.md"] = File("'Step[]'"),
                ["own.md"] = File("{ text: string }") + "{partial_output2}",
                ["based.md"] = File("{ text: string }"),
                ["[tone]/cold/routed.md"] = File("Tree"),
                ["[tone]/warm/routed.md"] = File("Tree"),
            }.Run(
                """
                return new Func<string, IChatClient, IAsyncEnumerable<string?>>((id, client) => id switch
                {
                    "inline" => client.StreamAsync(prompts.Inline()).Select((InlinePrompt.PartialOutput p) => $"{p.Summary} {p.State} {p.Lines?.Sum(line => line.N)}"),
                    "tree" => client.StreamAsync(prompts.Tree()).Select(p => $"{p.Name} {p.Children?[0].Name} {p.Moods?.GetValueOrDefault("ann")} {p.Due?.Day} {p.Item?.Y} {p.Extra}"),
                    "step" => client.StreamAsync(prompts.Step()).Select(p => $"{p.Why} {(p as StepPrompt.PartialAsk)?.Question}"),
                    "steps" => client.StreamAsync(prompts.Steps()).Select(p => string.Join("+", p.Select(step => step is StepsPrompt.PartialRefund refund ? $"refund {refund.Amount}" : step.Why))),
                    "own" => client.StreamAsync(prompts.Own("x")).Select((OwnPrompt.PartialOutput3 p) => p.Text),
                    "based" => client.StreamAsync(prompts.Based()).Select(p => p["text"]?.Text),
                    _ => client.StreamAsync(prompts.Routed(Tone.Warm)).Select(p => p["label"]?.Text),
                });
                """
            )
    );

    [Theory]
    [InlineData(
        "inline",
        "{summary: 'a|b', state: 'needs|_info', lines: [{n: 1|0}, {n: 2|}]}",
        "a|ab|ab NeedsInfo 0|ab NeedsInfo 10|ab NeedsInfo 12"
    )]
    [InlineData(
        "tree",
        "{label: 'a', children: [{label: 'b|c'}], moods: {ann: 'Very|Angry', bo: null}, due: '2030-01-1|5', item: {x: 1, y: 2}, extra: [1|]}",
        "a b|a bc|a bc VeryAngry|a bc VeryAngry 15 2|a bc VeryAngry 15 2 [1]"
    )]
    [InlineData("step", "{value: {why: 'a|b', kind: 'as|k', question: 'c|d'}}", "ab c|ab cd")]
    [InlineData("step", "{kind: 'ask', question: 'c|d'}", "c|cd")]
    [InlineData("steps", "{value: [{Kind: 'Refund', amount: 1.50|}, {why: 'a|b'}, |]}", "refund 1.50|refund 1.50+ab")]
    [InlineData("own", "{text: 'a|b'}", "a|ab")]
    [InlineData("based", "{text: 'a|b'}", "a|ab")]
    [InlineData("routed", "{label: 'a|b'}", "a|ab")]
    public async Task Partials_have_the_replys_types(string id, string reply, string shown)
    {
        var seen = await Watch.Value(id, PiecewiseModel.Saying(reply.Split('|'))).ToListAsync();

        Assert.Equal(shown, string.Join('|', seen.Select(line => line.Trim())));
    }

    [Fact]
    public void They_compile_as_csharp_7_whatever_the_fields_are_called()
    {
        var project = new TestProject
        {
            Language = LanguageVersion.CSharp7_3,
            ["a.md"] = File(
                "{ partial_output: string, item: 'date[][]', to_string: a|b, 'value(object)': { '(*)': any } }"
            ),
            ["b.md"] = File("'(a|b)[]'"),
            ["c.md"] = File("integer"),
            ["d.md"] = File("integer") + "{read_partial_core}",
        };

        var build = project.Build();

        Assert.Empty(build.Problems);
        Assert.Empty(build.CSharpProblems);
    }

    private static string File(string schema) => $"---\noutput:\n  schema: {schema}\n---\nAnswer.";
}
