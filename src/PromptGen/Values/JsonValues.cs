using System.Globalization;
using System.Numerics;
using System.Text.Json;
using PromptGen.Descriptors;

namespace PromptGen.Values;

/// <summary>Presents JSON as template values.</summary>
internal static class JsonValues
{
    private const int MostDigits = 300;

    public static object? From(JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.String:
                return element.Text();
            case JsonValueKind.True or JsonValueKind.False:
                return element.GetBoolean();
            case JsonValueKind.Number:
                return Number(element);
            case JsonValueKind.Array:
                return element.EnumerateArray().Select(From).ToList();
            case JsonValueKind.Object:
                var members = element.EnumerateObject().ToArray();
                return new RecordValue(Array.ConvertAll(members, member => member.Name), index =>
                    From(members[index].Value)
                )
                {
                    IsMap = true,
                };
            default:
                return null;
        }
    }

    /// <summary>As <see cref="JsonElement.DeepEquals"/>, which throws for half a character or a huge exponent.</summary>
    public static bool AreEqual(JsonElement one, JsonElement other)
    {
        try
        {
            return JsonElement.DeepEquals(one, other);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            return one.GetRawText() == other.GetRawText();
        }
    }

    private static object Number(JsonElement element)
    {
        if (element.TryGetInt32(out var small))
            return small;
        if (element.TryGetInt64(out var large))
            return large;

        var text = element.GetRawText();
        if (
            text.Length < MostDigits
            && BigInteger.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var huge)
        )
            return huge;

        // A decimal keeps what a double would lose: further digits, and the zero of 1.50.
        var real = element.GetDouble();
        return
            ValuePrinter.Print(real) != text
            && element.TryGetDecimal(out var exact)
            && ValuePrinter.Print(exact) == text
            ? StandInDecimal.Of(exact)
            : real;
    }
}
