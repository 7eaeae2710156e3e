using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Syntax;

/// <summary>An input that a template uses without a name of its own, so that no file can declare it by that name.</summary>
/// <param name="Name">Starts with <c>@</c>, as no other name can.</param>
/// <param name="Type">Null if it is declared or inferred like any other.</param>
/// <param name="Parameter">Its name in C#.</param>
/// <param name="OtherParameter">Its name in C# where an ordinary input has the first.</param>
internal sealed record SpecialInput(string Name, PromptType? Type, string Parameter, string OtherParameter)
{
    /// <summary>One value that holds all inputs, where a schema or a template does not name its parts.</summary>
    public const string Whole = "@root";
    public const string History = "@history";
    public const string Context = "@context";

    /// <summary>The key by which varied inputs are chosen. No template reads it.</summary>
    public const string VaryBy = "@varyBy";

    private static readonly SpecialInput[] All =
    [
        new(Whole, null, "input", "wholeInput"),
        new(History, new MessagesType(), "history", "chatHistory"),
        new(Context, PromptType.Any, "context", "promptContext"),
        new(VaryBy, PromptType.String, "varyBy", "varyByKey"),
    ];

    public static bool IsSpecial(string name) => name.StartsWith("@", StringComparison.Ordinal);

    public static SpecialInput? Find(string name) => Array.Find(All, input => input.Name == name);
}
