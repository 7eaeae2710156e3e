using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Values;
using Scriban.Runtime;

namespace PromptGen.Scripting;

/// <summary>Keeps the machine's time zone out of Scriban's date functions, which know only <see cref="DateTime"/>.</summary>
internal static class ScribanDates
{
    private const string UsualPattern = "%d %b %Y";

    private static readonly Regex Code = new("%.");

    private static readonly Regex Zone = new(
        @"[0-9]:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[AP]M\s*)?(?:(?:GMT\s*)?(?<sign>[-+])(?<hours>[0-9]{1,2}):?(?<minutes>[0-9]{2})?|Z\b|GMT)|[0-9]Z\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>Replaces the functions of Scriban's module, which the new ones call.</summary>
    public static void Mend(ScriptObject module)
    {
        var (parse, format) = ((HostFunction)module["parse"]!, (HostFunction)module["to_string"]!);

        object? Parse(ScriptContext context, Arguments a, object? pattern, object? culture) =>
            parse.Invoke(context, [a[0], pattern, culture]) is DateValue local ? InItsOwnZone(local, a.Text(0)) : null;

        object? Format(ScriptContext context, object? date, string pattern, object? culture) =>
            format.Invoke(context, [date, date is DateValue known ? WithZone(pattern, known) : pattern, culture]);

        ScribanModules.Replace(module, "parse", (context, a) => Parse(context, a, a[1], a[2]));
        ScribanModules.Replace(module, "to_string", (context, a) =>
            Format(context, a[0], a.Text(1, UsualPattern), a[2])
        );
        ScribanModules.Replace(module, "parse_to_string", (context, a) =>
            Format(context, Parse(context, a, a.Text(3, UsualPattern), a[4]), a.Text(1, UsualPattern), a[2])
        );
    }

    /// <summary>Scriban gives every parsed time in the machine's zone.</summary>
    private static DateValue InItsOwnZone(DateValue local, string text)
    {
        var zone = Zone.Match(text);
        if (!zone.Success)
            return DateValue.From(DateTime.SpecifyKind(local.Clock, DateTimeKind.Unspecified));

        int Part(string name) => int.Parse("0" + zone.Groups[name].Value, CultureInfo.InvariantCulture);
        var offset = new TimeSpan(Part("hours"), Part("minutes"), 0);
        return DateValue.From(local.WithOffset().ToOffset(zone.Groups["sign"].Value == "-" ? -offset : offset));
    }

    private static string WithZone(string pattern, DateValue date) => Code.Replace(pattern, code => code.Value switch
            {
                "%Z" => date.WithOffset().ToString("zzz", CultureInfo.InvariantCulture),
                "%s" => date.WithOffset().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture),
                var other => other,
            });
}
