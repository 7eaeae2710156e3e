namespace PromptGen.Values;

/// <summary>Maps .NET's scalar types onto the few that templates have.</summary>
internal static class ScalarValues
{
    public static bool TryConvert(object? value, out object? converted)
    {
        converted = value switch
        {
            null or string or bool or int or long or double or decimal or System.Numerics.BigInteger or DateValue =>
                value,
            Enum => value.ToString(),
            // Uri is the one scalar that a class can derive from.
            _ => RuntimeScalar.Find(value is Uri ? typeof(Uri) : value.GetType())?.ToTemplate(value),
        };
        return converted is not null || value is null;
    }
}
