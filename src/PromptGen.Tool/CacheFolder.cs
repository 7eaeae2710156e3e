namespace PromptGen.Tool;

/// <summary>Where the tool keeps replies and what it has learnt of projects.</summary>
internal static class CacheFolder
{
    public static string Path =>
        Environment.GetEnvironmentVariable("PROMPTGEN_CACHE") is { Length: > 0 } chosen
            ? chosen
            : System.IO.Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                "promptgen",
                "cache"
            );
}
