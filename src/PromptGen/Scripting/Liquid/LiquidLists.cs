using System.Collections;
using System.Runtime.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Liquid's loops and its filters of lists.</summary>
internal static class LiquidLists
{
    /// <summary>What a loop runs over: a dictionary gives pairs, and a text itself.</summary>
    public static List<object?> Items(object? value) =>
        value switch
        {
            string text => text.Length > 0 ? [text] : [],
            RecordValue record => [.. record.Members.Select(member => new List<object?> { member.Key, member.Value })],
            IEnumerable => ValueRules.Sequence(value),
            _ => [],
        };

    /// <summary>The items of a loop with <c>offset</c>, <c>limit</c> or <c>reversed</c>.</summary>
    public static List<object?> Window(object? value, int offset, int? limit, bool isReversed)
    {
        var items = Items(value);
        if (value is string)
            return items;

        var end = Math.Min(items.Count, (long)offset + limit ?? items.Count);
        var kept = items.Take((int)Math.Max(0, end)).Skip(offset);
        return [.. isReversed ? kept.Reverse() : kept];
    }

    /// <summary>What a filter works on: the items of nested lists too, nothing for nil, and any other value alone.</summary>
    public static List<object?> Flatten(object? value)
    {
        var leaves = new List<object?>();
        if (LiquidValues.IsList(value))
            AddLeaves(leaves, value);
        else if (value is not null)
            leaves.Add(value);
        return leaves;
    }

    public static object Slice(object? value, int start, int length)
    {
        if (!LiquidValues.IsList(value) || value is LiquidRange)
            return LiquidText.Slice(LiquidValues.Print(value), start, length);

        var all = ValueRules.Sequence(value);
        var from = start < 0 ? all.Count + start : start;
        return all.Skip(from).Take(from < 0 ? 0 : length).ToList();
    }

    public static object Reverse(object? value) =>
        value is ""
            ? ""
            : Enumerable.Reverse(value is string text ? LiquidText.Split(text, "") : Flatten(value)).ToList();

    public static List<object?> Concat(object? value, object? more)
    {
        if (!LiquidValues.IsList(more))
            throw new TemplateFaultException("'concat' is given a value that is no list");

        List<object?> all = [.. Flatten(value), .. ValueRules.Sequence(more)];
        ValueLimits.CheckList(all.Count);
        return all;
    }

    public static List<object?> Map(object? value, object? name) =>
        name is null
            ? []
            : Flatten(value)
                .ConvertAll(item => LiquidMembers.CanSelect(item) ? LiquidMembers.Select(item, name) : null);

    /// <summary>The items whose member is, or is not, the wanted value. Without one, the member is tested.</summary>
    public static List<object?>? Where(object? value, object? name, object? wanted, bool matches) =>
        name is null ? [] : ItemsWith(value, name)?.FindAll(item => Matches(item, name, wanted) == matches);

    /// <summary>Gives <paramref name="found"/> the first item that <see cref="Where"/> would keep, and its index.</summary>
    public static object? Find(LiquidArguments call, Func<object?, int, object?> found, object? otherwise)
    {
        var items = Flatten(call[0]);
        var index = items.FindIndex(item => !LiquidMembers.CanSelect(item) || Matches(item, call[1], call[2]));
        return index < 0 ? otherwise
            : LiquidMembers.CanSelect(items[index]) ? found(items[index], index)
            : null;
    }

    public static List<object?>? Compact(object? value, object? name) =>
        ItemsWith(value, name)?.FindAll(item => KeyOf(item, name) is not null);

    public static List<object?>? Unique(object? value, object? name)
    {
        var seen = new HashSet<object?>(new Sameness());
        return ItemsWith(value, name)?.FindAll(item => seen.Add(KeyOf(item, name)));
    }

    public static List<object?>? Sort(object? value, object? name, Comparison<object?> compare)
    {
        var items = ItemsWith(value, name);
        if (items is not { Count: > 1 })
            return items;

        if (name is null && items.Exists(item => item is RecordValue))
            throw new TemplateFaultException("objects are sorted without the name of a member to sort them by");

        return
        [
            .. items
                .Select(item => (Item: item, Key: KeyOf(item, name)))
                .OrderBy(entry => entry.Key is null)
                .ThenBy(entry => entry.Key, Comparer<object?>.Create(compare))
                .Select(entry => entry.Item),
        ];
    }

    public static int ByValue(object? left, object? right) =>
        (left, right) switch
        {
            _ when ValueRules.IsNumber(left) && ValueRules.IsNumber(right) => LiquidNumbers.Compare(left, right),
            (DateValue, DateValue) => ValueRules.Compare(left, right),
            _ => CodePoints.Compare(LiquidValues.Print(left), LiquidValues.Print(right)),
        };

    public static int ByLetters(object? left, object? right) =>
        left is DateValue && right is DateValue
            ? ValueRules.Compare(left, right)
            : CodePoints.Compare(
                LiquidText.Lower(LiquidValues.Print(left)),
                LiquidText.Lower(LiquidValues.Print(right))
            );

    public static decimal Sum(object? value, object? name) =>
        Flatten(name is null ? value : Map(value, name)).Sum(LiquidNumbers.From);

    private static void AddLeaves(List<object?> leaves, object? list)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (var item in ValueRules.Sequence(list))
        {
            ValueLimits.CheckList(leaves.Count);
            if (item is IEnumerable and not (string or LiquidRange))
                AddLeaves(leaves, item);
            else
                leaves.Add(item);
        }
    }

    /// <summary>Null if a member is named, and some item can have none.</summary>
    private static List<object?>? ItemsWith(object? value, object? name)
    {
        var items = Flatten(value);
        return name is null || items.TrueForAll(LiquidMembers.CanSelect) ? items : null;
    }

    private static object? KeyOf(object? item, object? name) => name is null ? item : LiquidMembers.Select(item, name);

    private static bool Matches(object? item, object? name, object? wanted)
    {
        var member = LiquidMembers.Select(item, name);
        return wanted is null ? LiquidValues.IsTrue(member) : LiquidValues.AreEqual(wanted, member);
    }

    private sealed class Sameness : IEqualityComparer<object?>
    {
        bool IEqualityComparer<object?>.Equals(object? x, object? y) => LiquidValues.AreEqual(x, y);

        public int GetHashCode(object? obj) =>
            obj is string text ? text.GetHashCode()
            : ValueRules.IsNumber(obj) ? LiquidNumbers.Hash(obj)
            : ValueRules.Size(obj);
    }
}
