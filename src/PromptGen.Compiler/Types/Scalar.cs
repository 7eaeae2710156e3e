namespace PromptGen.Compiler.Types;

internal enum ScalarFamily
{
    Text,
    Whole,
    Real,
    Bool,
    Date,
}

/// <summary>A scalar type. <paramref name="Id"/> is how schemas name it to the runtime, as <c>x-type</c>.</summary>
internal sealed record Scalar(string Id, ScalarFamily Family, string CSharp, string Display, string? Format = null)
{
    public static readonly Scalar String = new("String", ScalarFamily.Text, "string", "string");
    public static readonly Scalar Int = new("Int32", ScalarFamily.Whole, "int", "int");
    public static readonly Scalar Long = new("Int64", ScalarFamily.Whole, "long", "long");
    public static readonly Scalar Double = new("Double", ScalarFamily.Real, "double", "number");
    public static readonly Scalar Decimal = new("Decimal", ScalarFamily.Real, "decimal", "decimal");
    public static readonly Scalar Bool = new("Boolean", ScalarFamily.Bool, "bool", "bool");
    public static readonly Scalar Date = new("date", ScalarFamily.Date, "global::System.DateOnly", "date", "date");

    /// <summary>A date where the framework has no <c>DateOnly</c>.</summary>
    public static readonly Scalar Day = new("Day", ScalarFamily.Date, "global::System.DateTime", "date", "date");
    public static readonly Scalar Instant = new(
        "date-time",
        ScalarFamily.Date,
        "global::System.DateTimeOffset",
        "datetime",
        "date-time"
    );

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
        new("DateTime", ScalarFamily.Date, "global::System.DateTime", "datetime", "date-time"),
        Day,
        new("Single", ScalarFamily.Real, "float", "number"),
        new("Byte", ScalarFamily.Whole, "byte", "int"),
        new("SByte", ScalarFamily.Whole, "sbyte", "int"),
        new("Int16", ScalarFamily.Whole, "short", "int"),
        new("UInt16", ScalarFamily.Whole, "ushort", "int"),
        new("UInt32", ScalarFamily.Whole, "uint", "long"),
        new("UInt64", ScalarFamily.Whole, "ulong", "long"),
        new("Char", ScalarFamily.Text, "char", "string"),
        new("Guid", ScalarFamily.Text, "global::System.Guid", "string", "uuid"),
        new("Uri", ScalarFamily.Text, "global::System.Uri", "string"),
        new("TimeSpan", ScalarFamily.Text, "global::System.TimeSpan", "string"),
        new("TimeOnly", ScalarFamily.Text, "global::System.TimeOnly", "string"),
        new("Version", ScalarFamily.Text, "global::System.Version", "string"),
    ];

    public bool IsStruct => Id is not ("String" or "Uri" or "Version");

    /// <summary>Whether templates use values of this type as they are.</summary>
    public bool IsNative => Id is "String" or "Int32" or "Int64" or "Double" or "Decimal" or "Boolean";

    public string JsonType =>
        Family switch
        {
            ScalarFamily.Whole => "integer",
            ScalarFamily.Real => "number",
            ScalarFamily.Bool => "boolean",
            _ => "string",
        };
}
