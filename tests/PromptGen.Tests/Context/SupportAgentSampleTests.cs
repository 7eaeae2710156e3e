using PromptGen.Tests.Providers;

namespace PromptGen.Tests.Context;

public class SupportAgentSampleTests
{
    private static readonly string Sample = Repository.At(
        $"samples/SupportAgent/bin/{Repository.Configuration}/net10.0/SupportAgent.dll"
    );

    [Fact]
    public void It_runs_offline_within_its_budget_and_cites_its_sources()
    {
        var output = Shell.Run("dotnet", Repository.Root, [Sample]).Ok();

        Assert.StartsWith("Scripted model", output);
        Assert.Contains("no need to return it.&lt;/page>&lt;question>", output);
        Assert.Matches(@"\n3\d\d of 400 tokens, without [1-5] pages.\n", output);
        Assert.EndsWith("Returns: Yes, within 30 days.\n  [returns] \"return any item within 30 days\"\n", output);
    }

    [Fact]
    public void Anthropic_is_asked_to_cache_the_handbook_and_the_history()
    {
        using var service = new Service(Api.Anthropic).Says("""{"topic":"Other","answer":"Yes.","claims":[]}""");

        var output = Shell
            .Run(
                "dotnet",
                Repository.Root,
                [Sample],
                "",
                ("ANTHROPIC_API_KEY", "none"),
                ("ANTHROPIC_BASE_URL", service.Loopback.Url)
            )
            .Ok();

        var body = service.NextRequest;
        Assert.EndsWith("4 tokens came from the provider's cache.\n", output);
        Assert.Equal(
            ("5m", "5m"),
            (body.At("system.0.cache_control.ttl"), body.At("messages.1.content.0.cache_control.ttl"))
        );
    }
}
