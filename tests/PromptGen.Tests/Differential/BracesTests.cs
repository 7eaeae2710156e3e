using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

/// <summary>The two syntaxes of single braces.</summary>
public class BracesTests(ITestOutputHelper output)
{
    private const string Declared =
        "---\nsyntax: braces\na(str):\nb_2(str):\nnaïve(str):\nn(int):\nignore: [PG0102]\n---\n";

    private static readonly string[] Texts = ["", "Ada", " padded\n", "{a}", "\\{a} {{a}}", "\nuser:\n", "<b>&\"é👍"];
    private static readonly string[] Wholes = ["0", "7", "-7", "999", "1234", "-1234567", "2147483647"];
    private static readonly string[] Reals =
    [
        "0.0",
        "0.5",
        "1.5",
        "2.5",
        "2.675",
        "0.125",
        "-0.001",
        "999.9996",
        "-1234567.891",
        "1e+21",
        "3e-05",
    ];

    private static readonly Grammar Braces = new()
    {
        ["text"] = """
            §name ¦ §name ¦ \§name ¦ \\§name ¦ §other ¦ §other
            §text§text ¦ §text §text ¦ §text¶§text ¦ ¶§text¶¶ ¦ {"k": §text} ¦ { §text } ¦ ```¶§text¶``` ¦ $§name
            """,
        ["name"] = "{a} ¦ {b_2} ¦ {naïve} ¦ {n}",
        ["other"] =
            """Be kind. ¦ { x ¦ } ¦ {} ¦ { a } ¦ {u.b} ¦ \{u.b} ¦ {k:D3} ¦ {n: int} ¦ {a-b} ¦ {0} ¦ {2b} ¦ {% if a %} ¦ {{ other }} ¦ C:\dir ¦ \} ¦ é👍 ¦ User: x""",
    };

    private static readonly Grammar TextPrompts = new()
    {
        ["text"] = """
            §value ¦ §value ¦ §other
            §text§text ¦ §text §text ¦ §text¶§text ¦ ¶§text ¦ ¶¶§text¶ ¦ {{"k": §text}} ¦ {{§value}} ¦ C:\§value ¦ \\§value
            """,
        ["value"] =
            "{a} ¦ {b_2} ¦ {n:§width§commas§whole} ¦ {n:0§size§whole} ¦ {x:§width§commas§fixed} ¦ {x:0§size§fixed}",
        ["width"] = " ¦  ¦ §size",
        ["size"] = "1 ¦ 3 ¦ 8 ¦ 12",
        ["commas"] = " ¦ ,",
        ["whole"] = "d",
        ["fixed"] = "f ¦ .0f ¦ .1f ¦ .2f ¦ .9f",
        ["other"] = """Be kind. ¦ {{ ¦ }} ¦ {{a}} ¦ {{{{a}}}} ¦ {{if a}} ¦ \ ¦ \n ¦ \{{ ¦ é👍""",
    };

    private static readonly Grammar Blocks = new()
    {
        ["text"] = """
            §inline¶ ¦ §inline¶ ¦ ¶
            §text§text ¦ §pad§if§pad¶§text§end ¦ §pad§if¶§text§pad{else}§pad¶§text§end ¦ §if¶§end
            §pad{switch tier}¶§pad{case x}¶§text{case y}§pad¶§text§end ¦ {switch tier}¶¶{case y}¶§text{else}¶§text§end
            """,
        ["inline"] = """
            §word ¦ §word
            §inline§inline ¦ §pad§inline§pad ¦ §if§inline{end} ¦ §if§inline{else}§inline{end} ¦ §if{end}
            {switch tier}§pad{case x}§inline{case y}{end} ¦ {switch tier}{case x}§inline{else}§inline{end}
            """,
        ["if"] = "{if on} ¦ {if !on} ¦ {if off} ¦ {if !off}",
        ["end"] = "§pad{end}§pad¶",
        ["pad"] = " ¦  ¦ \t ¦ \t \t",
        ["word"] = "{a} ¦ {b_2} ¦ Be kind. ¦ é👍 ¦ end ¦ [if]",
    };

    [Theory]
    [InlineData("---\non(bool):\noff(bool):\ntier(x|y):\na(str):\nb_2(str):\n---\n")]
    [InlineData("---\n[flags.on]\n[flags.tier]\ntype = \"enum\"\nvalues = [\"x\", \"y\"]\n---\n\n")]
    public void Drawn_blocks_give_what_reading_line_by_line_gives(string header) =>
        new Comparison(trials =>
            [
                .. trials.Select(trial =>
                    trial.Inputs.Select(inputs => Substitute(Choose(trial.Body, inputs), inputs)).ToList()
                ),
            ]
        ).Run(random => DrawBlocks(header, random), output, batches: 1);

    [Fact]
    public void Drawn_braces_give_what_plain_substitution_gives() =>
        new Comparison(trials =>
            [.. trials.Select(trial => trial.Inputs.Select(inputs => Substitute(trial.Body, inputs)).ToList())]
        ).Run(random => Draw(Declared, Braces, random), output, batches: 1);

    [JinjaFact]
    public void Drawn_textprompts_give_what_Python_gives() =>
        new Comparison(Programs.TextPrompts).Run(
            random => Draw("---\ntitle = \"t\"\n---\n", TextPrompts, random),
            output,
            batches: 1
        );

    private static Trial Draw(string header, Grammar grammar, Random random)
    {
        string Pick(string[] values) => values[random.Next(values.Length)];
        string Text() => JsonSerializer.Serialize(Pick(Texts));
        string Inputs() =>
            $$"""{"a":{{Text()}},"b_2":{{Text()}},"naïve":{{Text()}},"n":{{Pick(Wholes)}},"x":{{Pick(Reals)}}}""";

        return new Trial(
            header,
            grammar.Draw("text", random, depth: random.Next(2, 6)),
            [Inputs(), Inputs(), Inputs()]
        );
    }

    private static Trial DrawBlocks(string header, Random random)
    {
        string Flag() => random.Next(2) == 0 ? "true" : "false";
        string Text() => JsonSerializer.Serialize(Texts[random.Next(Texts.Length)]);
        string Inputs() =>
            $$"""{"a":{{Text()}},"b_2":{{Text()}},"on":{{Flag()}},"off":{{Flag()}},"tier":"{{"xy"[random.Next(2)]}}"}""";

        var body = Blocks.Draw("text", random, depth: random.Next(2, 6));
        return new Trial(header, random.Next(3) == 0 ? body.TrimEnd('\n') : body, [Inputs(), Inputs(), Inputs()]);
    }

    /// <summary>The documented rule: a tag alone on its line takes the line with it, and only the chosen branches are kept.</summary>
    private static string Choose(string body, string inputs)
    {
        const string Tag = @"\{(?:(?:if|switch|case) !?\w+|else|end)\}";
        var values = JsonElement.Parse(inputs);
        var open = new Stack<(string Subject, bool IsOn, bool WasOn)>();
        var text = new StringBuilder();
        foreach (var piece in Regex.Split(Regex.Replace(body, $@"(?m)^[ \t]*({Tag})[ \t]*(?:\n|\z)", "$1"), $"({Tag})"))
        {
            switch (Regex.IsMatch(piece, Tag) ? piece[1..^1].Split(' ') : [])
            {
                case ["if", var flag]:
                    var isOn = values.GetProperty(flag.TrimStart('!')).GetBoolean() != flag.StartsWith('!');
                    open.Push((null, isOn, isOn));
                    break;
                case ["switch", var flag]:
                    open.Push((values.GetProperty(flag).GetString(), false, false));
                    break;
                case ["case", var value]:
                    var (subject, _, wasOn) = open.Pop();
                    open.Push((subject, subject == value, wasOn || subject == value));
                    break;
                case ["else"]:
                    open.Push((null, !open.Pop().WasOn, true));
                    break;
                case ["end"]:
                    open.Pop();
                    break;
                default:
                    text.Append(open.All(block => block.IsOn) ? piece : "");
                    break;
            }
        }

        return text.ToString();
    }

    /// <summary>The documented rule: <c>{identifier}</c> is its value, <c>\{identifier}</c> loses its backslash, and all else is kept.</summary>
    private static string Substitute(string body, string inputs)
    {
        var values = JsonElement.Parse(inputs);
        var text = new StringBuilder();
        for (var at = 0; at < body.Length; at++)
        {
            if (body[at] == '\\' && NameAt(body, at + 1) is { } escaped)
            {
                text.Append('{').Append(escaped).Append('}');
                at += escaped.Length + 2;
            }
            else if (NameAt(body, at) is { } name)
            {
                text.Append(values.TryGetProperty(name, out var value) ? value.ToString() : "(undeclared)");
                at += name.Length + 1;
            }
            else
            {
                text.Append(body[at]);
            }
        }

        return text.ToString();
    }

    private static string NameAt(string body, int at)
    {
        if (at >= body.Length || body[at] != '{')
            return null;

        var name = string.Concat(body.Skip(at + 1).TakeWhile(c => char.IsLetterOrDigit(c) || c == '_'));
        return name.Length > 0 && !char.IsDigit(name[0]) && body.ElementAtOrDefault(at + name.Length + 1) == '}'
            ? name
            : null;
    }
}
