using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Liquid's filters for HTML, addresses and Base64.</summary>
internal static class LiquidEncodings
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);
    private static readonly Regex BareAmpersand = new("&(?![A-Za-z]+;|#[0-9]+;)");
    private static readonly Regex Hidden = new(
        "<script.*?</script>|<!--.*?-->|<style.*?</style>",
        RegexOptions.Singleline,
        Patience
    );
    private static readonly Regex Tag = new("<[^>]*>", RegexOptions.None, Patience);

    public static string Escape(string text) => EscapeMarks(text.Replace("&", "&amp;"));

    public static string EscapeOnce(string text) => EscapeMarks(BareAmpersand.Replace(text, "&amp;"));

    public static string StripHtml(string text) => Tag.Replace(Hidden.Replace(text, ""), "");

    public static string ToUrl(string text) => string.Concat(Encoding.UTF8.GetBytes(text).Select(InUrl));

    public static string ToBase64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    public static string ToUrlBase64(string text) => ToBase64(text).Replace('+', '-').Replace('/', '_').TrimEnd('=');

    public static string FromBase64(string text)
    {
        try
        {
            return StrictUtf8.GetString(Convert.FromBase64String(text));
        }
        catch (Exception fault) when (fault is FormatException or DecoderFallbackException)
        {
            throw new TemplateFaultException("what is decoded is not UTF-8 text in Base64");
        }
    }

    public static string FromUrlBase64(string text) =>
        FromBase64(text.Replace('-', '+').Replace('_', '/').PadRight((text.Length + 3) / 4 * 4, '='));

    private static string EscapeMarks(string text) =>
        text.Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;").Replace("'", "&#39;");

    private static string InUrl(byte unit) =>
        (char)unit switch
        {
            ' ' => "+",
            var kept and (< '\x80') when char.IsLetterOrDigit(kept) || "-._~".Contains(kept) => kept.ToString(),
            _ => FormattableString.Invariant($"%{unit:X2}"),
        };
}
