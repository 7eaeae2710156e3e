using System.Globalization;
using PromptGen.Shared;

namespace PromptGen.Guarding;

/// <summary>The names of a template's tags. It tells whether a bracket starts one of them, in any case and spacing.</summary>
internal sealed class TagNames(IEnumerable<string> names)
{
    public const int Longest = 100;

    private static readonly char[] Digits = "0123456789".ToCharArray();

    private readonly HashSet<string> _names = new(names, StringComparer.OrdinalIgnoreCase);

    public IReadOnlyCollection<string> All => _names;

    public static bool IsGap(char next) =>
        char.IsWhiteSpace(next) || (next > '\x7f' && char.GetUnicodeCategory(next) == UnicodeCategory.Format);

    public bool Has(string name) =>
        _names.Contains(name)
        || (name is [.., >= '0' and <= '9'] && _names.Contains(name.TrimEnd(Digits) + Markup.AnyNumber));

    public void Add(string name)
    {
        if (name.Length > 0 && !Has(name))
            _names.Add(name);
    }

    /// <param name="at">The bracket.</param>
    /// <param name="mayContinue">Whether unknown text follows the last segment, and might complete the tag.</param>
    /// <param name="nameEnd">Where the name ends.</param>
    public bool StartAt(Cursor at, bool mayContinue, out Cursor nameEnd)
    {
        at.Advance();
        var isApart = SkipGap(ref at);
        if (at.Current == '/')
        {
            at.Advance();
            SkipGap(ref at);
            isApart = false;
        }

        var name = ReadName(ref at);
        nameEnd = at;
        if (at.IsOutside && mayContinue)
            return Has(name) || _names.Any(known => known.StartsWith(name, StringComparison.OrdinalIgnoreCase));

        return Has(name) && (isApart ? IsRestOfTag(at, mayContinue) : EndsName(at.Current));
    }

    // A backslash starts the escape of a line break, where the text is within JSON.
    private static bool EndsName(char next) => IsGap(next) || next is '>' or '/' or '<' or '\\' or Markup.Break;

    // "a < b" is no tag, even where the template has a tag "b".
    private static bool IsRestOfTag(Cursor at, bool mayContinue)
    {
        SkipGap(ref at);
        if (at.Current is '>' or '/')
            return true;

        var hasAttribute = ReadName(ref at).Length > 0;
        SkipGap(ref at);
        return (hasAttribute && at.Current == '=') || (at.IsOutside && mayContinue);
    }

    private static bool SkipGap(ref Cursor at)
    {
        var hasGap = IsGap(at.Current);
        while (IsGap(at.Current))
            at.Advance();

        return hasGap;
    }

    private static string ReadName(ref Cursor at)
    {
        Span<char> name = stackalloc char[Longest];
        var length = 0;
        for (; length < Longest && Markup.IsNameCharacter(at.Current); at.Advance())
            name[length++] = at.Current;

        return name.Slice(0, length).ToString();
    }
}
