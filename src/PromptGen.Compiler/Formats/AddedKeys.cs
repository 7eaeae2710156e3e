using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Reading;

namespace PromptGen.Compiler.Formats;

/// <summary>Reads PromptGen's rules, budget and cache in a file whose other keys are another tool's, and say none of these.</summary>
internal static class AddedKeys
{
    public static void Read(PromptDocument document)
    {
        var header = document.FrontMatter;
        document.Try(() => InputExtras.AttachRules(document, header[FrontMatterKeys.Input]?.Entry("rules")));
        document.Budget = header[FrontMatterKeys.Input]?.Entry(BudgetDescriptor.Key);
        document.ReplyRules = header[FrontMatterKeys.Output]?.Entry("rules");
        if (header[FrontMatterKeys.Config]?.Entry(SettingsReader.CacheKey) is { } cache)
            document.Settings = new DataMap(document.Settings)
            {
                {
                    FrontMatterKeys.Config,
                    new DataMap([.. document.Settings[FrontMatterKeys.Config]?.Entries ?? [], cache])
                },
            };
    }
}
