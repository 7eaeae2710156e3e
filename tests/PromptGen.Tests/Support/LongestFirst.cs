using Xunit.Abstractions;

[assembly: TestCollectionOrderer("PromptGen.Tests.Support.LongestFirst", "PromptGen.Tests")]

namespace PromptGen.Tests.Support;

/// <summary>Starts the slow groups of tests first, so that no core idles while the last one runs.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    /// <summary>Parts of the names of collections. The users of the packed feed are one, and take a third of all the time.</summary>
    private static readonly string[] Slow =
    [
        nameof(Packaging.PackedFeed),
        ".Hardening.",
        ".Tool.",
        ".Differential.",
        ".Rendering.",
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections
            .OrderBy(collection => Slow.TakeWhile(part => !collection.DisplayName.Contains(part)).Count())
            .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);
}
