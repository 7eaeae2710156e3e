using PromptGen.Testing;
using SupportTriage.Prompts;
using Xunit;

namespace SupportTriage.Tests;

/// <summary>One test for each case of the sample's test files, against its compiled library.</summary>
public class PromptCases
{
    private const string Folder = "samples/SupportTriage/prompts";
    private const string Sorting = "support/triage: sorting";

    private static readonly PromptTests Tests = PromptTests.Load(new PromptLibrary(), Folder);

    public static TheoryData<string> Names => [.. Tests.Names.Except([Sorting])];

    // The sample has no recording of a real model. With one, this case runs like the others.
    [Fact]
    public async Task A_model_that_always_says_billing_misses_the_pass_rate()
    {
        using var model = new FixedModel("""{"urgency": 2, "team": "billing", "summary": "A ticket."}""");
        var tests = PromptTests.Load(new PromptLibrary(), Folder, new() { Client = model });

        var result = await tests.RunAsync(Sorting);

        Assert.False(result.Passed);
        Assert.Contains("33.3% of 12 rows", result.Message);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Passes(string name)
    {
        var result = await Tests.RunAsync(name);

        Assert.True(result.Passed, result.ToString());
    }
}
