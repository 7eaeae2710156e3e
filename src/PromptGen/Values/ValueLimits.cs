using System.Text;

namespace PromptGen.Values;

/// <summary>Bounds on what one step of any template may make, checked before the memory is asked for.</summary>
internal static class ValueLimits
{
    public const int MostCharacters = 256 * 1024 * 1024;
    public const int MostItems = 5_000_000;

    public static void CheckText(double length)
    {
        if (length > MostCharacters)
            throw new TemplateFaultException("a text is past the limit of 268,435,456 characters");
    }

    public static void CheckList(double count)
    {
        if (count > MostItems)
            throw new TemplateFaultException("a list is past the limit of 5,000,000 items");
    }

    public static string Join(string? separator, IEnumerable<string> parts)
    {
        var text = new StringBuilder();
        var isFirst = true;
        foreach (var part in parts)
        {
            CheckText((long)text.Length + part.Length);
            text.Append(isFirst ? null : separator).Append(part);
            isFirst = false;
        }

        return text.ToString();
    }
}
