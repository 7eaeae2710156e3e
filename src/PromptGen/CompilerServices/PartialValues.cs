using System.ComponentModel;
using PromptGen.Streaming;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: typed views of a reply that is still arriving. None copies what it shows.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PartialValues
{
    /// <summary>A list's items so far.</summary>
    public static IReadOnlyList<T>? List<T>(PartialValue? list, Func<PartialValue?, T> read) => list?.AsList(read);

    /// <summary>A dictionary's entries so far.</summary>
    public static IReadOnlyDictionary<string, T>? Map<T>(PartialValue? map, Func<PartialValue?, T> read) =>
        map?.AsMap(read);

    /// <summary>Which of its type's derived types an object is, or -1.</summary>
    public static int Variant(PartialValue record) => ((ShownRecord)record.Shown).Variant;
}
