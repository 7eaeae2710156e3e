using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Jinja's filters, tests and operators, where they differ from Scriban's.</summary>
internal static class JinjaFunctions
{
    private const int MostRange = 5_000_000;

    public static readonly Dictionary<string, Func<Arguments, object?>> Table = new()
    {
        ["capitalize"] = a => Capitalize(Text(a)),
        ["title"] = a => Regex.Replace(Text(a), @"[^-\s({\[<]+", word => Capitalize(word.Value)),
        ["trim"] = a => Text(a).Trim(Characters(a)),
        ["lstrip"] = a => Text(a).TrimStart(Characters(a)),
        ["rstrip"] = a => Text(a).TrimEnd(Characters(a)),
        ["replace"] = a => new Regex(Regex.Escape(a.Text(1))).Replace(Text(a), _ => a.Text(2), a.Number(3, -1)),
        ["split"] = a => Split(Text(a), a[1] as string, a.Number(2, -1)),
        ["startswith"] = a => Text(a).StartsWith(a.Text(1), StringComparison.Ordinal),
        ["endswith"] = a => Text(a).EndsWith(a.Text(1), StringComparison.Ordinal),
        ["truncate"] = a => Truncate(Text(a), a.Number(1, 255), a.Flag(2), a.Text(3, "..."), a.Number(4, 5)),
        ["indent"] = a => Indent(Text(a), a[1] as string ?? new string(' ', a.Number(1, 4)), a.Flag(2), a.Flag(3)),
        ["wordcount"] = a => Regex.Split(Text(a), @"\W+").Count(word => word.Length > 0),
        ["escape"] = a =>
            Text(a)
                .Replace("&", "&amp;")
                .Replace("<", "&lt;")
                .Replace(">", "&gt;")
                .Replace("\"", "&#34;")
                .Replace("'", "&#39;"),
        ["tojson"] = a => JsonPrinter.Print(Sorted(a[0], 0), a.Number(1), spaced: true),

        ["int"] = a => Number(a[0]) is { } number ? (long)number : a[1] ?? 0,
        ["float"] = a => Number(a[0]) ?? a[1] ?? 0.0,
        ["abs"] = a =>
            a[0] is int or long
                ? Math.Abs(Convert.ToInt64(a[0], CultureInfo.InvariantCulture))
                : (object)Math.Abs(ValueRules.ToDouble(a[0])),
        ["round"] = a =>
            a[0] is int or long && a[2] is null ? a[0] : Round(ValueRules.ToDouble(a[0]), a.Number(1), a.Text(2)),
        ["format"] = a =>
            a[0] is null
                ? ""
                : Format(ValueRules.ToDouble(a[0]), a.Number(1), a.Number(2), zeros: a.Flag(3), commas: a.Flag(4)),
        ["floordiv"] = a => Like(Math.Floor(Quotient(a)), a[0], a[1]),
        ["mod"] = a =>
            Like(ValueRules.ToDouble(a[0]) - (ValueRules.ToDouble(a[1]) * Math.Floor(Quotient(a))), a[0], a[1]),
        ["add"] = a => Add(a[0], a[1]),
        ["or"] = a => a.Flag(0) ? a[0] : a[1],
        ["and"] = a => a.Flag(0) ? a[1] : a[0],
        ["range"] = a => a.Count == 1 ? Range(0, a.Number(0), 1) : Range(a.Number(0), a.Number(1), a.Number(2, 1)),

        ["default"] = a => a[0] is null || (a.Flag(2) && !a.Flag(0)) ? a[1] ?? "" : a[0],
        ["list"] = a => a.List(0),
        ["join"] = a => string.Join(a.Text(1), Pluck(a, 2).Select(ValuePrinter.Python)),
        ["first"] = a => a.List(0).FirstOrDefault(),
        ["last"] = a => a.List(0).LastOrDefault(),
        ["reverse"] = a => SameKind(a[0], Enumerable.Reverse(a.List(0))),
        ["sort"] = a => Sort(a.List(0), item => SortKey(Attribute(item, a[3]), a.Flag(2)), a.Flag(1)),
        ["unique"] = a =>
            a.List(0)
                .GroupBy(item => JsonPrinter.Print(SortKey(Attribute(item, a[2]), a.Flag(1)), 0))
                .Select(same => same.First())
                .ToList(),
        ["sum"] = a => Pluck(a, 1).Aggregate(a[2] ?? 0, (total, item) => Add(total, item)!),
        ["min"] = a =>
            Sort(a.List(0), item => SortKey(Attribute(item, a[2]), a.Flag(1)), reverse: false).FirstOrDefault(),
        ["max"] = a =>
            Sort(a.List(0), item => SortKey(Attribute(item, a[2]), a.Flag(1)), reverse: true).FirstOrDefault(),
        ["map"] = a => Pluck(a, 1).Select(item => item ?? a[2]).ToList(),
        ["selectattr"] = a => a.List(0).FindAll(item => Test(Attribute(item, a[1]), a.Text(2), a[3])),
        ["rejectattr"] = a => a.List(0).FindAll(item => !Test(Attribute(item, a[1]), a.Text(2), a[3])),
        ["items"] = a => Pairs(a[0]),
        ["dictsort"] = a =>
            Sort(Pairs(a[0]), pair => SortKey(Attribute(pair, 0), caseSensitive: false), reverse: false),
        ["get"] = a => ValueMembers.TryGetItem(a[0], a[1], out var value) ? value : a[2],
        ["slice"] = a => SameKind(a[0], Slice(a.List(0), a)),
        ["test"] = a => Test(a[0], a.Text(1), a[2]),
    };

    private static string Text(Arguments a) => ValuePrinter.Python(a[0]);

    private static char[]? Characters(Arguments a) => (a[1] as string)?.ToCharArray();

    private static string Capitalize(string text) =>
        text.Length == 0 ? text : text.Substring(0, 1).ToUpperInvariant() + text.Substring(1).ToLowerInvariant();

    private static List<object?> Split(string text, string? separator, int most) =>
        [
            .. text.Split(
                separator is null ? null : [separator],
                most < 0 ? int.MaxValue : most + 1,
                separator is null ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None
            ),
        ];

    private static string Truncate(string text, int length, bool killWords, string end, int leeway)
    {
        if (text.Length <= length + leeway)
            return text;

        var kept = TextCut.Before(text, length - end.Length);
        return (killWords || kept.LastIndexOf(' ') < 0 ? kept : kept.Substring(0, kept.LastIndexOf(' '))) + end;
    }

    private static string Indent(string text, string indent, bool first, bool blank) =>
        string.Join(
            "\n",
            text.Split('\n')
                .Select((line, index) => (index == 0 ? first : blank || line.Length > 0) ? indent + line : line)
        );

    private static object? Sorted(object? value, int depth) =>
        value switch
        {
            _ when depth > JsonPrinter.MostDepth => value,
            RecordValue record => Reorder(
                record.Members.OrderBy(member => member.Key, StringComparer.Ordinal).ToArray(),
                depth
            ),
            IEnumerable items and not string => items.Cast<object?>().Select(item => Sorted(item, depth + 1)).ToList(),
            _ => value,
        };

    private static RecordValue Reorder(KeyValuePair<string, object?>[] members, int depth) =>
        new(Array.ConvertAll(members, member => member.Key), index => Sorted(members[index].Value, depth + 1));

    private static double? Number(object? value) =>
        value is bool || ValueRules.IsNumber(value) ? ValueRules.ToDouble(value)
        : double.TryParse(value as string, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : null;

    private static double Round(double number, int digits, string method)
    {
        var scale = Math.Pow(10, digits);
        return method switch
        {
            "ceil" => Math.Ceiling(number * scale) / scale,
            "floor" => Math.Floor(number * scale) / scale,
            // Formatting rounds the exact binary value, as Python does: 2.675 gives 2.67.
            _ when digits is > 0 and <= 15
                    && number * scale * 2 % 1 == 0
                    && number * Math.Pow(2, digits + 1) % 1 != 0 => double.Parse(
                number.ToString("F" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ),
            _ => Math.Round(number * scale) / scale,
        };
    }

    private static string Format(double number, int digits, int width, bool zeros, bool commas)
    {
        var sign = number < 0 ? "-" : "";
        var text = Round(Math.Abs(number), digits, "")
            .ToString(
                (commas ? "N" : "F") + digits.ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            );
        return zeros ? sign + text.PadLeft(Math.Max(0, width - sign.Length), '0') : (sign + text).PadLeft(width);
    }

    private static double Quotient(Arguments a) =>
        ValueRules.ToDouble(a[1]) == 0
            ? throw new TemplateFaultException("a number is divided by zero")
            : ValueRules.ToDouble(a[0]) / ValueRules.ToDouble(a[1]);

    private static object Like(double result, object? left, object? right) =>
        left is int or long && right is int or long ? (long)result : (object)result;

    private static object? Add(object? left, object? right) =>
        (left, right) switch
        {
            _ when ValueRules.IsNumber(left) && ValueRules.IsNumber(right) => Like(
                ValueRules.ToDouble(left) + ValueRules.ToDouble(right),
                left,
                right
            ),
            (IEnumerable and not string, IEnumerable and not string) => ValueRules
                .Sequence(left)
                .Concat(ValueRules.Sequence(right))
                .ToList(),
            _ => ValuePrinter.Python(left) + ValuePrinter.Python(right),
        };

    private static List<object?> Range(long start, long stop, int step)
    {
        var count = step == 0 ? long.MaxValue : Math.Max(0, (stop - start + step - Math.Sign(step)) / step);
        return count > MostRange
            ? throw new TemplateFaultException("a range has a step of 0 or more than 5,000,000 items")
            : Enumerable.Range(0, (int)count).Select(index => (object?)(int)(start + ((long)index * step))).ToList();
    }

    private static IEnumerable<object?> Slice(List<object?> items, Arguments a)
    {
        var step = a.Number(3, 1);
        var (low, high) = step < 0 ? (-1, items.Count - 1) : (0, items.Count);
        int Bound(int argument, int fallback) =>
            a[argument] is null
                ? fallback
                : Math.Max(low, Math.Min(high, a.Number(argument) + (a.Number(argument) < 0 ? items.Count : 0)));
        return Range(Bound(1, step < 0 ? high : low), Bound(2, step < 0 ? low : high), step)
            .Select(index => items[(int)index!]);
    }

    private static object SameKind(object? source, IEnumerable<object?> items) =>
        source is string ? string.Concat(items) : items.ToList();

    private static object? Attribute(object? item, object? path) =>
        path is null
            ? item
            : ValuePrinter
                .Print(path)
                .Split('.')
                .Aggregate(item, (target, name) => ValueMembers.TryGet(target, name, out var value) ? value : null);

    private static IEnumerable<object?> Pluck(Arguments a, int path) =>
        a.List(0).Select(item => Attribute(item, a[path]));

    private static object? SortKey(object? value, bool caseSensitive) =>
        value is string text && !caseSensitive ? text.ToLowerInvariant() : value;

    private static List<object?> Sort(List<object?> items, Func<object?, object?> key, bool reverse) =>
        items
            .OrderBy(
                key,
                Comparer<object?>.Create((left, right) => ValueRules.Compare(left, right) * (reverse ? -1 : 1))
            )
            .ToList();

    private static List<object?> Pairs(object? value) =>
        (value as RecordValue)
            ?.Members.Select(member => (object?)new List<object?> { member.Key, member.Value })
            .ToList()
        ?? [];

    private static bool Test(object? value, string test, object? other) =>
        test switch
        {
            "" => ValueRules.IsTrue(value),
            "defined" => value is not null,
            "undefined" or "none" => value is null,
            "true" => value is true,
            "false" => value is false,
            "boolean" => value is bool,
            "string" => value is string,
            "number" => ValueRules.IsNumber(value),
            "integer" => value is int or long,
            "float" => value is double or decimal,
            "mapping" => value is RecordValue,
            "iterable" or "sequence" => value is IEnumerable or RecordValue,
            "even" => ValueRules.ToDouble(value) % 2 == 0,
            "odd" => ValueRules.ToDouble(value) % 2 != 0,
            "divisibleby" => ValueRules.ToDouble(value) % ValueRules.ToDouble(other) == 0,
            "eq" or "equalto" or "==" or "sameas" => ValueRules.AreEqual(value, other),
            "ne" or "!=" => !ValueRules.AreEqual(value, other),
            "lt" or "lessthan" or "<" => ValueRules.Compare(value, other) < 0,
            "le" or "<=" => ValueRules.Compare(value, other) <= 0,
            "gt" or "greaterthan" or ">" => ValueRules.Compare(value, other) > 0,
            "ge" or ">=" => ValueRules.Compare(value, other) >= 0,
            "in" => other is string text
                ? text.Contains(ValuePrinter.Print(value))
                : ValueRules.Sequence(other).Exists(item => ValueRules.AreEqual(item, value)),
            _ => throw new TemplateFaultException($"'{test}' is not a test"),
        };
}
