using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Projects;

/// <summary>Says where the tool's text can differ from the built program's, because it cannot see or run the project's code.</summary>
internal static class Unseen
{
    public static void Note(CompiledPrompt prompt)
    {
        foreach (var note in In(prompt))
            Terminal.Note("note: " + note);
    }

    public static IEnumerable<string> In(CompiledPrompt prompt)
    {
        if (prompt.UncheckedTypes.Count > 0)
            yield return $"left unchecked, and taken for 'any', because C# types need the project: {string.Join(", ", prompt.UncheckedTypes)}.";

        var computed = prompt
            .Inputs.SelectMany(input => input.Type.Reach().OfType<RecordType>())
            .SelectMany(record => record.Shape.Fields.Where(member => IsComputed(record.Shape, member)))
            .Select(member => member.Property)
            .Distinct()
            .ToList();
        if (computed.Count > 0)
            yield return $"no C# code runs here, so these computed members hold only what the input gives: {string.Join(", ", computed)}.";
    }

    public static bool IsComputed(RecordShape owner, Field member) =>
        owner is { KeepsNulls: true, Constructor: { } parameters }
        && !parameters.Contains(member)
        && member.Clr.Setter == Setter.None;
}
