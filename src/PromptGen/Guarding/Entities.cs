using System.Globalization;
using System.Text.RegularExpressions;

namespace PromptGen.Guarding;

/// <summary>What a character of untrusted text is sent as, where it would change the template's markup.</summary>
internal static class Entities
{
    public static string Of(char breach) =>
        breach switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            _ => FormattableString.Invariant($"&#{(int)breach};"),
        };

    /// <summary>A text with these entities, and no others, as their characters.</summary>
    public static string Decode(string text) =>
        text.IndexOf('&') < 0
            ? text
            : Regex.Replace(text, "&(lt|gt|quot|#[0-9]{2,4});", entity => entity.Groups[1].Value switch
                {
                    "lt" => "<",
                    "gt" => ">",
                    "quot" => "\"",
                    var number => ((char)int.Parse(number.TrimStart('#'), CultureInfo.InvariantCulture)).ToString(),
                });
}
