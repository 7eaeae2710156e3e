using System.Collections;
using PromptGen.Shared;

namespace PromptGen.Values;

/// <summary>Prints template values as JSON for a model to read.</summary>
internal static class JsonPrinter
{
    public const int MostDepth = 64;
    private const int MostLength = 256 * 1024 * 1024;
    private const int MostIndent = 10;

    /// <param name="value">A template value.</param>
    /// <param name="indent">Spaces for each level, or 0 for one line.</param>
    /// <param name="spaced">Whether a space follows commas and colons on one line, as in Python.</param>
    public static string Print(object? value, int indent, bool spaced = false)
    {
        var json = new JsonBuilder(Math.Min(indent, MostIndent)) { IsSpaced = spaced };
        Write(json, value);
        return json.ToString();
    }

    private static void Write(JsonBuilder json, object? value)
    {
        if (json.Depth > MostDepth || json.Length > MostLength)
            throw new TemplateFaultException(
                $"a value printed as JSON refers to itself, is nested more than {MostDepth} deep or is too large"
            );

        switch (value)
        {
            case null:
            case double number when double.IsNaN(number) || double.IsInfinity(number):
                json.WriteLiteral("null");
                break;
            case bool or int or long or double or decimal or float or System.Numerics.BigInteger:
                json.WriteLiteral(ValuePrinter.Print(value));
                break;
            case RecordValue record:
                WriteRecord(json, record);
                break;
            case IEnumerable items and not string:
                WriteList(json, items);
                break;
            default:
                json.WriteString(ValuePrinter.Print(value));
                break;
        }
    }

    private static void WriteRecord(JsonBuilder json, RecordValue record)
    {
        json.Open('{');
        foreach (var member in record.Members)
        {
            json.StartMember(member.Key);
            Write(json, member.Value);
        }

        json.Close('}');
    }

    private static void WriteList(JsonBuilder json, IEnumerable items)
    {
        json.Open('[');
        foreach (var item in items)
        {
            json.StartItem();
            Write(json, item);
        }

        json.Close(']');
    }
}
