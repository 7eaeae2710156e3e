using System.Collections;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>How Liquid finds a value's members and items.</summary>
internal static class LiquidMembers
{
    /// <summary>What Fluid, after Ruby, gives as the size of a whole number.</summary>
    private const int BytesOfANumber = 8;

    /// <param name="target">What has the item.</param>
    /// <param name="key">A name or an index.</param>
    /// <param name="path">What the template calls the target, if a missing item is a fault.</param>
    public static object? Item(object? target, object? key, string? path)
    {
        object? value = null;
        var fits = target switch
        {
            RecordValue record => CanBeKey(record, key),
            DateValue => key is string,
            _ => target is IEnumerable and not (string or LiquidRange) && LiquidNumbers.IsWhole(key),
        };
        var isFound = fits && ValueMembers.TryGetEntry(target, key, out value);
        return isFound || path is null ? value : throw ValueMembers.Missing(target, LiquidValues.Print(key), path);
    }

    public static bool HasKey(RecordValue record, object? key) =>
        CanBeKey(record, key)
        && ValueMembers.TryGetEntry(record, key, out var value)
        && (value is not null || !record.OmitsNulls);

    /// <summary><c>size</c>, <c>first</c> or <c>last</c> after a dot. A member of that name comes first.</summary>
    public static object? Property(object? target, string name) =>
        target is RecordValue record && record.IndexOf(name) is >= 0 and var index ? record[index]
        : name == "first" ? First(target)
        : name == "last" ? Last(target)
        : target is IEnumerable or RecordValue ? Size(target)
        : null;

    public static int Size(object? value) =>
        value is string text ? CodePoints.Count(text)
        : LiquidNumbers.IsWhole(value) ? BytesOfANumber
        : ValueRules.Size(value);

    public static object? First(object? value) =>
        value switch
        {
            string text => CodePoints.Take(text, 1),
            LiquidRange range => range.First,
            _ => LiquidLists.Items(value).FirstOrDefault(),
        };

    public static object? Last(object? value) =>
        value switch
        {
            string text => CodePoints.At(text, -1) ?? "",
            LiquidRange range => range.Last,
            IEnumerable => ValueRules.Sequence(value).LastOrDefault(),
            _ => null,
        };

    /// <summary>Whether a filter such as <c>where</c> can ask it for a member. One item that it cannot makes the result nil.</summary>
    public static bool CanSelect(object? item) => item is RecordValue or string || LiquidNumbers.IsWhole(item);

    /// <summary>The member that a filter such as <c>where</c> names. As in Ruby, a text has each of its own parts.</summary>
    public static object? Select(object? item, object? name) =>
        (item, name) switch
        {
            (RecordValue record, _) => record.IndexOf(LiquidValues.Print(name)) is >= 0 and var at ? record[at] : null,
            (string text, string part) => text.Contains(part) ? part : null,
            _ => throw new TemplateFaultException(
                $"a filter asks for the member '{LiquidValues.Print(name)}' of an item that is no object"
            ),
        };

    private static bool CanBeKey(RecordValue record, object? key) => key is string || record.Keys is not null;
}
