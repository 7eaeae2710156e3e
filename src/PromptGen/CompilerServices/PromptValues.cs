using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using PromptGen.Replies;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: turns typed values into template values, and checked replies into typed values.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PromptValues
{
    /// <summary>A record whose members are read when the template asks for them.</summary>
    /// <param name="value">The object.</param>
    /// <param name="names">Its members' names.</param>
    /// <param name="read">Reads the member at an index.</param>
    /// <param name="omitNulls">Whether a null member counts as absent, as in a schema's optional field.</param>
    public static object? Record<T>(T value, string[] names, Func<T, int, object?> read, bool omitNulls) =>
        value is null ? null : new RecordValue(names, index => read(value, index)) { OmitsNulls = omitNulls };

    /// <summary>A record in which some members have another name in C# than in JSON.</summary>
    /// <param name="value">The object.</param>
    /// <param name="names">Its members' names in JSON.</param>
    /// <param name="otherNames">Their names in C#, or null where those are the same.</param>
    /// <param name="read">Reads the member at an index.</param>
    /// <param name="omitNulls">Whether a null member counts as absent.</param>
    public static object? Record<T>(
        T value,
        string[] names,
        string?[] otherNames,
        Func<T, int, object?> read,
        bool omitNulls
    ) =>
        value is null
            ? null
            : new RecordValue(names, index => read(value, index)) { OmitsNulls = omitNulls, OtherNames = otherNames };

    /// <summary>A record with the name of its derived type as its first member.</summary>
    public static object Tagged(string name, object tag, object record)
    {
        var fields = (RecordValue)record;
        var others = Enumerable.Range(0, fields.Names.Length).Where(index => fields.Names[index] != name).ToArray();
        string[] names = [name, .. others.Select(index => fields.Names[index])];
        return new RecordValue(names, index => index == 0 ? tag : fields[others[index - 1]])
        {
            OtherNames = fields.OtherNamesOf(names),
        };
    }

    /// <summary>A combination of flags, each as <paramref name="spell"/> names it.</summary>
    public static string? Flags<TEnum>(TEnum? value, Func<TEnum?, string> spell)
        where TEnum : struct, Enum
    {
        var names = value?.ToString().Split(',');
        return names is { Length: > 1 }
            ? string.Join(", ", names.Select(name => Enum.TryParse<TEnum>(name, out var flag) ? spell(flag) : name))
            : names?[0];
    }

    /// <summary>A list.</summary>
    public static object? List<T>(IEnumerable<T>? items, Func<T, object?> convert) => items?.Select(convert).ToList();

    /// <summary>A dictionary.</summary>
    public static object? Map<TKey, TValue>(
        IEnumerable<KeyValuePair<TKey, TValue>>? entries,
        Func<TKey, object?> key,
        Func<TValue, object?> convert
    )
    {
        if (entries is null)
            return null;

        var all = entries.ToArray();
        var byText = entries as IReadOnlyDictionary<string, TValue>;

        // A dictionary does not say which of its keys matched, and any entry with the same value serves.
        int Find(string name) =>
            byText.TryGetValue(name, out var value)
                ? Array.FindIndex(all, entry => EqualityComparer<TValue>.Default.Equals(entry.Value, value))
                : -1;

        return RecordValue.Dictionary(
            Array.ConvertAll(all, entry => key(entry.Key)),
            index => convert(all[index].Value),
            byText is null ? null : Find
        );
    }

    /// <summary>A double that stands for any number, and so is a whole number if it has no fraction.</summary>
    public static object? Number(double? value) => value is { } number ? WholeNumbers.IfWhole(number) : null;

    /// <summary>A date, a time, an identifier or a number of a type that templates do not have.</summary>
    public static object? Scalar(object? value) =>
        ScalarValues.TryConvert(value, out var converted)
            ? converted
            : Convert.ToString(value, CultureInfo.InvariantCulture);

    /// <summary>The day of a <see cref="DateTime"/>, for frameworks without <c>DateOnly</c>.</summary>
    public static object? Day(DateTime? value) => value is { } day ? DateValue.Day(day) : null;

    /// <summary>JSON.</summary>
    public static object? Json(JsonElement? value) => value is { } element ? JsonValues.From(element) : null;

    /// <summary>An object of a type not known at build time.</summary>
    [RequiresUnreferencedCode(ReflectedValues.Warning)]
    public static object? Any(object? value) => ReflectedValues.From(value);

    /// <summary>The items as a list, copied only if they are not one already.</summary>
    [return: NotNullIfNotNull(nameof(items))]
    public static IReadOnlyList<T>? Keep<T>(IEnumerable<T>? items) => items as IReadOnlyList<T> ?? items?.ToArray();

    /// <summary>The items to loop over: none for null.</summary>
    public static IReadOnlyList<T> Items<T>(IEnumerable<T>? items) => Keep(items) ?? [];

    /// <summary>A field of a checked object.</summary>
    public static object? Field(object record, int index) =>
        record is RecordValue fields ? fields[index] : CleanReply.OrNull(((object?[])record)[index]);

    /// <summary>Whether a checked object had a field, be it as null.</summary>
    public static bool IsGiven(object record, int index) =>
        record is RecordValue fields ? fields.IsGiven!(index) : ((object?[])record)[index] is not null;

    /// <summary>Which of its type's derived types a checked object is, or -1.</summary>
    public static int Variant(object record) => record is RecordValue fields ? fields.Variant : -1;

    /// <summary>The items of a checked array.</summary>
    public static List<T>? ReadList<T>(object? list, Func<object?, T> read)
    {
        if (list is null)
            return null;

        var items = (List<object?>)list;
        var typed = new List<T>(items.Count);
        foreach (var item in items)
            typed.Add(read(item));
        return typed;
    }

    /// <summary>The entries of a checked object that has no fixed fields.</summary>
    public static Dictionary<string, T>? ReadMap<T>(object? map, Func<object?, T> read) =>
        ((RecordValue?)map)?.Members.ToDictionary(member => member.Key, member => read(member.Value));
}
