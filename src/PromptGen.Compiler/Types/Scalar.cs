using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

internal enum ScalarFamily
{
    Text,
    Whole,
    Real,
    Bool,
    Date,
}

/// <summary>
/// A scalar type. <paramref name="Id"/> is how schemas name it to the runtime, as <c>x-type</c>. A new one takes a row in
/// <see cref="All"/> and a row in the runtime's <c>RuntimeScalar.All</c>.
/// </summary>
internal sealed record Scalar(string Id, ScalarFamily Family, string CSharp, string Display, string? Format = null)
{
    public static readonly Scalar String = new("String", ScalarFamily.Text, "string", "string")
    {
        Names = ["str", "string"],
        IsStruct = false,
        IsNative = true,
        IsImplied = true,
    };
    public static readonly Scalar Int = new("Int32", ScalarFamily.Whole, "int", "int")
    {
        Names = ["int", "integer"],
        IsNative = true,
        IsImplied = true,
    };
    public static readonly Scalar Long = new("Int64", ScalarFamily.Whole, "long", "long")
    {
        Names = ["long"],
        IsNative = true,
    };
    public static readonly Scalar Double = new("Double", ScalarFamily.Real, "double", "number")
    {
        Names = ["float", "double", "number"],
        IsNative = true,
        IsImplied = true,
    };
    public static readonly Scalar Decimal = new("Decimal", ScalarFamily.Real, "decimal", "decimal")
    {
        Names = ["decimal"],
        IsNative = true,
        Accepts = text => ScalarParser.Exact(text) is not null,
    };
    public static readonly Scalar Bool = new("Boolean", ScalarFamily.Bool, "bool", "bool")
    {
        Names = ["bool", "boolean"],
        IsNative = true,
        IsImplied = true,
    };
    public static readonly Scalar Date = new("date", ScalarFamily.Date, "global::System.DateOnly", "date", "date")
    {
        Names = ["date"],
        Accepts = text => ScalarParser.Day(text) is not null,
    };

    /// <summary>A date where the framework has no <c>DateOnly</c>.</summary>
    public static readonly Scalar Day = new("Day", ScalarFamily.Date, "global::System.DateTime", "date", "date")
    {
        Accepts = text => ScalarParser.Day(text) is not null,
    };
    public static readonly Scalar Instant = new(
        "date-time",
        ScalarFamily.Date,
        "global::System.DateTimeOffset",
        "datetime",
        "date-time"
    )
    {
        Names = ["datetime"],
        Accepts = text => ScalarParser.Instant(text) is not null,
    };

    public static IReadOnlyList<Scalar> All { get; } =
    [
        String,
        Int,
        Long,
        Double,
        Decimal,
        Bool,
        Date,
        Instant,
        new("DateTime", ScalarFamily.Date, "global::System.DateTime", "datetime", "date-time")
        {
            Accepts = text => ScalarParser.Instant(text) is not null,
        },
        Day,
        new("Single", ScalarFamily.Real, "float", "number"),
        new("Byte", ScalarFamily.Whole, "byte", "int"),
        new("SByte", ScalarFamily.Whole, "sbyte", "int"),
        new("Int16", ScalarFamily.Whole, "short", "int"),
        new("UInt16", ScalarFamily.Whole, "ushort", "int"),
        new("UInt32", ScalarFamily.Whole, "uint", "long"),
        new("UInt64", ScalarFamily.Whole, "ulong", "long"),
        new("Char", ScalarFamily.Text, "char", "string") { Form = "one character" },
        new("Guid", ScalarFamily.Text, "global::System.Guid", "string", "uuid")
        {
            Accepts = text => ScalarParser.Uuid(text) is not null,
        },
        new("Uri", ScalarFamily.Text, "global::System.Uri", "string") { IsStruct = false },
        new("TimeSpan", ScalarFamily.Text, "global::System.TimeSpan", "string")
        {
            Form = "format: [d.]hh:mm:ss, with hours from 00 to 23",
        },
        new("TimeOnly", ScalarFamily.Text, "global::System.TimeOnly", "string") { Form = "format: hh:mm:ss" },
        new("Version", ScalarFamily.Text, "global::System.Version", "string")
        {
            IsStruct = false,
            Form = "format: major.minor[.build[.revision]]",
        },
    ];

    /// <summary>What front matter calls it. A type without a name is reached only through the project's C# types.</summary>
    public IReadOnlyList<string> Names { get; private init; } = [];

    public bool IsStruct { get; private init; } = true;

    /// <summary>Whether templates use values of this type as they are.</summary>
    public bool IsNative { get; private init; }

    /// <summary>Whether <see cref="JsonType"/> alone means this type, so that a schema needs no <c>x-type</c>.</summary>
    public bool IsImplied { get; private init; }

    /// <summary>Tells a model how to write a value, where no <see cref="Format"/> does.</summary>
    public string? Form { get; private init; }

    /// <summary>What the text of a default or an example must pass, beyond being of the right family.</summary>
    public Func<string, bool>? Accepts { get; private init; }

    public string JsonType =>
        Family switch
        {
            ScalarFamily.Whole => "integer",
            ScalarFamily.Real => "number",
            ScalarFamily.Bool => "boolean",
            _ => "string",
        };
}
