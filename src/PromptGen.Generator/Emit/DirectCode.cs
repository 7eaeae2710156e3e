using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>A C# expression with the type that it really has. <see cref="PromptType.IsNullable"/> is exact for structs.</summary>
internal sealed record Code(string Text, PromptType Type)
{
    public bool MayBeNull => Type.IsNullable || (!CodeStyle.IsStruct(Type) && !IsNeverNull);

    public bool IsNeverNull { get; init; }

    /// <summary>Whether it is an <c>object</c> in the runtime's own form, as the functions take and give them.</summary>
    public bool IsTemplateValue { get; private init; }

    /// <summary>Whether working it out can throw, so that it must run exactly when Scriban would run it.</summary>
    public bool CanFail { get; init; }

    /// <summary>Set for a whole number that was counted or worked out. Beyond an int's bounds it is a <c>long</c>.</summary>
    public WholeBounds? Bounds { get; init; }

    /// <summary>For a text that only spells a whole number: that number, which can be written without making the text.</summary>
    public string? Spells { get; init; }

    /// <summary>Set if it only reads a variable that does not change, or members of one.</summary>
    public ValuePath? Path { get; init; }

    public string? ScalarId => (Type as ScalarType)?.Scalar.Id;

    /// <summary>Whether only the running program knows its type.</summary>
    public bool IsOpen => Type is AnyType;

    public bool IsTextOrNull => Type.IsText || Type is NullType;

    public static Code Bool(string text) => new(text, PromptType.Bool);

    public static Code String(string text) => new(text, PromptType.String) { IsNeverNull = true };

    public static Code Value(string text) => new(text, PromptType.Any) { IsTemplateValue = true };

    public static Code Count(string text) => new(text, PromptType.Int) { Bounds = WholeBounds.OfCount };
}

/// <summary>A variable's value, by the number of its assignment, and the members that are read from it.</summary>
internal sealed record ValuePath(int Root, string Members = "");

/// <summary>The least and the most that a whole number can be. They show where C#'s arithmetic cannot overflow.</summary>
internal sealed record WholeBounds(double Least, double Most)
{
    /// <summary>No text or collection comes closer to an int's limit.</summary>
    public static readonly WholeBounds OfCount = new(0, int.MaxValue - 50);

    public static readonly WholeBounds OfInt = new(int.MinValue, int.MaxValue);

    /// <summary>Far enough within a long's limits that rounding these bounds does no harm.</summary>
    private const double LongLimit = 9e18;

    public bool FitsInt => Least >= int.MinValue && Most <= int.MaxValue;

    public bool FitsLong => Least >= -LongLimit && Most <= LongLimit;

    /// <summary>The bounds of a result, or null if it may be no whole number.</summary>
    public WholeBounds? After(string symbol, WholeBounds right)
    {
        double[] products = [Least * right.Least, Least * right.Most, Most * right.Least, Most * right.Most];
        return symbol switch
        {
            "+" => new(Least + right.Least, Most + right.Most),
            "-" => new(Least - right.Most, Most - right.Least),
            "*" => new(products.Min(), products.Max()),
            "%" when right is { Least: > 0, FitsInt: true } && FitsInt => new(Least < 0 ? -right.Most : 0, right.Most),
            _ => null,
        };
    }
}

/// <summary>The template uses something for which C# is not known to give the same text as Scriban.</summary>
internal sealed class NeedsScribanException(string construct) : Exception(construct);
