using PromptGen.Shared;
using PromptGen.Streaming;

namespace PromptGen;

/// <summary>As much of a typed reply, or of a value in it, as had arrived at one time. It never changes, and any thread may read it.</summary>
public sealed class PartialValue
{
    internal PartialValue(ShownValue shown, int time) => (Shown, Time) = (shown, time);

    /// <summary>Text so far, or the value of an enum as the file spells it. Null for anything else.</summary>
    public string? Text => Value as string;

    /// <summary>As <see cref="Text"/>, or a whole number, bool or date in the .NET type that the schema gives it. Null for a list or an object.</summary>
    public object? Value => Shown is ShownText text ? text.At(Time) : (Shown as ShownScalar)?.Value;

    /// <summary>A list's items so far. Null for anything else.</summary>
    public IReadOnlyList<PartialValue?>? Items => AsList(item => item);

    /// <summary>The members so far of an object or a dictionary. Null for anything else.</summary>
    public IReadOnlyDictionary<string, PartialValue?>? Members => AsMap(member => member);

    internal ShownValue Shown { get; }

    /// <summary>How many characters of the reply had arrived.</summary>
    internal int Time { get; }

    /// <summary>A field or a dictionary's entry, or null if it is null or has not arrived.</summary>
    /// <exception cref="KeyNotFoundException">The schema has no such field here.</exception>
    public PartialValue? this[string name]
    {
        get
        {
            var key = Shown is ShownMap ? name : (Shown as ShownRecord)?.Spell(name);
            if (key is null)
                throw new KeyNotFoundException($"The output schema has no field '{name}' here.");

            var group = (ShownGroup)Shown;
            var index = group.IndexOf(key);
            return index >= 0 && index < group.Children.CountAt(Time) ? Of(group.Children[index].Value, Time) : null;
        }
    }

    /// <summary>The value so far as JSON, in the file's spelling.</summary>
    public override string ToString()
    {
        var json = new JsonBuilder(indent: 0);
        Shown.Write(json, Time);
        return json.ToString();
    }

    /// <returns>Null for JSON's null.</returns>
    internal static PartialValue? Of(ShownValue shown, int time) =>
        shown is ShownScalar { Value: null } ? null : new PartialValue(shown, time);

    internal IReadOnlyList<T>? AsList<T>(Func<PartialValue?, T> read) =>
        Shown is ShownList list ? new PartialList<T>(list, Time, read) : null;

    internal IReadOnlyDictionary<string, T>? AsMap<T>(Func<PartialValue?, T> read) =>
        Shown is ShownMap or ShownRecord ? new PartialMap<T>((ShownGroup)Shown, Time, read) : null;
}
