using System.Collections;
using System.ComponentModel;
using System.Text.Json;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: compares data by its content.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PromptEquality
{
    /// <summary>Whether two lists have the same items in the same order.</summary>
    public static bool Lists<T>(IEnumerable<T>? left, IEnumerable<T>? right, Func<T, T, bool> same)
    {
        var (ones, others) = (PromptValues.Keep(left), PromptValues.Keep(right));
        return ones is null || others is null
            ? ones == others
            : ones.Count == others.Count && ones.Zip(others, same).All(isSame => isSame);
    }

    /// <summary>Whether two dictionaries have the same entries, in any order.</summary>
    public static bool Maps<TKey, TValue>(
        IEnumerable<KeyValuePair<TKey, TValue>>? left,
        IEnumerable<KeyValuePair<TKey, TValue>>? right,
        Func<TValue, TValue, bool> same
    )
        where TKey : notnull
    {
        if (left is null || right is null)
            return left == right;

        var others = right.ToDictionary(entry => entry.Key, entry => entry.Value);
        return left.Count() == others.Count
            && left.All(entry => others.TryGetValue(entry.Key, out var other) && same(entry.Value, other));
    }

    /// <summary>Whether two values of any type are equal: JSON and lists by their content, and the rest as they define it.</summary>
    public static bool Values(object? left, object? right) =>
        (left, right) switch
        {
            (JsonElement one, JsonElement other) => one.ValueKind == other.ValueKind
                && (one.ValueKind == JsonValueKind.Undefined || JsonValues.AreEqual(one, other)),
            (IList ones, IList others) => Lists(ones.Cast<object?>(), others.Cast<object?>(), Values),
            _ => Equals(left, right),
        };

    /// <summary>One hash code for several values.</summary>
    public static int Hash(object?[] values) =>
        values.Aggregate(17, (hash, value) => unchecked((hash * 31) + (value?.GetHashCode() ?? 0)));
}
