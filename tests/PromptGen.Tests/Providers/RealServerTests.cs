using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Providers;

/// <summary>The model's words are random, so whatever is valid in a reply is the work of the schema that was sent.</summary>
public class RealServerTests(LlamaServer server) : IClassFixture<LlamaServer>
{
    private const string Types = """
        using System.Collections.Generic;
        using System.ComponentModel.DataAnnotations;
        using System.Text.Json.Serialization;

        public enum Team { Billing, Shipping, [JsonStringEnumMemberName("tech support")] Technical }
        public record Rating([Range(1, 5)] int Stars, [RegularExpression(@"[A-Z]{2}-\d{3}(x|yz)?")] string Code);
        public record Numbers(int Count, byte Level, short? Offset, long Total, [Range(-20, -3)] int Cold, bool Done);
        public record Line([StringLength(6, MinimumLength = 2)] string Sku, [Range(1, 99)] int Amount);
        public record Order(Team Team, Team? Backup, Line First, [Length(2, 3)] List<Line> Lines, [MaxLength(2)] Team[] Seen);

        [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
        [JsonDerivedType(typeof(Refund), "refund"), JsonDerivedType(typeof(Ask), "ask")]
        public abstract record Step;
        public record Refund([Range(1, 500)] int Amount) : Step;
        public record Ask([MaxLength(8)] string Question, Rating? Earlier) : Step;
        public record Plan(Step Now, [MaxLength(2)] List<Step> Later);

        public record Fraction([Range(0.0, 1.0)] double Share);
        public record Dates([Length(9, 9)] System.DateOnly[] Days);
        public record Denied([Range(1, 3), DeniedValues(1, 2)] int Number);
        public record Lookahead([RegularExpression("(?=a).*"), MaxLength(3)] string Text);
        """;

    private static readonly string[] Names = ["Rating", "Numbers", "Order", "Step", "Plan", "Team"];

    private static readonly string[] Unenforced = ["Fraction", "Dates", "Denied", "Lookahead"];

    private static readonly Lazy<Build> App = new(() =>
        new TestProject(
            Names
                .Concat(Unenforced)
                .Select(name =>
                    KeyValuePair.Create(
                        $"ask-{name}.md",
                        $"---\nmax_tokens: 1500\noutput:\n  schema: {name}\n---\nAnswer."
                    )
                )
        )
        {
            Code = Types,
        }.Build()
    );

    [LlamaFact]
    public async Task Every_reply_that_the_grammar_lets_through_is_read_the_first_time()
    {
        var faults = new List<string>();
        foreach (var name in Names)
            faults.AddRange(await FaultsAsync(server.WithMiddleware(), name));

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [LlamaFact]
    public async Task The_limits_that_the_docs_list_are_not_enforced()
    {
        foreach (var name in Unenforced)
            Assert.True(
                (await FaultsAsync(server.WithMiddleware(), name)).Exists(fault => fault.Contains("is not valid at")),
                name
            );
    }

    [LlamaFact]
    public async Task Without_the_middleware_limits_are_only_words() =>
        Assert.InRange((await FaultsAsync(server.Client(), "Rating", replies: 4)).Count, 4, 4);

    [LlamaFact]
    public async Task Text_that_stops_at_the_limit_is_no_answer()
    {
        var fault = await Assert.ThrowsAsync<PromptOutputException>(() =>
            server.WithMiddleware().RunTextAsync(Files.Of("max_tokens: 3\nseed: 1"))
        );

        Assert.Equal((PromptOutputReason.TokenLimit, 3), (fault.Reason, fault.Usage.OutputTokenCount));
    }

    private static async Task<List<string>> FaultsAsync(IChatClient client, string name, int replies = 10)
    {
        var prompt = App.Value.Call("ask-" + name);
        var faults = new List<string>();
        for (var seed = 0; seed < replies; seed++)
        {
            var reply = (await client.RunAsync(prompt, new ChatOptions { Seed = seed })).Text;
            if (Record.Exception(() => TypedPrompt.Parse(prompt, reply)) is { } fault)
                faults.Add($"{fault.GetBaseException().Message} {reply}");
        }

        return faults;
    }
}
