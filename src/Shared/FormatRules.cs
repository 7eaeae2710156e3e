using System.Globalization;
using System.Text.RegularExpressions;

#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>The kinds of value that .NET formats in a way of their own.</summary>
internal enum FormatKind
{
    Whole,
    Real,
    Exact,
    Day,
    Instant,
    TimeOfDay,
    Duration,
    Uuid,
}

/// <summary>Which of .NET's formats suit which values. .NET itself prints most of a wrong format as it stands.</summary>
internal static class FormatRules
{
    private const string DayLetters = "dgMy";
    private const string TimeLetters = "fFhHmst";
    private const string ZoneLetters = "Kz";
    private const string DateLetters = DayLetters + TimeLetters + ZoneLetters;

    private static readonly Regex Standard = new(@"^[A-Za-z][0-9]*\z");
    private static readonly Regex Quoted = new(@"\\.|'[^']*'|""[^""]*""");
    private static readonly Regex Word = new("[A-Za-z]+");
    private static readonly Regex Python = new(@"^[,_]?\.0[fegd]\z");

    public static bool IsCurrency(string format) => format is ['C' or 'c', ..] && Standard.IsMatch(format);

    /// <summary>Whether a format is one that takes a value of some kind.</summary>
    public static bool SuitsAny(string format) =>
        Enumerable.Range(0, (int)FormatKind.Uuid + 1).Any(kind => Fault(format, (FormatKind)kind) is null);

    /// <summary>The format without its quoted and escaped text.</summary>
    public static string Specifiers(string format) => Quoted.Replace(format, " ");

    /// <summary>A sentence on why a format does not suit a kind of value, or null if it does.</summary>
    public static string? Fault(string format, FormatKind kind) =>
        kind switch
        {
            _ when Specifiers(format).IndexOfAny(['\'', '"', '\\']) >= 0 => "A quote or an escape in it is not closed.",
            FormatKind.Whole => NumberFault(format, "BCDEFGNPX"),
            FormatKind.Real => NumberFault(format, "CEFGNPR"),
            FormatKind.Exact => NumberFault(format, "CEFGNP"),
            FormatKind.Day => DateFault(format, "dDmMoOrRyY", DayLetters),
            FormatKind.Instant => DateFault(format, "dDfFgGmMoOrRstTuUyY", DateLetters),
            FormatKind.TimeOfDay => DateFault(format, "oOrRtT", TimeLetters),
            FormatKind.Duration => Takes(TimeSpan.Zero, format)
                ? null
                : @"Use c, g, G or a pattern with its other characters escaped, such as hh\:mm.",
            _ => Takes(Guid.Empty, format) ? null : "Use one of B, D, N, P and X.",
        };

    private static string? NumberFault(string format, string standardLetters)
    {
        const int LongestStandard = 3;
        var specifiers = Specifiers(format);
        var isValid = Standard.IsMatch(format)
            ? standardLetters.Contains(char.ToUpperInvariant(format[0])) && format.Length <= LongestStandard
            : specifiers.IndexOfAny(['0', '#']) >= 0
                && !specifiers.Any(c => c is >= '1' and <= '9')
                && !Python.IsMatch(format);
        return isValid
            ? null
            : $"Use one of the letters {Spaced(standardLetters)} with up to two digits, as in N2, or a pattern such as #,##0.00.";
    }

    private static string? DateFault(string format, string standardLetters, string letters)
    {
        var example = letters == TimeLetters ? "HH:mm" : "yyyy-MM-dd";
        var advice = $"Use one of the letters {Spaced(standardLetters)}, or a pattern such as {example}.";
        if (format.Length == 1)
            return standardLetters.Contains(format[0]) ? null : advice;

        var specifiers = Specifiers(format);
        var isStrftime = format.Length > 2 && specifiers.Contains('%');
        if (isStrftime || !specifiers.Any(letters.Contains))
            return advice;
        if (Word.Matches(specifiers).Cast<Match>().FirstOrDefault(word => IsGarbled(word.Value)) is { } garbled)
            return $"'{garbled.Value}' would not be printed as it is meant. Years and days are yyyy and dd, and words go in single quotes.";
        if (specifiers.FirstOrDefault(c => DateLetters.Contains(c) && !letters.Contains(c)) is not '\0' and var lacking)
            return $"The value has no part for '{lacking}'{(lacking == 'm' ? ", which is minutes; months are MM" : "")}.";

        return Takes(DateTimeOffset.MinValue, format) ? null : advice;
    }

    // ISO 8601's T and Z are the only letters that usually stand unquoted among specifiers.
    private static bool IsGarbled(string word) =>
        word.All(c => c is 'Y' or 'D')
        || (word.Any(DateLetters.Contains) && !word.All(c => DateLetters.Contains(c) || c is 'T' or 'Z'));

    private static string Spaced(string letters) => string.Join(" ", letters.ToCharArray());

    private static bool Takes(IFormattable sample, string format)
    {
        try
        {
            return sample.ToString(format, CultureInfo.InvariantCulture) is not null;
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
