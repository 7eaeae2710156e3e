using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Python's formats: <c>'%.2f' % total</c>, and textprompts' <c>{total:,.2f}</c>.</summary>
internal static class PythonFormat
{
    private const int UsualDigits = 6;

    private static readonly Regex Field = new(
        @"%(?:\((?<key>[^)]*)\))?(?<flags>[-+ 0]*)(?<width>[0-9]{0,4})(?<point>\.(?<digits>[0-9]{0,3}))?(?<kind>.?)",
        RegexOptions.Singleline
    );

    public static string Percent(string pattern, List<object?> values)
    {
        var named = values is [RecordValue only] ? only : null;
        var next = 0;
        object? Take(Group key)
        {
            if (key.Success)
                return ValueMembers.TryGetEntry(named, key.Value, out var member)
                    ? member
                    : throw ValueMembers.Missing(named, key.Value, "the format's value");

            return next < values.Count
                ? values[next++]
                : throw new TemplateFaultException("a format has more fields than values");
        }

        var length = 0L;
        var text = Field.Replace(pattern, field =>
        {
            var part = field.Value == "%%" ? "%" : Fill(field, Take(field.Groups["key"]));
            length += part.Length;
            ValueLimits.CheckText(length);
            return part;
        });
        return next == values.Count || named is not null
            ? text
            : throw new TemplateFaultException("a format has fewer fields than values");
    }

    public static string Braces(object number, int digits, int width, bool zeros, bool commas)
    {
        var text = Fixed(number, digits);
        var wholeDigits = text.Split('.')[0].Length;
        for (var at = wholeDigits - 3; commas && at > 0; at -= 3)
            text = text.Insert(at, ",");

        return Pad(IsNegative(number) ? "-" : "", text, width, zeros ? "0" : "");
    }

    private static string Fill(Match field, object? value)
    {
        int Number(string group) => int.Parse("0" + field.Groups[group].Value, CultureInfo.InvariantCulture);
        var (kind, flags) = (field.Groups["kind"].Value, field.Groups["flags"].Value);
        int? digits = field.Groups["point"].Success ? Number("digits") : null;
        if (kind is "s" or "r" || value is null)
        {
            var text = kind == "r" ? PythonPrinter.Quoted(value) : PythonPrinter.Print(value);
            return Pad("", CodePoints.Take(text, digits ?? int.MaxValue), Number("width"), flags.Replace("0", ""));
        }

        var isWhole = kind is "d" or "i" or "x" or "X";
        var number = (isWhole && PythonNumbers.Is(value) ? PythonNumbers.ToWhole(value) : null)
            ?? ValueRules.ToDouble(value);
        var sign =
            IsNegative(number) ? "-"
            : flags.Contains("+") ? "+"
            : flags.Contains(" ") ? " "
            : "";
        var body = Digits(kind, number, digits)
            ?? throw new TemplateFaultException($"the format '{field.Value}' is not supported");
        return Pad(sign, char.IsUpper(kind[0]) ? body.ToUpperInvariant() : body, Number("width"), flags);
    }

    private static string? Digits(string kind, object number, int? digits) =>
        kind switch
        {
            "d" or "i" => Fixed(number, 0).PadLeft(digits ?? 0, '0'),
            "x" or "X" when WholeNumbers.Of(number) is { } whole => BigInteger
                .Abs(whole)
                .ToString("x", CultureInfo.InvariantCulture)
                .TrimStart('0')
                .PadLeft(Math.Max(1, digits ?? 0), '0'),
            "f" or "F" => Fixed(number, digits ?? UsualDigits),
            "e" or "E" => Significant(number, (digits ?? UsualDigits) + 1, (all, exponent) =>
                NumberText.Scientific(all, exponent, "00")
            ),
            "g" or "G" => General(number, Math.Max(1, digits ?? UsualDigits)),
            _ => null,
        };

    private static string General(object number, int count) => Significant(number, count, (all, exponent) =>
        {
            var digits = all.TrimEnd('0').PadLeft(1, '0');
            return exponent < -4 || exponent >= count
                ? NumberText.Scientific(digits, exponent, "00")
                : NumberText.Plain(digits, exponent);
        });

    private static string Fixed(object number, int places)
    {
        if (Fraction.Of(number) is not { } exact)
            return PythonPrinter.Print(number).TrimStart('-');

        var digits = BigInteger
            .Abs(exact.Rounded(places))
            .ToString(CultureInfo.InvariantCulture)
            .PadLeft(places + 1, '0');
        return places > 0 ? digits.Insert(digits.Length - places, ".") : digits;
    }

    /// <summary>Rounds to so many digits, and hands them to <paramref name="layOut"/> with the first one's power of ten.</summary>
    private static string Significant(object number, int count, Func<string, int, string> layOut)
    {
        if (Fraction.Of(number) is not { Top.IsZero: false } exact)
            return ValueRules.ToDouble(number) == 0 ? layOut(new string('0', count), 0) : Fixed(number, 0);

        // The logarithm may be a little off, and rounding may carry, so this starts low and counts up.
        for (var exponent = (int)Math.Floor(Math.Log10(Math.Abs(ValueRules.ToDouble(number)))) - 1; ; exponent++)
        {
            var digits = BigInteger.Abs(exact.Rounded(count - 1 - exponent)).ToString(CultureInfo.InvariantCulture);
            if (digits.Length <= count)
                return layOut(digits, exponent);
        }
    }

    private static bool IsNegative(object number) =>
        ValueRules.ToDouble(number) is var real and not double.NaN && NumberText.IsNegative(real);

    private static string Pad(string sign, string body, int width, string flags)
    {
        var missing = Math.Max(0, width - sign.Length - CodePoints.Count(body));
        return flags.Contains("-") ? sign + body + new string(' ', missing)
            : flags.Contains("0") ? sign + new string('0', missing) + body
            : new string(' ', missing) + sign + body;
    }
}
