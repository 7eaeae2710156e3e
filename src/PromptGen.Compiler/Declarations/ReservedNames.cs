using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>The members that a generated class inherits, and what happens to a property that wants one's name.</summary>
internal static class ReservedNames
{
    public const string MessagesCore = "MessagesCore";
    public const string ReadPartialCore = "ReadPartialCore";
    public const string OwnOutputCore = "OwnOutputCore";

    private static readonly string[] OfObject =
    [
        "ToString",
        "Equals",
        "GetHashCode",
        "GetType",
        "MemberwiseClone",
        "ReferenceEquals",
        "Finalize",
    ];

    // A new member must not be given Rename: that would change the signature of a prompt that already has such an input.
    private static readonly Dictionary<string, OnClash> OfPrompt = new()
    {
        ["Render"] = OnClash.Rename,
        ["Info"] = OnClash.Rename,
        ["ToMessages"] = OnClash.Rename,
        ["ToChatOptions"] = OnClash.Rename,
        ["ParseOutput"] = OnClash.Rename,
        ["TryParseOutput"] = OnClash.Rename,
        ["RenderCore"] = OnClash.Rename,
        ["WriteCore"] = OnClash.Rename,
        ["GetValuesCore"] = OnClash.Rename,
        ["ReadOutputCore"] = OnClash.Rename,
        [MessagesCore] = OnClash.KeepName,
        [ReadPartialCore] = OnClash.KeepName,
        [OwnOutputCore] = OnClash.RenameIfReplyHasOwnType,
    };

    private enum OnClash
    {
        Rename,

        /// <summary>The property hides the member, and the class does without overriding it.</summary>
        KeepName,

        /// <summary>Only a class whose reply holds a type of the project overrides the member, and it cannot do without.</summary>
        RenameIfReplyHasOwnType,
    }

    public static IEnumerable<string> All => OfObject.Concat(OfPrompt.Keys);

    /// <summary>Whether a generated record's property must take another name.</summary>
    public static bool IsTakenInRecord(string property) => OfObject.Contains(property);

    /// <summary>Whether an input's property must take another name, in a prompt with that type of reply.</summary>
    public static bool IsTakenInPrompt(string property, PromptType? output)
    {
        if (!OfPrompt.TryGetValue(property, out var onClash))
            return OfObject.Contains(property);

        return onClash switch
        {
            OnClash.KeepName => false,
            OnClash.RenameIfReplyHasOwnType => output is not null && output.Reach().Any(BuiltTypes.IsOwn),
            _ => true,
        };
    }
}
