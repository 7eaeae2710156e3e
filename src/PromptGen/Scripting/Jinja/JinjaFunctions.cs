using System.Collections;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Jinja's filters, methods, tests and operators, by the names that generated code calls, and compiled templates after <c>_py_</c>.</summary>
internal static class JinjaFunctions
{
    public static readonly Dictionary<string, Func<Arguments, object?>> Table = new()
    {
        ["upper"] = a => PythonCase.Upper(Text(a)),
        ["lower"] = a => PythonCase.Lower(Text(a)),
        ["capitalize"] = a => PythonCase.Capitalize(Text(a)),
        ["title"] = a => PythonCase.TitleWords(Text(a)),
        ["title_method"] = a => PythonCase.Title(Text(a)),
        ["trim"] = a =>
            a[1] is string characters
                ? PythonText.TrimEnd(PythonText.TrimStart(Text(a), characters), characters)
                : PythonText.Trim(Text(a)),
        ["lstrip"] = a => PythonText.TrimStart(Text(a), a[1] as string),
        ["rstrip"] = a => PythonText.TrimEnd(Text(a), a[1] as string),
        ["replace"] = a => PythonText.Replace(Text(a), Text(a, 1), Text(a, 2), a.Number(3, -1)),
        ["split"] = a => PythonText.Split(Text(a), a[1] as string, a.Number(2, -1)).ToList<object?>(),
        ["startswith"] = a => Alternatives(a[1]).Any(part => Text(a).StartsWith(part, StringComparison.Ordinal)),
        ["endswith"] = a => Alternatives(a[1]).Any(part => Text(a).EndsWith(part, StringComparison.Ordinal)),
        ["truncate"] = a => PythonText.Truncate(Text(a), a.Number(1, 255), a.Flag(2), a.Text(3, "..."), a.Number(4, 5)),
        ["indent"] = a =>
            PythonText.Indent(Text(a), a[1] as string ?? PythonText.Spaces(a.Number(1, 4)), a.Flag(2), a.Flag(3)),
        ["wordcount"] = a => PythonText.CountWords(Text(a)),
        ["escape"] = a => PythonText.Escape(Text(a)),
        ["safe"] = a => a[0],
        ["tojson"] = a => JsonPrinter.Python.Write(a[0], a.Number(1)),
        ["format"] = a =>
            a[0] is { } number
                ? PythonFormat.Braces(number, a.Number(1), a.Number(2), zeros: a.Flag(3), commas: a.Flag(4))
                : "",
        ["percent"] = a => PythonFormat.Percent(Text(a), a.From(1)),
        ["int"] = a => PythonNumbers.ToWhole(a[0]) ?? (a.Count > 1 ? a[1] : 0),
        ["float"] = a => PythonNumbers.ToReal(a[0]) ?? (a.Count > 1 ? a[1] : 0.0),
        ["abs"] = a => PythonNumbers.Abs(a[0]),
        ["round"] = a => PythonNumbers.Round(a[0], a.Number(1), a.Text(2)),
        ["add"] = a => PythonOperators.Add(a[0], a[1]),
        ["subtract"] = a => DateArithmetic.Apply(a[0], a[1], subtracts: true) ?? PythonNumbers.Subtract(a[0], a[1]),
        ["multiply"] = a => PythonOperators.Multiply(a[0], a[1]),
        ["divide"] = a => PythonNumbers.Divide(a[0], a[1]),
        ["floordiv"] = a => PythonNumbers.DivideWhole(a[0], a[1]),
        ["mod"] = a =>
            a[0] is string pattern
                ? PythonFormat.Percent(pattern, a[1] as TupleValue ?? a.From(1))
                : PythonNumbers.Remainder(a[0], a[1]),
        ["negate"] = a => PythonNumbers.Negate(a[0]),
        ["or"] = a => a.Flag(0) ? a[0] : a[1],
        ["and"] = a => a.Flag(0) ? a[1] : a[0],
        ["test"] = a => PythonOperators.Test(a[0], a.Text(1), a[2]),
        ["default"] = a => a[0] is null || (a.Flag(2) && !a.Flag(0)) ? (a.Count > 1 ? a[1] : "") : a[0],
        ["length"] = a => a[0] is string text ? CodePoints.Count(text) : ValueRules.Size(a[0]),
        ["range"] = a =>
            a.Count == 1
                ? PythonLists.Range(0, a.Long(0) ?? 0, 1)
                : PythonLists.Range(a.Long(0) ?? 0, a.Long(1) ?? 0, a.Long(2) ?? 1),
        ["list"] = a => a[0] is TupleValue tuple ? tuple.ToList() : a.List(0),
        ["tuple"] = a => new TupleValue(a.List(0)),
        ["join"] = a => ValueLimits.Join(Text(a, 1), Pluck(a, 2).Select(PythonPrinter.Print)),
        ["first"] = a => a.List(0).FirstOrDefault(),
        ["last"] = a => a.List(0).LastOrDefault(),
        ["reverse"] = a => PythonLists.Like(a[0] as string, Enumerable.Reverse(a.List(0))),
        ["slice"] = a => PythonLists.Slice(a[0], a.Long(1), a.Long(2), a.Long(3) ?? 1),
        ["sort"] = a => PythonLists.Sort(a.List(0), PythonLists.Key(a[3], a.Flag(2)), a.Flag(1)),
        ["unique"] = a => PythonLists.Unique(a.List(0), PythonLists.Key(a[2], a.Flag(1))),
        ["min"] = a => PythonLists.Sort(a.List(0), PythonLists.Key(a[2], a.Flag(1)), reverse: false).FirstOrDefault(),
        ["max"] = a => PythonLists.Sort(a.List(0), PythonLists.Key(a[2], a.Flag(1)), reverse: true).FirstOrDefault(),
        ["sum"] = a => Pluck(a, 1).Aggregate(a[2] ?? 0, (total, item) => Sum(total, item)),
        ["map"] = a => Pluck(a, 1).Select(item => item ?? a[2]).ToList(),
        ["select"] = a => a.List(0).FindAll(item => PythonOperators.Test(item, a.Text(1), a[2])),
        ["reject"] = a => a.List(0).FindAll(item => !PythonOperators.Test(item, a.Text(1), a[2])),
        ["selectattr"] = a => a.List(0).FindAll(item => Passes(item, a)),
        ["rejectattr"] = a => a.List(0).FindAll(item => !Passes(item, a)),
        ["items"] = a => PythonLists.Pairs(a[0]),
        ["dictsort"] = a =>
            PythonLists.Sort(PythonLists.Pairs(a[0]), PythonLists.Key(a[2] is "value" ? 1 : 0, a.Flag(1)), a.Flag(3)),
        ["get"] = a => (ValueMembers.TryGetEntry(a[0], a[1], out var value) ? value : null) ?? a[2],
    };

    private static string Text(Arguments a, int index = 0) => PythonPrinter.Print(a[index]);

    private static IEnumerable<string> Alternatives(object? parts) =>
        (parts is IEnumerable and not string ? ValueRules.Sequence(parts) : [parts]).Select(PythonPrinter.Print);

    private static IEnumerable<object?> Pluck(Arguments a, int path) =>
        a.List(0).Select(item => PythonLists.Attribute(item, a[path]));

    private static bool Passes(object? item, Arguments a) =>
        PythonOperators.Test(PythonLists.Attribute(item, a[1]), a.Text(2), a[3]);

    private static object Sum(object total, object? item) =>
        item is string
            ? throw new TemplateFaultException("'sum' is given text, and needs numbers")
            : PythonOperators.Add(total, item)!;
}
