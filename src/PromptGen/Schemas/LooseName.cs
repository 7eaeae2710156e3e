using System.Text;

namespace PromptGen.Schemas;

/// <summary>Compares names and enum values whatever their case and however their words are joined.</summary>
internal static class LooseName
{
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
