using System.Text.RegularExpressions;

#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>The <c>pattern</c> keyword of a schema.</summary>
/// <param name="pattern">The regular expression.</param>
/// <param name="isWhole">As for RegularExpressionAttribute: the match must be the whole text, and empty text passes.</param>
internal sealed class SchemaPattern(string pattern, bool isWhole)
{
    private Regex? _regex;

    /// <summary>Null where there is no telling, because the pattern is invalid or takes too long.</summary>
    public bool? Matches(string text)
    {
        try
        {
            _regex ??= new Regex(pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
            var match = _regex.Match(text);
            return isWhole ? text.Length == 0 || match.Length == text.Length : match.Success;
        }
        catch (Exception fault) when (fault is RegexMatchTimeoutException or ArgumentException)
        {
            return null;
        }
    }

    public override string ToString() => pattern;
}
