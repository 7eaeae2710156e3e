using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Projects;

/// <summary>Says where the tool's text can differ from the built program's, because it cannot see or run the project's code.</summary>
internal static class Unseen
{
    public static void Note(CompiledPrompt prompt)
    {
        if (prompt.UncheckedTypes.Count > 0)
            Terminal.Note(
                $"note: left unchecked, and taken for 'any', because C# types need the project: {string.Join(", ", prompt.UncheckedTypes)}."
            );

        var computed = prompt
            .Inputs.SelectMany(input => input.Type.Reach().OfType<RecordType>())
            .Where(record => record.Shape is { KeepsNulls: true, Constructor: not null })
            .SelectMany(record =>
                record.Shape.Fields.Except(record.Shape.Constructor!).Where(member => member.Clr.Setter == Setter.None)
            )
            .Select(member => member.Property)
            .Distinct()
            .ToList();
        if (computed.Count > 0)
            Terminal.Note(
                $"note: no C# code runs here, so these computed members hold only what the input gives: {string.Join(", ", computed)}."
            );
    }
}
