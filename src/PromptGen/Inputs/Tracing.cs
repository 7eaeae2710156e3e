using System.Diagnostics;

namespace PromptGen.Inputs;

/// <summary>The source of all of PromptGen's activities.</summary>
internal static class Tracing
{
    public const string Name = "PromptGen";

    public static readonly ActivitySource Source = new(Name);

    /// <summary>An input's own rules run before there is a run to tag, so a drop is an activity by itself.</summary>
    public static void NoteDrop(string promptId, string input, int items)
    {
        using var drop = Source.StartActivity("drop " + promptId);
        drop?.SetTag("gen_ai.prompt.name", promptId).SetTag(DroppedTag(input), items);
    }

    public static string DroppedTag(string input) => "promptgen.dropped." + input;
}
