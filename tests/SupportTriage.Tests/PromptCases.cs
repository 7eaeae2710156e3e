using PromptGen.Testing;
using SupportTriage.Prompts;
using Xunit;

namespace SupportTriage.Tests;

/// <summary>One test for each case of the sample's test files, against its compiled library.</summary>
public class PromptCases
{
    private static readonly PromptTests Tests = PromptTests.Load(new PromptLibrary(), "samples/SupportTriage/prompts");

    public static TheoryData<string> Names => [.. Tests.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Passes(string name)
    {
        var result = await Tests.RunAsync(name);

        Assert.True(result.Passed, result.ToString());
    }
}
