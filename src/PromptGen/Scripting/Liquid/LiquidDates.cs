using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Liquid's dates. Only <c>"now"</c> is in the machine's zone: any other time without a zone counts as UTC.</summary>
internal static class LiquidDates
{
    private static readonly Regex Code = new(@"%(?<flag>[-_0^]?)(?<code>:z|.|\z)", RegexOptions.Singleline);

    // Only spellings that have one reading: 01/02/2030 has three.
    private static readonly string[] Spellings =
    [
        .. from day in (string[])["yyyy-MM-dd", "MMMM d, yyyy", "MMM d, yyyy", "d MMMM yyyy", "d MMM yyyy"]
        from time in (string[])["", "THH:mmK", "THH:mm:ss.FFFFFFFK", " HH:mmK", " HH:mm:ss.FFFFFFFK", " HH:mm:ss zzz"]
        select day + time,
    ];

    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static string Print(DateValue date) =>
        Format(
            date.WithOffset(),
            date.IsDay ? "%F"
                : date.Clock.Kind == DateTimeKind.Utc ? "%F %T UTC"
                : "%F %T %z"
        );

    /// <summary>The filter <c>date</c>.</summary>
    public static object? Format(object? value, string pattern) =>
        pattern.Length == 0 || value is null or "" ? value : Format(From(value), pattern);

    private static DateTimeOffset From(object value) =>
        value switch
        {
            DateValue date => date.WithOffset(),
            string text when text.ToUpperInvariant() is "NOW" or "TODAY" => DateTimeOffset.Now,
            string text
                when DateTimeOffset.TryParseExact(
                    text,
                    Spellings,
                    Culture,
                    DateTimeStyles.AssumeUniversal,
                    out var time
                ) => time,
            _ when IsTimestamp(LiquidValues.Print(value), out var seconds) => DateTimeOffset.FromUnixTimeSeconds(
                seconds
            ),
            _ => throw new TemplateFaultException(
                "'date' is given a value that is no date such as 2030-01-31T09:30:00Z"
            ),
        };

    private static bool IsTimestamp(string text, out long seconds) =>
        long.TryParse(text, NumberStyles.None, Culture, out seconds)
        && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds();

    private static string Format(DateTimeOffset time, string pattern) => Code.Replace(pattern, match =>
        {
            var (flag, code) = (match.Groups["flag"].Value, match.Groups["code"].Value);
            if (Numbers.TryGetValue(code, out var number))
                return Padded(number.Read(time), number.Width, flag is "" or "^" ? number.Flag : flag);

            var text = Texts.TryGetValue(code, out var read)
                ? read(time)
                : throw new TemplateFaultException($"'date' has no code '{match.Value}'");
            return flag == "^" ? text.ToUpperInvariant() : text;
        });

    private static string Padded(long number, int width, string flag) =>
        number.ToString(Culture).PadLeft(flag == "-" ? 0 : width, flag == "_" ? ' ' : '0');

    private static int HourOnTheDial(DateTimeOffset time) => ((time.Hour + 11) % 12) + 1;

    private static int DaysSince(DayOfWeek first, DateTimeOffset time) => (time.DayOfWeek - first + 7) % 7;

    /// <summary>The days before the year's first such day are week 0.</summary>
    private static int Week(DayOfWeek first, DateTimeOffset time) => (time.DayOfYear + 6 - DaysSince(first, time)) / 7;

    /// <summary>An ISO week belongs to the year of its Thursday.</summary>
    private static DateTime Thursday(DateTimeOffset time) => time.Date.AddDays(3 - DaysSince(DayOfWeek.Monday, time));

    private static Dictionary<string, NumberCode> Numbers { get; } =
        new()
        {
            ["Y"] = new(time => time.Year, 4),
            ["C"] = new(time => time.Year / 100),
            ["y"] = new(time => time.Year % 100),
            ["m"] = new(time => time.Month),
            ["d"] = new(time => time.Day),
            ["e"] = new(time => time.Day, Flag: "_"),
            ["j"] = new(time => time.DayOfYear, 3),
            ["H"] = new(time => time.Hour),
            ["k"] = new(time => time.Hour, Flag: "_"),
            ["I"] = new(time => HourOnTheDial(time)),
            ["l"] = new(time => HourOnTheDial(time), Flag: "_"),
            ["M"] = new(time => time.Minute),
            ["S"] = new(time => time.Second),
            ["s"] = new(time => time.ToUnixTimeSeconds(), 1),
            ["u"] = new(time => DaysSince(DayOfWeek.Monday, time) + 1, 1),
            ["U"] = new(time => Week(DayOfWeek.Sunday, time)),
            ["W"] = new(time => Week(DayOfWeek.Monday, time)),
            ["V"] = new(time => (Thursday(time).DayOfYear + 6) / 7),
            ["G"] = new(time => Thursday(time).Year, 4),
            ["w"] = new(time => (int)time.DayOfWeek, 1),
        };

    private static Dictionary<string, Func<DateTimeOffset, string>> Texts { get; } =
        new()
        {
            ["a"] = time => time.ToString("ddd", Culture),
            ["A"] = time => time.ToString("dddd", Culture),
            ["b"] = time => time.ToString("MMM", Culture),
            ["h"] = time => time.ToString("MMM", Culture),
            ["B"] = time => time.ToString("MMMM", Culture),
            ["p"] = time => time.Hour < 12 ? "AM" : "PM",
            ["P"] = time => time.Hour < 12 ? "am" : "pm",
            ["L"] = time => time.ToString("fff", Culture),
            ["z"] = time => time.ToString("zzz", Culture).Replace(":", ""),
            [":z"] = time => time.ToString("zzz", Culture),
            ["c"] = time => Format(time, "%a %b %e %T %Y"),
            ["D"] = time => Format(time, "%m/%d/%y"),
            ["x"] = time => Format(time, "%D"),
            ["F"] = time => Format(time, "%Y-%m-%d"),
            ["R"] = time => Format(time, "%H:%M"),
            ["T"] = time => Format(time, "%R:%S"),
            ["X"] = time => Format(time, "%T"),
            ["r"] = time => Format(time, "%I:%M:%S %p"),
            ["n"] = _ => "\n",
            ["t"] = _ => "\t",
            ["%"] = _ => "%",
        };

    /// <summary>A part of a date, with the flag that pads it unless the pattern has one.</summary>
    private sealed record NumberCode(Func<DateTimeOffset, long> Read, int Width = 2, string Flag = "0");
}
