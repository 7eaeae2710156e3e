using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Reading;

/// <summary>The settings for reasoning, and which of their values <c>ChatOptions.Reasoning</c> can express.</summary>
internal static class ReasoningKeys
{
    public const string Effort = "reasoningEffort";
    public const string Output = "reasoningOutput";

    /// <summary>A setting only inside <c>config</c> or an environment: at the top level it is a common name for an input.</summary>
    public const string Block = "reasoning";

    public static readonly string[] Efforts = ["none", "low", "medium", "high", "xhigh"];
    public static readonly string[] Outputs = ["none", "summary", "full"];

    /// <summary>Takes a <c>reasoning</c> block apart, so that each member wins or loses against other layers on its own.</summary>
    public static IEnumerable<DataEntry> Split(DataEntry block)
    {
        if (block.Value is DataScalar { Kind: ScalarKind.String })
            return [block with { Key = Effort }];
        if (block.Value is not DataMap members)
            return [block with { Key = Block }];

        var others = new DataMap(members.Where(member => member.Key is not ("effort" or "output")));
        return new DataMap
        {
            { Effort, members["effort"] },
            { Output, members["output"] },
            {
                Block,
                others.Any()
                    ? new DataMap(others) { Span = members.Span }
                    : null
            },
        };
    }

    /// <summary>Whether a setting is about reasoning, and yet has no place in <c>ChatOptions.Reasoning</c>.</summary>
    public static bool IsInexpressible(DataEntry setting)
    {
        var word = Spelling.Loose(setting.Value.Text ?? "");
        return setting.Key switch
        {
            Effort => !Efforts.Contains(word) && word != "extrahigh",
            Output => !Outputs.Contains(word),
            _ => setting.Key == Block,
        };
    }
}
