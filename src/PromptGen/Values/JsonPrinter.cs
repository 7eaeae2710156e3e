using System.Collections;
using PromptGen.Shared;

namespace PromptGen.Values;

/// <summary>Prints template values as JSON for a model to read.</summary>
/// <param name="number">Spells a number.</param>
internal sealed class JsonPrinter(Func<object, string> number)
{
    public const int MostDepth = 64;
    private const int MostIndent = 10;

    public static readonly JsonPrinter JavaScript = new(ValuePrinter.JavaScriptNumber);
    public static readonly JsonPrinter Python = new(PythonPrinter.Number) { IsSpaced = true, SortsKeys = true };
    private static readonly JsonPrinter Own = new(ValuePrinter.Print);

    /// <summary>Whether a space follows commas and colons on one line.</summary>
    private bool IsSpaced { get; init; }

    private bool SortsKeys { get; init; }

    public static string Print(object? value, int indent) => Own.Write(value, indent);

    /// <param name="value">A template value.</param>
    /// <param name="indent">Spaces for each level, or 0 for one line.</param>
    public string Write(object? value, int indent)
    {
        var json = new JsonBuilder(Math.Min(indent, MostIndent)) { IsSpaced = IsSpaced };
        Write(json, value);
        return json.ToString();
    }

    private void Write(JsonBuilder json, object? value)
    {
        if (json.Depth > MostDepth || json.Length > ValueLimits.MostCharacters)
            throw new TemplateFaultException(
                $"a value printed as JSON refers to itself, is nested more than {MostDepth} deep or is too large"
            );

        switch (value)
        {
            case null:
            case double real when double.IsNaN(real) || double.IsInfinity(real):
                json.WriteLiteral("null");
                break;
            case bool or int or long or double or decimal or float or System.Numerics.BigInteger:
                json.WriteLiteral(number(value));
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

    private void WriteRecord(JsonBuilder json, RecordValue record)
    {
        json.Open('{');
        foreach (
            var (key, value) in SortsKeys
                ? record.Entries.OrderBy(entry => entry.Key, ValueRules.Order)
                : record.Entries
        )
        {
            json.StartMember(ValuePrinter.Print(key));
            Write(json, value);
        }

        json.Close('}');
    }

    private void WriteList(JsonBuilder json, IEnumerable items)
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
