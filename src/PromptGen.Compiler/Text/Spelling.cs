using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Text;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestWord = 100;

    public static string? Closest(string word, IEnumerable<string> candidates) =>
        Closest(word, candidates.Select(candidate => new Word(candidate)));

    /// <summary>The first of the nearest candidates. It allocates nothing for each, so a long list can be searched often.</summary>
    public static string? Closest(string word, IEnumerable<Word> candidates)
    {
        var wanted = Loose(word);
        if (wanted.Length > LongestWord)
            return null;

        string? closest = null;
        var least = int.MaxValue;
        foreach (var candidate in candidates.Where(candidate => candidate.Text != word))
        {
            var allowed = Math.Min(least - 1, Allowed(Math.Max(wanted.Length, candidate.Loose.Length)));
            for (; allowed >= 0 && IsWithin(allowed, wanted, 0, candidate.Loose, 0); allowed--)
                (closest, least) = (candidate.Text, allowed);
        }

        return closest;
    }

    /// <summary>A name as the known ones spell it, if one differs from it only in case and none is the same.</summary>
    public static string InCaseOf(IEnumerable<string> known, string name) =>
        known
            .Where(one => string.Equals(one, name, StringComparison.OrdinalIgnoreCase))
            .OrderBy(one => one != name)
            .FirstOrDefault()
        ?? name;

    /// <summary>A name without its case and word separators.</summary>
    public static string Loose(string name) => LooseName.OfWord(name);

    private static int Allowed(int length) =>
        length switch
        {
            < 3 => 0,
            < 8 => 1,
            _ => 2,
        };

    /// <summary>Whether so many edits turn the rest of one text into the rest of the other. Swapping two neighbours is one edit.</summary>
    private static bool IsWithin(int edits, string from, int i, string to, int j)
    {
        if (Math.Abs(from.Length - i - (to.Length - j)) > edits)
            return false;

        while (i < from.Length && j < to.Length && from[i] == to[j])
            (i, j) = (i + 1, j + 1);
        if (i == from.Length || j == to.Length)
            return true;
        if (edits == 0)
            return false;

        var isSwap = i + 1 < from.Length && j + 1 < to.Length && from[i] == to[j + 1] && from[i + 1] == to[j];
        return IsWithin(edits - 1, from, i + 1, to, j + 1)
            || IsWithin(edits - 1, from, i + 1, to, j)
            || IsWithin(edits - 1, from, i, to, j + 1)
            || (isSwap && IsWithin(edits - 1, from, i + 2, to, j + 2));
    }

    /// <summary>A candidate, ready to be compared.</summary>
    internal sealed class Word(string text)
    {
        public string Text { get; } = text;

        public string Loose { get; } = Spelling.Loose(text);
    }
}
