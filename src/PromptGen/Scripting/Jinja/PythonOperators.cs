using System.Collections;
using System.Runtime.CompilerServices;
using System.Text;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Python's operators on values of any type, and Jinja's tests.</summary>
internal static class PythonOperators
{
    public static object? Add(object? left, object? right) =>
        (left, right) switch
        {
            (null, _) or (_, null) => left ?? right,
            _ when DateArithmetic.Apply(left, right, subtracts: false) is { } result => result,
            (IEnumerable and not string, IEnumerable and not string) => PythonLists.Like(
                left,
                ValueRules.Sequence(left).Concat(ValueRules.Sequence(right))
            ),
            (string, string or not IEnumerable) or (not IEnumerable, string) => PythonPrinter.Print(left)
                + PythonPrinter.Print(right),
            _ => PythonNumbers.Add(left, right),
        };

    public static object? Multiply(object? left, object? right) =>
        (left, right) switch
        {
            (IEnumerable, _) => Repeat(left, right),
            (_, IEnumerable) => Repeat(right, left),
            _ => PythonNumbers.Multiply(left, right),
        };

    public static bool AreEqual(object? left, object? right)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return (left, right) switch
        {
            (RecordValue first, RecordValue second) => ValueRules.Size(first) == ValueRules.Size(second)
                && first.Members.All(member =>
                    ValueMembers.TryGetEntry(second, member.Key, out var other) && AreEqual(member.Value, other)
                ),
            (IEnumerable and not string, IEnumerable and not string) => ReferenceEquals(left, right)
                || (
                    left is TupleValue == right is TupleValue
                    && ValueRules.Size(left) == ValueRules.Size(right)
                    && Pairs(left, right).All(pair => AreEqual(pair.Left, pair.Right))
                ),
            _ => ValueRules.AreEqual(PythonNumbers.Of(left), PythonNumbers.Of(right)),
        };
    }

    /// <summary>The order of two values. A missing one comes first.</summary>
    public static int Compare(object? left, object? right)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return (left, right) switch
        {
            (null, _) or (_, null) => (left is not null).CompareTo(right is not null),
            (IEnumerable and not string, IEnumerable and not string) => Pairs(left, right)
                .Where(pair => !AreEqual(pair.Left, pair.Right))
                .Select(pair => (int?)Compare(pair.Left, pair.Right))
                .FirstOrDefault()
                ?? ValueRules.Size(left).CompareTo(ValueRules.Size(right)),
            (TimeSpan first, TimeSpan second) => first.CompareTo(second),
            (string or DateValue, string or DateValue) => ValueRules.Compare(left, right),
            _ when PythonNumbers.Is(left) && PythonNumbers.Is(right) => ValueRules.Compare(
                PythonNumbers.Of(left),
                PythonNumbers.Of(right)
            ),
            _ => throw new TemplateFaultException("values of different types, or objects, have no order"),
        };
    }

    /// <summary>Runs a test by its name. With no name, the value must be true.</summary>
    public static bool Test(object? value, string test, object? other) =>
        TestType(value, test)
        ?? test switch
        {
            "" => ValueRules.IsTrue(value),
            "even" => AreEqual(PythonNumbers.Remainder(value, 2), 0),
            "odd" => AreEqual(PythonNumbers.Remainder(value, 2), 1),
            "divisibleby" => AreEqual(PythonNumbers.Remainder(value, other), 0),
            "eq" or "equalto" or "==" => AreEqual(value, other),
            "ne" or "!=" => !AreEqual(value, other),
            "sameas" => Equals(value, other),
            "in" => Contains(other, value),
            _ => TestOrder(value, test, other),
        };

    private static bool? TestType(object? value, string test) =>
        test switch
        {
            "defined" => value is not null,
            "undefined" or "none" => value is null,
            "true" => value is true,
            "false" => value is false,
            "boolean" => value is bool,
            "string" => value is string,
            "number" => PythonNumbers.Is(value),
            "integer" => WholeNumbers.Of(value) is not null,
            "float" => value is double or decimal,
            "mapping" => value is RecordValue,
            "iterable" or "sequence" => value is IEnumerable or RecordValue,
            _ => null,
        };

    private static bool TestOrder(object? value, string test, object? other)
    {
        int? order = value is null or double.NaN || other is null or double.NaN ? null : Compare(value, other);
        return test switch
        {
            "lt" or "lessthan" or "<" => order < 0,
            "le" or "<=" => order <= 0,
            "gt" or "greaterthan" or ">" => order > 0,
            "ge" or ">=" => order >= 0,
            _ => throw new TemplateFaultException($"'{test}' is not a test"),
        };
    }

    private static bool Contains(object? container, object? value) =>
        container switch
        {
            string text => value is not null && text.Contains(PythonPrinter.Print(value)),
            RecordValue { Keys: null } record => value is string key
                && ValueMembers.TryGetEntry(record, key, out var found)
                && (found is not null || !record.OmitsNulls),
            _ => ValueRules.Sequence(container).Exists(item => AreEqual(item, value)),
        };

    private static IEnumerable<(object? Left, object? Right)> Pairs(object left, object right) =>
        ValueRules.Sequence(left).Zip(ValueRules.Sequence(right), (first, second) => (first, second));

    private static object Repeat(object value, object? times)
    {
        var count = ValueRules.Size(value) == 0 ? 0 : Math.Max(0, ValueRules.ToDouble(times));
        if (value is string text)
        {
            ValueLimits.CheckText(count * text.Length);
            return new StringBuilder().Insert(0, text, (int)count).ToString();
        }

        var items = ValueRules.Sequence(value);
        ValueLimits.CheckList(count * items.Count);
        return PythonLists.Like(value, Enumerable.Repeat(items, (int)count).SelectMany(copy => copy));
    }
}
