using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

public class ReasoningTests
{
    [Theory]
    [InlineData("p.md", "reasoning_effort: high", "high")]
    [InlineData("p.md", "config: { reasoningEffort: xhigh }", "xhigh")]
    [InlineData("p.md", "config: { reasoning: medium }", "medium")]
    [InlineData("p.prompt", "config: { reasoning: { effort: low } }", "low")]
    [InlineData("p.prompty", "model: { parameters: { reasoning_effort: low } }", "low")]
    public async Task The_effort_reaches_both_services(string file, string header, string effort)
    {
        var text = $"---\n{header}\n---\nHi";
        var build = new TestProject { [file] = text }.Build();

        Assert.Empty(build.Problems);
        Assert.Equal(effort, (await Wire.SentAsync(build.Call("p"))).At("reasoning_effort"));
        Assert.Equal(
            effort,
            (await Wire.SentAsync(PromptLoader.FromText(text, file).Get("p"), anthropic: true)).At(
                "output_config.effort"
            )
        );
    }

    [Theory]
    [InlineData(null, "medium")]
    [InlineData("cheap", "none")]
    [InlineData("odd", null)]
    public async Task The_nearest_layer_wins_however_each_spells_it(string environment, string effort)
    {
        var build = new TestProject
        {
            ["_defaults.yaml"] = "reasoning_effort: low",
            ["a/_defaults.yaml"] = "config: { reasoning: { effort: high, output: summary } }",
            ["a/p.md"] =
                "---\nreasoning_effort: medium\nenvironments: { cheap: { reasoning: none }, odd: { reasoning_effort: minimal } }\n---\nHi",
        }.Build();
        var prompt = build.Call("a/p", library: build.Library(new PromptOptions { Environment = environment }));

        Assert.Equal(effort, (await Wire.SentAsync(prompt)).At("reasoning_effort"));
        Assert.Equal(ReasoningOutput.Summary, prompt.ToChatOptions().Reasoning.Output);
    }

    [Fact]
    public async Task The_caller_wins_member_by_member_and_keeps_its_object()
    {
        var prompt = PromptLoader
            .FromText("---\nconfig: { reasoning: { effort: low, output: summary } }\n---\nHi", "p.md")
            .Get("p");
        var options = new ChatOptions { Reasoning = new() { Effort = ReasoningEffort.High } };

        var sent = await Wire.SentAsync(prompt, anthropic: true, options);

        Assert.Equal(("high", "summarized"), (sent.At("output_config.effort"), sent.At("thinking.display")));
        Assert.Null(options.Reasoning.Output);
    }

    [Theory]
    [InlineData("""{"reasoning_effort":"high"}""", null)]
    [InlineData("""{"reasoning":{"effort":"high","max_tokens":9}}""", """{"max_tokens":9}""")]
    public async Task A_descriptor_of_version_1_has_it_as_an_extra_setting(string settings, string passedOn)
    {
        var prompt = new Described($$"""{"id":"p","hash":"0","settings":{{settings}}}""");

        Assert.Equal("high", (await Wire.SentAsync(prompt)).At("reasoning_effort"));
        Assert.Equal(passedOn, prompt.ToChatOptions().PassedOn().GetValueOrDefault("reasoning")?.ToString());
    }

    [Theory]
    [InlineData("reasoning_effort: minimal", "reasoning_effort", "minimal")]
    [InlineData("config: { reasoning: { effort: 2048 } }", "reasoning_effort", "2048")]
    [InlineData("config: { reasoning: { max_tokens: 2048 } }", "reasoning", """{"max_tokens":2048}""")]
    [InlineData("config: { reasoning: true }", "reasoning", "True")]
    public void What_options_cannot_express_is_passed_on_with_a_warning(string header, string key, string value)
    {
        var build = new TestProject { ["p.md"] = $"---\n{header}\n---\nHi" }.Build();
        var options = build.Call("p").ToChatOptions();

        Assert.Equal(["PG0010"], build.Ids);
        Assert.Null(options.Reasoning);
        Assert.Equal(value, options.AdditionalProperties[key].ToString());
    }

    [Fact]
    public async Task An_override_replaces_the_effort()
    {
        using var folder = new TempFolder { ["p.md"] = "---\nconfig: { reasoning: { effort: high } }\n---\nHello" };
        using var overrides = PromptOverrides.FromDirectory(folder.Root);
        var build = new TestProject { ["p.md"] = "---\nreasoning_effort: minimal\n---\nHi" }.Build();
        var prompt = build.Call("p", library: build.Library(new PromptOptions { Source = overrides }));

        Assert.Equal("high", (await Wire.SentAsync(prompt)).At("reasoning_effort"));
        Assert.Empty(prompt.ToChatOptions().PassedOn());
    }

    [Fact]
    public void Inputs_may_have_these_names()
    {
        var prompt = new Everywhere("---\nreasoning: high\nreasoning_effort: low\n---\n{reasoning} {reasoning_effort}");
        const string Inputs = """{"reasoning":"a","reasoning_effort":"b"}""";

        Assert.Empty(prompt.Direct.Problems);
        Assert.Equal("a b", prompt.Render(Inputs));
        Assert.Null(prompt.Direct.Call("p", Inputs).ToChatOptions().Reasoning);
    }

    private sealed class Described(string descriptor) : TextPrompt(new PromptDefinition(PromptFormat.Text, descriptor))
    {
        protected override string RenderCore() => "Hi";
    }
}
