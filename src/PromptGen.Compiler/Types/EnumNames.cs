using System.Text;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Gives an enum's values C# names that say what they mean: <c>A+</c> is <c>APlus</c>, and not <c>A</c>.</summary>
internal static class EnumNames
{
    /// <summary>Symbols that change a value's meaning wherever they stand.</summary>
    private static readonly Dictionary<char, string> Signs = new()
    {
        ['+'] = "Plus",
        ['#'] = "Sharp",
        ['<'] = "Less",
        ['>'] = "Greater",
        ['≤'] = "LessOrEqual",
        ['≥'] = "GreaterOrEqual",
    };

    /// <summary>Symbols that are spelled out only where two values would share a name without them.</summary>
    private static readonly Dictionary<char, string> Marks = new()
    {
        ['-'] = "Dash",
        ['_'] = "Underscore",
        ['.'] = "Dot",
        [','] = "Comma",
        [':'] = "Colon",
        ['/'] = "Slash",
        ['='] = "Equal",
        ['!'] = "Exclamation",
        ['?'] = "Question",
        ['*'] = "Star",
        ['%'] = "Percent",
        ['&'] = "And",
        ['$'] = "Dollar",
        ['€'] = "Euro",
        ['£'] = "Pound",
        ['@'] = "At",
        ['~'] = "Tilde",
        ['^'] = "Caret",
    };

    public static IReadOnlyList<EnumValue> For(IReadOnlyList<string> texts)
    {
        var names = texts.Select(text => Name(text, spellsMarks: false)).ToList();
        Distinguish(names, index => Name(texts[index], spellsMarks: true));
        Distinguish(names, index => KeepingCase(texts[index]) ?? names[index]);

        var formerTaken = new HashSet<string>();
        var former = texts
            .Select(text => Names.Unique(text.Length == 0 ? "Empty" : Names.Pascal(text), formerTaken))
            .ToList();

        // A value keeps its plain name before any other is numbered, so "A2" is never the name of "A".
        var taken = new HashSet<string>();
        var isFirst = names.ConvertAll(taken.Add);
        var final = names.Select((name, index) => isFirst[index] ? name : Names.Unique(name, taken)).ToList();
        return
        [
            .. texts.Select(
                (text, index) =>
                    new EnumValue(text, final[index])
                    {
                        FormerName = taken.Contains(former[index]) ? null : former[index],
                    }
            ),
        ];
    }

    private static void Distinguish(List<string> names, Func<int, string> finer)
    {
        var shared = new HashSet<string>(
            names.GroupBy(name => name).Where(same => same.Skip(1).Any()).Select(same => same.Key)
        );
        for (var i = 0; i < names.Count; i++)
            names[i] = shared.Contains(names[i]) ? finer(i) : names[i];
    }

    private static string Name(string text, bool spellsMarks)
    {
        var hasWords = text.Any(char.IsLetterOrDigit);
        var words = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            var word = WordFor(text, i, spellsMarks || !hasWords);
            words.Append(word is null ? text[i].ToString() : $" {word} ");
        }

        return text.Length == 0 ? "Empty" : Names.Pascal(words.ToString());
    }

    private static string? WordFor(string text, int at, bool spellsMarks)
    {
        var (before, after) = (at > 0 ? text[at - 1] : ' ', at + 1 < text.Length ? text[at + 1] : ' ');
        return text[at] switch
        {
            '-' or '−' when at == text.Length - 1 || (at == 0 && char.IsDigit(after)) => "Minus",
            '=' when before is '<' or '>' => "OrEqual",
            '!' when after == '=' => "Not",
            '#' when !char.IsLetter(before) => spellsMarks ? "Hash" : null,
            var symbol when Signs.TryGetValue(symbol, out var sign) => sign,
            var symbol when spellsMarks && Marks.TryGetValue(symbol, out var mark) => mark,
            _ => null,
        };
    }

    private static string? KeepingCase(string text) =>
        text.Length > 0 && char.IsLetter(text[0]) && text.All(char.IsLetterOrDigit) ? Names.Escape(text) : null;
}
