using System.Text.RegularExpressions;

namespace PromptGen.Tests.Differential;

/// <summary>
/// Draws templates. A rule lists its forms with <c>¦</c> or a line break between them, in which <c>§rule</c> is drawn in
/// turn and <c>¶</c> is a line break. The forms on its first line end the recursion.
/// </summary>
internal sealed class Grammar : Dictionary<string, string>
{
    /// <summary>Every form of every rule, to see what a grammar draws on.</summary>
    public string Text => string.Join('\n', Values);

    public string Draw(string rule, Random random, int depth)
    {
        var source = depth <= 0 || random.Next(4) == 0 ? this[rule].Split('\n')[0] : this[rule];
        var forms = source.Split('¦', '\n');
        var form = forms[random.Next(forms.Length)].Trim(' ');
        return Regex
            .Replace(form, "§([a-zA-Z]+)", hole => Draw(hole.Groups[1].Value, random, depth - 1))
            .Replace('¶', '\n');
    }
}
