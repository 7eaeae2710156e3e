using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: what the methods of <c>[param]</c> folders share.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PromptRoutes
{
    /// <summary>Whether a text names a route value, by its folder or its C# name, in any case.</summary>
    public static bool Matches(string? text, string folder, string name) =>
        string.Equals(text, folder, StringComparison.OrdinalIgnoreCase)
        || string.Equals(text, name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The error for a route value that no file serves.</summary>
    public static PromptNotFoundException NotFound(string route, string parameter, object? value, string served) =>
        new(route, $"No prompt '{route}' serves {parameter} '{value}', and there is no default.md. It has: {served}.");

    /// <summary>The error for an input that the chosen branch needs and the call left out.</summary>
    public static PromptInputException Missing(string promptId, string input) =>
        new(promptId, input, "required", $"input '{input}' is required for this route value.");

    /// <summary>The error for an enum value that only other branches know.</summary>
    public static PromptInputException NotAllowed(string promptId, string input, string allowed) =>
        new(promptId, input, "type", $"input '{input}' must be one of {allowed} for this route value.");

    /// <summary>The error for a prompt whose file did not compile.</summary>
    public static PromptException Broken(string promptId) => new(promptId, $"Prompt '{promptId}' has build errors.");
}
