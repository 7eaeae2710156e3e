using System.Text.RegularExpressions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Projects;

/// <summary>Says where the tool's text can differ from the built program's, because it cannot see or run the project's code.</summary>
internal static partial class Limitations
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

        var shaping = prompt
            .Inputs.SelectMany(input => input.Type.Reach())
            .Select(NameIfShaping)
            .OfType<string>()
            .Select(name => Namespace().Replace(name, ""))
            .Distinct()
            .ToList();
        if (shaping.Count > 0)
            yield return $"no C# code runs here, so these types keep the input as it is, where the program may sort, merge or change it: {string.Join(", ", shaping)}.";
    }

    public static bool IsComputed(RecordShape owner, Field member) =>
        owner is { KeepsNulls: true, Constructor: { } parameters }
        && !parameters.Contains(member)
        && member.Clr.Setter == Setter.None;

    private static string? NameIfShaping(PromptType type) =>
        type switch
        {
            RecordType { Shape.RunsCode: true } or EnumType { Shape.IsFlags: true } => type.OwnShape!.ClrName,
            ListType { Clr: { } list } when !KeepsItsItems().IsMatch(list.Name) => list.Name,
            MapType { Clr: { } map } when !KeepsItsItems().IsMatch(map.Name) => map.Name,
            _ => null,
        };

    [GeneratedRegex(@"global::(\w+\.)*")]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"\[\]$|^global::System\.[\w.]+\.((I|IReadOnly)?(List|Collection|Enumerable|Dictionary)|Immutable(Array|List)|Queue|LinkedList|ObservableCollection)<"
    )]
    private static partial Regex KeepsItsItems();
}
