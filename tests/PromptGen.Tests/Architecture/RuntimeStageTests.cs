using Mono.Cecil;
using static PromptGen.Tests.Architecture.TypeUses;

namespace PromptGen.Tests.Architecture;

/// <summary>The runtime's folders are its stages. Its public types stand outside them, and join them up.</summary>
public class RuntimeStageTests
{
    private const string Prefix = "PromptGen.";

    private static readonly List<string> Stages =
    [
        "Shared",
        "Descriptors",
        "Values",
        "Parsing",
        "Messages",
        "Guarding",
        "Scripting",
        "Schemas",
        "Inputs",
        "Replies",
        "Streaming",
        "Settings",
        "Clients",
        "Calls",
        "Requests",
        "Budgeting",
        "Catalog",
        "Serialization",
    ];

    private static readonly List<TypeDefinition> Types =
    [
        .. ModuleDefinition
            .ReadModule(typeof(Prompt).Assembly.Location)
            .GetTypes()
            .Where(type => StageOf(type) is not null),
    ];

    [Fact]
    public void A_stage_uses_only_earlier_stages()
    {
        Assert.Equal(Stages.Order(), Types.Select(StageOf).Distinct().Order());
        Assert.Contains(UsedIn("Replies"), used => StageOf(used) == "Schemas");

        var backwards =
            from type in Types
            from used in UsedBy(type)
            where Stages.IndexOf(StageOf(used)) > Stages.IndexOf(StageOf(type))
            select $"{type.FullName} uses {used.FullName}";
        Assert.Equal("", string.Join('\n', backwards.Distinct()));
    }

    [Fact]
    public void No_stage_before_the_call_reaches_later_ones_through_a_prompt()
    {
        static bool IsPrompt(TypeReference used) => used.FullName == typeof(Prompt).FullName;

        Assert.Contains(UsedIn("Calls"), IsPrompt);

        // A prompt can be the value of another's input.
        var earlier = Stages.TakeWhile(stage => stage != "Calls").Except(["Values"]);
        Assert.DoesNotContain(earlier.SelectMany(UsedIn), IsPrompt);
    }

    private static IEnumerable<TypeReference> UsedIn(string stage) =>
        Types.Where(type => StageOf(type) == stage).SelectMany(UsedBy);

    private static string StageOf(TypeReference type) =>
        type.DeclaringType is { } outer ? StageOf(outer)
        : type.Namespace.StartsWith(Prefix, StringComparison.Ordinal) && type.Namespace != Prefix + "CompilerServices"
            ? type.Namespace[Prefix.Length..]
        : null;
}
