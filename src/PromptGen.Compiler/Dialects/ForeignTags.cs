using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Dialects;

/// <summary>Recognises a syntax's tags in a file that was not read in that syntax.</summary>
internal static class ForeignTags
{
    /// <summary>The start of a statement of Jinja, or of Liquid, which looks the same.</summary>
    public const string JinjaStatement =
        @"\{%[-+]?\s{0,20}(?:end)?(?:if|elif|elsif|else|for|set|include|raw|macro|call|filter|block|extends|import|from|with|break|continue|assign|unless|case|when|capture|comment)\b";
}
