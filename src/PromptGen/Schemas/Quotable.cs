using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Guarding;

namespace PromptGen.Schemas;

/// <summary>A text that a reply may quote.</summary>
/// <param name="text">The text.</param>
/// <param name="isEscaped">Whether the model may have seen it with entities.</param>
internal sealed class Quotable(string text, bool isEscaped)
{
    private const string QuotationMarks = "\"'`´‘’‚‛“”„‟«»‹›′″ʼ「」『』";

    /// <summary>The first character of the scripts that are written without spaces.</summary>
    private const char FirstUnspaced = '\u2E80';

    private string? _plain;

    private string Text => text;

    private bool IsEscaped => isEscaped;

    private string Plain => _plain ??= PlainForm(text, isEscaped);

    /// <summary>Why a quotation is none of some texts, or null if it occurs within one.</summary>
    /// <param name="quotation">What the reply has.</param>
    /// <param name="texts">Where it may be from.</param>
    /// <param name="source">What a message calls those.</param>
    public static string? Breach(string quotation, IReadOnlyList<Quotable> texts, string source)
    {
        var plain = PlainForm(quotation, texts is [{ IsEscaped: true }, ..]);
        if (plain.Length == 0)
            return "expected a quotation, and it is blank";

        bool IsExact() => texts.Any(one => one.Text.Contains(quotation));
        bool IsAlike() => texts.Any(one => one.Plain.Contains(plain));

        // Most quotations are exact, and then no text need be brought into its plain form. Once one was not, others follow.
        var occurs = texts is [{ _plain: null }, ..] ? IsExact() || IsAlike() : IsAlike() || IsExact();
        return occurs ? null : $"expected a quotation, and these words do not occur in {source}";
    }

    /// <summary>The text in one normal form and with one kind of quotation mark. White space stays only where it parts two words.</summary>
    private static string PlainForm(string text, bool isEscaped)
    {
        var normal = Normalized((isEscaped ? Entities.Decode(text) : text).Replace('´', '"').Replace('″', '"'));
        var (plain, length) = (ArrayPool<char>.Shared.Rent(normal.Length), 0);
        var (followsWord, followsGap) = (false, false);
        foreach (var next in normal)
        {
            var isWord = char.IsLetterOrDigit(next);
            if (
                !isWord
                && (
                    char.IsWhiteSpace(next)
                    || (next > '\x7f' && char.GetUnicodeCategory(next) == UnicodeCategory.Format)
                )
            )
            {
                followsGap |= char.IsWhiteSpace(next);
                continue;
            }

            var isSpacedWord = isWord && (next < FirstUnspaced || next is >= '\uAC00' and <= '\uD7A3');
            if (followsGap && followsWord && isSpacedWord)
                plain[length++] = ' ';

            plain[length++] = !isWord && QuotationMarks.Contains(next) ? '"' : next;
            (followsWord, followsGap) = (isSpacedWord, false);
        }

        var form = new string(plain, 0, length);
        ArrayPool<char>.Shared.Return(plain);
        return form;
    }

    /// <summary>The text with ligatures, wide letters and accents in one form. 10⁶ stays what it is.</summary>
    public static string Normalized(string text)
    {
        try
        {
            return text.IsNormalized(NormalizationForm.FormKC)
                ? text
                : Regex.Replace(text, @"[^\p{No}\u2070-\u209F]+", run => run.Value.Normalize(NormalizationForm.FormKC));
        }
        catch (ArgumentException)
        {
            // It has half a character.
            return text;
        }
    }
}
