using System.Globalization;
using PromptGen.Shared;

namespace PromptGen.Values;

/// <summary>How one scalar type is read and printed. The compiler's <c>Scalar.All</c> has a row for each.</summary>
/// <param name="Id">Its name in a schema's <c>x-type</c> or <c>format</c>.</param>
/// <param name="Type">The .NET type, or null for one more way to read a type that has its own row.</param>
/// <param name="ToTemplate">Turns a value of that type into a template value.</param>
internal sealed record RuntimeScalar(string Id, Type? Type, Func<object, object> ToTemplate)
{
    private const string WantedDate = "a date such as 2030-01-31";
    private const string WantedTime = "a time such as 2030-01-31T09:30:00Z";

#if NET
    private static readonly string[] TimesOfDay =
    [
        "H:mm",
        "H:mm:ss.FFFFFFF",
        "h:mm tt",
        "h:mm:ss tt",
        "h:mmtt",
        "h tt",
        "htt",
    ];
#endif

    private static readonly RuntimeScalar[] All =
    [
        Of<string>("String", text => text),
        Of<bool>("Boolean", flag => flag),
        Whole<int>("Int32", number => number),
        Whole<long>("Int64", number => number),
        Whole<byte>("Byte", number => (int)number),
        Whole<sbyte>("SByte", number => (int)number),
        Whole<short>("Int16", number => (int)number),
        Whole<ushort>("UInt16", number => (int)number),
        Whole<uint>("UInt32", number => (long)number),
        Whole<ulong>("UInt64", number => StandInDecimal.Of(number)),
        Of<double>("Double", number => number) with
        {
            Parse = text => ScalarParser.Real(text),
        },
        Of<decimal>("Decimal", number => number) with
        {
            Parse = text => ScalarParser.Exact(text),
        },
        // Widening 0.1f directly would print as 0.10000000149011612.
        Of<float>("Single", number => double.Parse(number.ToString("R", Culture), Culture)) with
        {
            Parse = text => ScalarParser.Real(text) is { } real && !float.IsInfinity((float)real) ? (float)real : null,
        },
        DayAsDateTime("Day"),
#if NET
        Of<DateOnly>("date", day => DateValue.Day(day.ToDateTime(default))) with
        {
            Parse = text => ScalarParser.Day(text) is { } day ? DateOnly.FromDateTime(day) : null,
            Wanted = WantedDate,
        },
        Of<TimeOnly>("TimeOnly", time => time.ToString("HH:mm:ss.FFFFFFF", Culture)) with
        {
            Parse = text =>
                TimeOnly.TryParseExact(text, TimesOfDay, Culture, DateTimeStyles.None, out var time) ? time : null,
            Wanted = "a time of day such as 09:30:00",
        },
#else
        DayAsDateTime("date"),
#endif
        Of<DateTimeOffset>("date-time", time => DateValue.From(time)) with
        {
            Parse = text => ScalarParser.Instant(text),
            Wanted = WantedTime,
        },
        Of<DateTime>("DateTime", time => DateValue.From(time)) with
        {
            Parse = text => ScalarParser.Clock(text),
            Wanted = WantedTime,
        },
        Of<TimeSpan>("TimeSpan", span => span.ToString("c", Culture)) with
        {
            // TimeSpan.Parse would take "36:00:00" and "36" for days.
            Parse = text =>
                text.Count(c => c == ':') == 2 && TimeSpan.TryParseExact(text, "c", Culture, out var span)
                    ? span
                    : null,
            Wanted = "a duration as [d.]hh:mm:ss, such as 1.12:00:00 for 36 hours",
        },
        Of<Guid>("Guid", id => id.ToString()) with
        {
            Parse = text => ScalarParser.Uuid(text),
        },
        Of<Uri>("Uri", uri => uri.OriginalString) with
        {
            Parse = text => Uri.TryCreate(text, UriKind.RelativeOrAbsolute, out var uri) ? uri : null,
        },
        Of<Version>("Version", version => version.ToString()) with
        {
            Parse = text => Version.TryParse(text, out var version) ? version : null,
        },
        Of<char>("Char", letter => letter.ToString()) with
        {
            Parse = text => text.Length == 1 ? text[0] : null,
        },
    ];

    private static readonly Dictionary<string, RuntimeScalar> ById = All.ToDictionary(scalar => scalar.Id);

    private static readonly Dictionary<Type, RuntimeScalar> ByType = All.Where(scalar => scalar.Type is not null)
        .ToDictionary(scalar => scalar.Type!);

    /// <summary>Reads a JSON string's text or a JSON number's digits. Gives null for what is not of this type.</summary>
    public Func<string, object?> Parse { get; private init; } = text => text;

    /// <summary>What a message says was expected of a text that <see cref="Parse"/> refused.</summary>
    public string Wanted { get; private init; } = "a text that is a valid " + Id;

    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static RuntimeScalar? Find(string id) => ById.TryGetValue(id, out var scalar) ? scalar : null;

    public static RuntimeScalar? Find(Type type) => ByType.TryGetValue(type, out var scalar) ? scalar : null;

    private static RuntimeScalar Of<T>(string id, Func<T, object> toTemplate) =>
        new(id, typeof(T), value => toTemplate((T)value));

    private static RuntimeScalar Whole<T>(string id, Func<T, object> toTemplate)
        where T : struct, IConvertible => Of(id, toTemplate) with { Parse = text => ScalarParser.Whole<T>(text) };

    private static RuntimeScalar DayAsDateTime(string id) =>
        new(id, Type: null, day => DateValue.Day((DateTime)day))
        {
            Parse = text => ScalarParser.Day(text),
            Wanted = WantedDate,
        };
}
