using System.Globalization;
using System.Text;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;

namespace PromptGen.Generator.Emit;

/// <summary>
/// Writes one class's strings. An assembly's literals may total about 8 million characters, so in a library near that
/// the longer ones are kept as UTF-8 data, and decoded when their class is first used.
/// </summary>
internal sealed class Literals(CodeStyle style)
{
    private const long MostUnpacked = 3_000_000;
    private const int ShortestPacked = 24;

    private readonly List<string> _packed = [];

    /// <summary>About how many characters of literals a prompt needs.</summary>
    public static long Weight(CompiledPrompt prompt) =>
        200 + (4 * (prompt.Document.Header?.Length ?? 0)) + Weight(prompt.Body);

    public static bool NeedPacking(IEnumerable<long> weights) => weights.Sum() > MostUnpacked;

    public static string Quote(string text)
    {
        var quoted = new StringBuilder(text.Length + 16).Append('"');
        for (var i = 0; i < text.Length; i++)
        {
            _ = text[i] switch
            {
                '"' or '\\' => quoted.Append('\\').Append(text[i]),
                >= ' ' and < '\x7f' => quoted.Append(text[i]),
                '\n' => quoted.Append("\\n"),
                '\t' => quoted.Append("\\t"),
                _ when char.IsSurrogatePair(text, i) => quoted.Append(text[i]).Append(text[++i]),
                var c when IsHidden(c) => quoted
                    .Append("\\u")
                    .Append(((int)c).ToString("X4", CultureInfo.InvariantCulture)),
                var c => quoted.Append(c),
            };
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>Whether a text can stand in source code without escapes.</summary>
    public static bool IsVisible(string text)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
                i++;
            else if (IsHidden(text[i]))
                return false;
        }

        return true;
    }

    /// <summary>A library that packs its text is too large to spend literals on layout.</summary>
    public string OfDescriptor(string json) => style.PacksText ? Of(json) : DescriptorLiteral.Of(json, style.Features);

    public string Of(string text)
    {
        if (
            !style.PacksText
            || text.Length < ShortestPacked
            || text.IndexOf('\0') >= 0
            || Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text
        )
            return Quote(text);

        _packed.Add(text);
        return $"s_text[{_packed.Count - 1}]";
    }

    /// <summary>Declares the packed strings. It must come before any field that uses them.</summary>
    public void WriteField(CodeWriter code)
    {
        if (_packed.Count == 0)
            return;

        var all = string.Join("\0", _packed);
        var data =
            style.Features.Language >= 11
                ? Quote(all) + "u8"
                : $"new byte[] {{ {string.Join(",", Encoding.UTF8.GetBytes(all))} }}";
        code.Line($"private static readonly string[] s_text = {CodeStyle.Text}.Unpack({data});");
    }

    private static bool IsHidden(char c) =>
        char.GetUnicodeCategory(c)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.Surrogate
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator
                or UnicodeCategory.OtherNotAssigned;

    private static long Weight(IEnumerable<BoundStatement> body) =>
        body.Descendants()
            .Sum(statement =>
                statement switch
                {
                    BoundText text => text.Text.Length,
                    BoundIf or BoundFor or BoundWhile or BoundCapture or BoundFunction => 40,
                    _ => 20L + statement.Span.Length,
                }
            );
}
