using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Requests;

public class SettingsTests
{
    private readonly Build _build = new TestProject
    {
        ["_defaults.yaml"] =
            "model: root\nconfig: { temperature: 1, topP: 0.5 }\nenvironments: { dev: { model: ollama/small } }",
        ["a/_defaults.yaml"] = "model: openai/near\nconfig: { seed: 7 }",
        ["a/p.md"] =
            "---\nversion: 1.10\ncountry: no\ntemperature: 0.7\nmax_tokens: 40\nconfig: { stop: END, metadata: { team: a } }\nenvironments: { dev: { config: { topK: 3 } } }\n---\nx",
        ["hosted.md"] = "---\nmodel: meta-llama/Llama-3\n---\nx",
        ["car.md"] = "---\nmodel: The car's model\n---\n{model}",
        ["tools.md"] =
            "---\ntools: [clock, { name: find, description: Finds, parameters: { id: integer } }]\ntool_choice: required\n---\nx",
    }.Build();

    [Fact]
    public void The_nearest_setting_wins_and_unknown_ones_are_passed_on()
    {
        var prompt = _build.Call("a/p");
        var options = prompt.ToChatOptions();

        Assert.Equal(
            ("near", 0.7f, 0.5f, 7L, 40, null),
            (options.ModelId, options.Temperature, options.TopP, options.Seed, options.MaxOutputTokens, options.TopK)
        );
        Assert.Equal(["END"], options.StopSequences);
        Assert.Equal("""{"team":"a"}""", options.AdditionalProperties["metadata"].ToString());
        Assert.Equal(
            ("openai/near", "1.10", "no"),
            (prompt.Info.Model, prompt.Info.Version, prompt.Info.Metadata["country"].GetString())
        );
        Assert.NotSame(options.StopSequences, prompt.ToChatOptions().StopSequences);
    }

    [Theory]
    [InlineData("Dev", "small", 3)]
    [InlineData("prod", "near", null)]
    public void An_environment_is_laid_over_them(string environment, string model, int? topK)
    {
        var options = _build
            .Call("a/p", library: _build.Library(new PromptOptions { Environment = environment }))
            .ToChatOptions();

        Assert.Equal((model, topK, 0.7f), (options.ModelId, options.TopK, options.Temperature));
    }

    [Fact]
    public void Only_a_providers_name_is_a_prefix_and_only_an_unused_key_is_a_setting() =>
        Assert.Equal(
            ("meta-llama/Llama-3", "root"),
            (
                _build.Call("hosted").ToChatOptions().ModelId,
                _build.Call("car", """{"model":"T"}""").ToChatOptions().ModelId
            )
        );

    [Fact]
    public void Named_tools_must_be_supplied()
    {
        var (clock, spare) = (AIFunctionFactory.Create(() => 1, "clock"), AIFunctionFactory.Create(() => 1, "spare"));
        var options = _build
            .Call("tools", library: _build.Library(new PromptOptions { Tools = [spare, clock] }))
            .ToChatOptions();

        Assert.Equal(["clock", "find"], options.Tools.Select(tool => tool.Name));
        Assert.Equal(ChatToolMode.RequireAny, options.ToolMode);
        Assert.Contains(
            "needs the tool 'clock'. Supplied: spare.",
            Assert.Throws<PromptException>(() => _build.Call("tools").ToChatOptions(spare)).Message
        );
    }
}
