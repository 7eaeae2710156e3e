using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Reading;

/// <summary>The names that <c>config.culture</c> takes.</summary>
internal static class Cultures
{
    public const string Key = "culture";

    private static readonly Regex Tag = new(@"^[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8})*\z");

    // With ICU, .NET makes up a culture for any well-formed name, so each part is looked for among the real ones.
    private static readonly Lazy<List<string[]>> Installed = new(() =>
        [.. CultureInfo.GetCultures(CultureTypes.AllCultures).Select(culture => PartsOf(culture.Name))]
    );

    /// <summary>Whether a value is meant as a culture. Any other is a setting of the model like all that are not known.</summary>
    public static bool IsTag(DataNode? value) => value?.Text is { } text && Tag.IsMatch(text);

    /// <summary>Whether it is real, as far as this process can tell: one without culture data takes every name.</summary>
    public static bool Exists(string name)
    {
        var parts = PartsOf(name);
        return Tag.IsMatch(name)
            && !name.Contains('_')
            && (
                Installed.Value.Count <= 1
                || Installed.Value.Exists(known => known[0] == parts[0] && !parts.Except(known).Any())
            );
    }

    /// <summary>Whether it names a country, and so a currency.</summary>
    public static bool HasRegion(string name) => PartsOf(name).Skip(1).Any(part => part.Length == 2);

    private static string[] PartsOf(string name) => name.ToLowerInvariant().Split('-');
}
