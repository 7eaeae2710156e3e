using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Text;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    public static string? Closest(string word, IEnumerable<string> candidates)
    {
        var wanted = Loose(word);
        return candidates
            .Where(candidate => candidate != word)
            .Select(candidate => (Name: candidate, Distance: Distance(wanted, Loose(candidate))))
            .Where(match => match.Distance <= Allowed(Math.Max(wanted.Length, Loose(match.Name).Length)))
            .OrderBy(match => match.Distance)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>A name without its case and word separators.</summary>
    public static string Loose(string name) => LooseName.OfWord(name);

    private static int Allowed(int length) =>
        length switch
        {
            < 3 => 0,
            < 8 => 1,
            _ => 2,
        };

    /// <summary>Edit distance, where swapping two neighbours is one edit.</summary>
    private static int Distance(string from, string to)
    {
        if (Math.Abs(from.Length - to.Length) > 2 || from.Length > 100)
            return int.MaxValue;

        var cost = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                cost[i, j] = Math.Min(
                    Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                    cost[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[from.Length, to.Length];
    }
}
