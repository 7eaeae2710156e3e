using System.Collections;
using System.Runtime.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>How Liquid prints, tests and compares values.</summary>
internal static class LiquidValues
{
    public static readonly JsonPrinter Json = new(LiquidNumbers.PrintAsJson);

    public static bool IsList(object? value) => value is IEnumerable and not string;

    public static bool IsTrue(object? value) => value is not (null or false);

    public static bool IsEmpty(object? value) =>
        value is (IEnumerable and not LiquidRange) or RecordValue && ValueRules.Size(value) == 0;

    public static bool IsBlank(object? value) =>
        value is string text ? string.IsNullOrWhiteSpace(text) : !IsTrue(value) || IsEmpty(value);

    public static string Print(object? value) =>
        value switch
        {
            string text => text,
            LiquidRange range => range.ToString(),
            IEnumerable => ValueLimits.Join("", LiquidLists.Flatten(value).Select(Print)),
            DateValue date => LiquidDates.Print(date),
            _ => ValueRules.IsNumber(value) ? LiquidNumbers.Print(value!) : ValuePrinter.Print(value),
        };

    public static bool AreEqual(object? left, object? right)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return (left, right) switch
        {
            _ when ValueRules.IsNumber(left) && ValueRules.IsNumber(right) => LiquidNumbers.Compare(left, right) == 0,
            (LiquidRange one, LiquidRange other) => (one.First, one.Last) == (other.First, other.Last),
            (LiquidRange, _) or (_, LiquidRange) => false,
            (RecordValue one, RecordValue other) => HaveSameMembers(one, other),
            _ when IsList(left) && IsList(right) => HaveSameItems(
                ValueRules.Sequence(left),
                ValueRules.Sequence(right)
            ),
            _ => ValueRules.AreEqual(left, right),
        };
    }

    public static bool Test(object? left, string symbol, object? right) =>
        symbol switch
        {
            "==" => AreEqual(left, right),
            "!=" => !AreEqual(left, right),
            "<" => Order(left, right) < 0,
            "<=" => Order(left, right) <= 0,
            ">" => Order(left, right) > 0,
            _ => Order(left, right) >= 0,
        };

    public static bool Contains(object? container, object? sought) =>
        IsTrue(sought)
        && container switch
        {
            string text => text.Contains(Print(sought)),
            LiquidRange range => Test(range.First, "<=", NumberOrNull(sought)) && Test(sought, "<=", range.Last),
            IEnumerable => ValueRules.Sequence(container).Exists(item => AreEqual(item, sought)),
            RecordValue record => LiquidMembers.HasKey(record, sought),
            _ => false,
        };

    public static bool StartsWith(object? whole, object? part) =>
        IsList(whole)
            ? AreEqual(LiquidMembers.First(whole), part)
            : Print(whole).StartsWith(Print(part), StringComparison.Ordinal);

    public static bool EndsWith(object? whole, object? part) =>
        IsList(whole)
            ? AreEqual(LiquidMembers.Last(whole), part)
            : Print(whole).EndsWith(Print(part), StringComparison.Ordinal);

    private static object? NumberOrNull(object? value) => ValueRules.IsNumber(value) ? value : null;

    private static bool HasOrder(object? value) => value is string or DateValue || ValueRules.IsNumber(value);

    /// <summary>Null where a value has no order, as nil has none.</summary>
    private static int? Order(object? left, object? right) =>
        (left, right) switch
        {
            _ when ValueRules.IsNumber(left) && ValueRules.IsNumber(right) => LiquidNumbers.Compare(left, right),
            (string, string) or (DateValue, DateValue) => ValueRules.Compare(left, right),
            (TimeSpan one, TimeSpan other) => one.CompareTo(other),
            _ when HasOrder(left) && HasOrder(right) => throw new TemplateFaultException(
                "values of different kinds, such as a text and a number, are compared by size"
            ),
            _ => null,
        };

    private static bool HaveSameItems(List<object?> left, List<object?> right) =>
        left.Count == right.Count && left.Zip(right, AreEqual).All(same => same);

    private static bool HaveSameMembers(RecordValue left, RecordValue right) =>
        ValueRules.Size(left) == ValueRules.Size(right)
        && left.Members.All(member =>
            right.IndexOf(member.Key) is >= 0 and var index && AreEqual(member.Value, right[index])
        );
}
