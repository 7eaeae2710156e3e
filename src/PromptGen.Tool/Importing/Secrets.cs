using System.Text.RegularExpressions;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Importing;

/// <summary>Recognises keys and connection settings, which an imported file must not hold.</summary>
internal static class Secrets
{
    private static readonly Regex Name = new(
        "apikey|apitype|secret|password|credential|authoriz|header|bearer|endpoint|proxy|deployment"
            + "|(?<!cache)key$|token$|url$|^(?:auth|engine|modelenginemap|timeout)$"
    );
    private static readonly Regex Assignment = new(@"(?<![\w-])(?<name>(?>[\w-]+))[""']? *[:=]");
    private static readonly Regex Value = new(@"\bsk-[\w-]{8}|\bBearer \S|://[^/\s]*@");

    public static bool IsName(string key) => ModelSettings.IsConnection(key) || Name.IsMatch(Spelling.Loose(key));

    public static bool MayBeIn(string text) =>
        Value.IsMatch(text) || Assignment.Matches(text).Any(match => IsName(match.Groups["name"].Value));
}
