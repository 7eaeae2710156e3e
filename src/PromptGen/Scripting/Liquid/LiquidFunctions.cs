using System.Net;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Liquid's filters and operators, by the names that generated code calls, and compiled templates after <c>_lq_</c>.</summary>
internal static class LiquidFunctions
{
    public static readonly Dictionary<string, Func<LiquidArguments, object?>> Table = new()
    {
        ["print"] = a => a.Text(0),
        ["is_true"] = a => LiquidValues.IsTrue(a[0]),
        ["is_empty"] = a => LiquidValues.IsEmpty(a[0]),
        ["is_blank"] = a => LiquidValues.IsBlank(a[0]),
        ["test"] = a => LiquidValues.Test(a[0], a.Text(1), a[2]),
        ["contains"] = a => LiquidValues.Contains(a[0], a[1]),
        ["startswith"] = a => LiquidValues.StartsWith(a[0], a[1]),
        ["endswith"] = a => LiquidValues.EndsWith(a[0], a[1]),
        ["item"] = a => LiquidMembers.Item(a[0], a[1], (string?)a[2]),
        ["property"] = a => LiquidMembers.Property(a[0], a.Text(1)),
        ["range"] = a => new LiquidRange(a[0], a[1]),
        ["items"] = a => LiquidLists.Items(a[0]),
        ["window"] = a => LiquidLists.Window(a[0], a.Whole(1) ?? 0, a.Whole(2), a[3] is true),
        ["included"] = a => LiquidValues.IsList(a[0]) && a[0] is not LiquidRange ? a[0] : new List<object?> { a[0] },
        ["rendered"] = a => LiquidValues.IsList(a[0]) || a[0] is RecordValue ? LiquidLists.Items(a[0]) : [a[0]],

        ["default"] = a => NeedsDefault(a[0], allowsFalse: LiquidValues.IsTrue(a[2])) ? (a.Has(1) ? a[1] : "") : a[0],
        ["date"] = a => LiquidDates.Format(a[0], a.Text(1)),
        ["json"] = a => LiquidValues.Json.Write(a[0], 0),
        ["raw"] = a => a.Text(0),

        ["append"] = a => LiquidText.Concat(a.Text(0), a.Text(1)),
        ["prepend"] = a => LiquidText.Concat(a.Text(1), a.Text(0)),
        ["upcase"] = a => PythonCase.Upper(a.Text(0)),
        ["downcase"] = a => LiquidText.Lower(a.Text(0)),
        ["capitalize"] = a => LiquidText.Capitalize(a.Text(0)),
        ["strip"] = a => a.Text(0).Trim(LiquidText.Trimmed),
        ["lstrip"] = a => a.Text(0).TrimStart(LiquidText.Trimmed),
        ["rstrip"] = a => a.Text(0).TrimEnd(LiquidText.Trimmed),
        ["squish"] = a => a.KeepingNil(LiquidText.Squish),
        ["strip_newlines"] = a => LiquidText.ReplaceLineBreaks(a.Text(0), ""),
        ["newline_to_br"] = a => LiquidText.ReplaceLineBreaks(a.Text(0), "<br />\n"),
        ["remove"] = a => LiquidText.Replace(a.Text(0), a.Text(1), ""),
        ["remove_first"] = a => LiquidText.Replace(a.Text(0), a.Text(1), "", most: 1),
        ["remove_last"] = a => LiquidText.ReplaceLast(a.Text(0), a.Text(1), ""),
        ["replace"] = a => LiquidText.Replace(a.Text(0), a.Text(1), a.Text(2)),
        ["replace_first"] = a => LiquidText.Replace(a.Text(0), a.Text(1), a.Text(2), most: 1),
        ["replace_last"] = a => LiquidText.ReplaceLast(a.Text(0), a.Text(1), a.Text(2)),
        ["split"] = a => LiquidText.Split(a.Text(0), a.Text(1)),
        ["truncate"] = a => a.KeepingNil(text => LiquidText.Truncate(text, a.Whole(1, 50), a.Text(2, "..."))),
        ["truncatewords"] = a => a.KeepingNil(text => LiquidText.TruncateWords(text, a.Whole(1, 15), a.Text(2, "..."))),

        ["escape"] = a => a.KeepingNil(LiquidEncodings.Escape),
        ["escape_once"] = a => LiquidEncodings.EscapeOnce(a.Text(0)),
        ["strip_html"] = a => LiquidEncodings.StripHtml(a.Text(0)),
        ["url_encode"] = a => a.KeepingNil(LiquidEncodings.ToUrl),
        ["url_decode"] = a => a.KeepingNil(text => WebUtility.UrlDecode(text)),
        ["base64_encode"] = a => LiquidEncodings.ToBase64(a.Text(0)),
        ["base64_decode"] = a => LiquidEncodings.FromBase64(a.Text(0)),
        ["base64_url_safe_encode"] = a => LiquidEncodings.ToUrlBase64(a.Text(0)),
        ["base64_url_safe_decode"] = a => LiquidEncodings.FromUrlBase64(a.Text(0)),

        ["abs"] = a => Math.Abs(a.Number(0)),
        ["ceil"] = a => decimal.Ceiling(a.Number(0)),
        ["floor"] = a => decimal.Floor(a.Number(0)),
        ["at_least"] = Arithmetic((number, least) => number < least ? least : number),
        ["at_most"] = Arithmetic((number, most) => number > most ? most : number),
        ["plus"] = Arithmetic(decimal.Add),
        ["minus"] = Arithmetic(decimal.Subtract),
        ["times"] = Arithmetic(LiquidNumbers.Multiply),
        ["divided_by"] = Arithmetic(LiquidNumbers.Divide),
        ["modulo"] = Arithmetic(LiquidNumbers.Modulo),
        ["round"] = Arithmetic(LiquidNumbers.Round),

        ["size"] = a => LiquidMembers.Size(a[0]),
        ["first"] = a => LiquidMembers.First(a[0]),
        ["last"] = a => LiquidMembers.Last(a[0]),
        ["join"] = a => ValueLimits.Join(a.Text(1, " "), LiquidLists.Flatten(a[0]).Select(LiquidValues.Print)),
        ["slice"] = a => LiquidLists.Slice(a[0], a.Whole(1, 0), a.Whole(2) ?? 1),
        ["reverse"] = a => LiquidLists.Reverse(a[0]),
        ["concat"] = a => LiquidLists.Concat(a[0], a[1]),
        ["map"] = a => LiquidLists.Map(a[0], a[1]),
        ["where"] = a => LiquidLists.Where(a[0], a[1], a[2], matches: true),
        ["reject"] = a => LiquidLists.Where(a[0], a[1], a[2], matches: false),
        ["find"] = a => LiquidLists.Find(a, (item, _) => item, otherwise: null),
        ["find_index"] = a => LiquidLists.Find(a, (_, index) => index, otherwise: null),
        ["has"] = a => LiquidLists.Find(a, (_, _) => true, otherwise: false),
        ["compact"] = a => LiquidLists.Compact(a[0], a[1]),
        ["uniq"] = a => LiquidLists.Unique(a[0], a[1]),
        ["sort"] = a => LiquidLists.Sort(a[0], a[1], LiquidLists.ByValue),
        ["sort_natural"] = a => LiquidLists.Sort(a[0], a[1], LiquidLists.ByLetters),
        ["sum"] = a => LiquidNumbers.Checked(() => LiquidLists.Sum(a[0], a[1])),
    };

    private static bool NeedsDefault(object? value, bool allowsFalse) =>
        value is null || (value is false && !allowsFalse) || LiquidValues.IsEmpty(value);

    private static Func<LiquidArguments, object?> Arithmetic(Func<decimal, decimal, decimal> calculate) =>
        a => LiquidNumbers.Checked(() => calculate(a.Number(0), a.Number(1)));
}
