using System.Globalization;
using System.Text;

namespace PromptGen.Compiler.Text;

/// <summary>Turns the names of files, folders and inputs into C# identifiers.</summary>
internal static class Names
{
    private static readonly HashSet<string> Keywords =
    [
        .. (
            "abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event explicit "
            + "extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null object operator out "
            + "override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true "
            + "try typeof uint ulong unchecked unsafe ushort using virtual void volatile while __arglist __makeref __reftype __refvalue"
        ).Split(' '),
    ];

    /// <summary><c>review-request</c> gives <c>ReviewRequest</c>, <c>MAX_AGE</c> gives <c>MaxAge</c>, and <c>01-intro</c> gives <c>_01Intro</c>.</summary>
    public static string Pascal(string name)
    {
        var result = new StringBuilder();
        var letters = new string([.. name.Select(c => IsPart(c) ? c : ' ')]).Normalize(NormalizationForm.FormC);
        foreach (var word in letters.Split([' '], StringSplitOptions.RemoveEmptyEntries))
            result
                .Append(char.ToUpperInvariant(word[0]))
                .Append(word.Any(char.IsLower) ? word.Substring(1) : word.Substring(1).ToLowerInvariant());

        // A name made only of symbols, such as an emoji, is spelled by its character codes.
        if (result.Length == 0)
            return "_" + string.Concat(name.Select(c => ((int)c).ToString("X2", CultureInfo.InvariantCulture)));

        return char.IsLetter(result[0]) ? result.ToString() : "_" + result;
    }

    /// <summary><c>focus_areas</c> gives <c>focusAreas</c>. The result may still need <see cref="Escape"/>.</summary>
    public static string Camel(string name)
    {
        var pascal = Pascal(name);
        var capitals = pascal.TakeWhile(char.IsUpper).Count();
        var lowered =
            capitals > 1 && capitals < pascal.Length && char.IsLower(pascal[capitals]) ? capitals - 1 : capitals;
        return pascal.Substring(0, lowered).ToLowerInvariant() + pascal.Substring(lowered);
    }

    public static string Escape(string identifier) => Keywords.Contains(identifier) ? "@" + identifier : identifier;

    /// <summary>Makes a dotted name such as <c>my-app.Prompts</c> a legal namespace, as the SDK's templates do.</summary>
    public static string Namespace(string name) =>
        string.Join(".", name.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(Identifier));

    public static string Identifier(string name)
    {
        var legal = new string([.. name.Trim().TrimStart('@').Select(c => IsPart(c) ? c : '_')]);
        return Escape(legal.Length > 0 && (char.IsLetter(legal[0]) || legal[0] == '_') ? legal : "_" + legal);
    }

    /// <summary>The name itself if it is free, else the name with the first free number. It is then taken.</summary>
    public static string Unique(string name, ISet<string> taken)
    {
        var candidate = name;
        for (var number = 2; !taken.Add(candidate); number = Math.Max(number + 1, number > 9 ? taken.Count : 0))
            candidate = name + number.ToString(CultureInfo.InvariantCulture);
        return candidate;
    }

    private static bool IsPart(char c) =>
        char.IsLetterOrDigit(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
