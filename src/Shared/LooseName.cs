using System.Text;

#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>Compares names and enum values whatever their case and however their words are joined.</summary>
internal static class LooseName
{
    /// <summary>A word of a prompt file, such as a key, without its case, underscores and hyphens.</summary>
    public static string OfWord(string word) => WithoutMarks(word).ToLowerInvariant();

    /// <summary>Tests names for meaning the same member of an object. Data, unlike a prompt file, may also part words by spaces.</summary>
    public static Predicate<string> MemberLike(string name)
    {
        static string Joined(string words) => WithoutMarks(words).Replace(" ", "");

        var wanted = Joined(name);
        return candidate => string.Equals(Joined(candidate), wanted, StringComparison.OrdinalIgnoreCase);
    }

    public static bool Same(string one, string other) => Of(one) == Of(other);

    /// <summary>
    /// <c>Needs Info</c>, <c>needs_info</c> and <c>NeedsInfo</c> give the same. A mark at an end or between digits means
    /// something, as in <c>A-</c> and <c>1-2</c>, and stays.
    /// </summary>
    public static string Of(string name)
    {
        var loose = new StringBuilder(name.Length);
        for (var i = 0; i < name.Length; i++)
        {
            if (!JoinsWords(name, i))
                loose.Append(char.ToLowerInvariant(name[i]));
        }

        return loose.ToString();
    }

    private static string WithoutMarks(string name) => name.Replace("_", "").Replace("-", "");

    private static bool JoinsWords(string name, int at)
    {
        if (name[at] is not ('_' or '-' or ' ') || at == 0 || at == name.Length - 1)
            return false;

        var (before, after) = (name[at - 1], name[at + 1]);
        return char.IsLetterOrDigit(before)
            && char.IsLetterOrDigit(after)
            && !(char.IsDigit(before) && char.IsDigit(after));
    }
}
