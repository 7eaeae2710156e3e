using System.Text;
using System.Text.Json;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Hardening;

public class SavedFileTests
{
    private const string Inputs = """{"name":"Çağrı","n":1.5}""";

    private static readonly (string Name, string Text)[] Files =
    [
        ("İçerik.md", "---\ndescription: Ünï\nname: N\nn(float): 数\n---\nsystem:\nПривет\nuser:\n{name} {n}\n"),
        (
            "İçerik.md",
            "---\ndescription: Ünï\nname: N\nn(decimal): 数\nconfig: { culture: en-US }\n---\nsystem:\nПривет\nuser:\n{name,5} {n:F1}\n"
        ),
        (
            "İçerik.prompt",
            "---\ndescription: Ünï\ninput:\n  schema: { name: string, n: number }\n---\n{{role \"system\"}}Привет{{role \"user\"}}{{name}} {{n}}\n"
        ),
        (
            "İçerik.prompty",
            "---\ndescription: Ünï\ninputs: { name: { type: string }, n: { type: number } }\n---\nSYSTEM:\nПривет\nuser:\n{{name}} {{n}}\n"
        ),
        (
            "İçerik.liquid",
            "---\ndescription: Ünï\nname: N\nn(float): 数\n---\nsystem:\nПривет\nuser:\n{% if name -%}\n{{ name }} {{ n | times: 1.0 }}{% endif %}\n"
        ),
        (
            "İçerik.yaml",
            "description: Ünï\ntemplate_format: handlebars\ninput_variables: [{ name: name }, { name: n, json_schema: { type: number } }]\ntemplate: |\n  <message role=\"system\">Привет</message>\n  <MESSAGE role=\"user\">\n    {{name}} {{n}}\n  </MESSAGE>\n"
        ),
    ];

    public static TheoryData<string> Ways =>
        ["mark", "utf-16", "utf-16be", "crlf", "cr", "no final newline", "spaces after dashes", "upper-case extension"];

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_file_gives_the_same_messages_however_it_was_saved(string way)
    {
        foreach (
            var ((name, text), culture) in Files.Select((file, index) => (file, index % 2 == 0 ? "tr-TR" : "de-DE"))
        )
        {
            using var folder = new TempFolder();
            var saved =
                way == "upper-case extension"
                    ? Path.ChangeExtension(name, Path.GetExtension(name).ToUpperInvariant())
                    : name;
            File.WriteAllBytes(folder.At(saved), Save(text, way));

            Assert.All(Everywhere.InCulture(culture, () => new[]
                    {
                        PromptLoader.FromDirectory(folder.Root).Get("İçerik", JsonElement.Parse(Inputs)),
                        new TestProject { [saved] = folder[saved] }
                            .Build()
                            .Call("İçerik", Inputs),
                    }), prompt => Assert.Equal(("Ünï", "[system]Привет[user]Çağrı 1.5"), (prompt.Info.Description, Everywhere.Show(prompt.ToMessages()))));
        }
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void Blocks_and_tool_calls_are_read_however_the_file_was_saved(string way)
    {
        const string Text =
            "---\ninput = { tool_calls = true }\n[flags.IS_ON]\n---\n\n{if IS_ON}\ncall[name=f, id=a]:\n{{\"n\":\n1}}\nresult[id=a]:\nПривет\n  {else}\nuser:\nNo\n{end}\n";
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.At("p.txt"), Save(Text, way));

        var prompt = Everywhere.InCulture("tr-TR", () =>
            PromptLoader.FromDirectory(folder.Root).Get("p", new { IS_ON = true })
        );

        Assert.Equal("""[assistant]<a: f {"n":1}>[tool]<a: Привет>""", Everywhere.Show(prompt.ToMessages()));
    }

    [Theory]
    [InlineData("mark")]
    [InlineData("utf-16")]
    public void The_tool_reads_input_files_however_they_were_saved(string way)
    {
        using var folder = new TempFolder { ["p.md"] = "{name} {n}" };
        File.WriteAllBytes(folder.At("in.json"), Save(Inputs, way));

        Assert.Equal(
            "Çağrı 1.5",
            Shell
                .Run(
                    "dotnet",
                    folder.Root,
                    [Shell.ToolPath, "render", "p.md", "--input", "in.json"],
                    "",
                    ("LC_ALL", "tr_TR.UTF-8")
                )
                .Ok()
        );
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_file_is_imported_the_same_however_it_was_saved(string way)
    {
        (string Name, string Text)[] originals =
        [
            ("p.hprompt", "---\ntemperature: 0.5\n---\n$system$\nПривет\n$user$\n%name% %n%\n"),
            ("p.prompt.md", "# Ünï\n## System Message\nПривет\n## Conversation\n**User:**\n{name} {n}\n"),
            ("p.md", "---\ntemperature: 0.5\n---\n<system>\nПривет\n</system>\n<user>\n{name} {n}\n</user>\n"),
        ];
        foreach (var (name, text) in originals)
        {
            using var folder = new TempFolder();
            var saved = way == "upper-case extension" ? name.ToUpperInvariant() : name;
            File.WriteAllBytes(folder.At(saved), Save(text, way));
            var read = Disk.Read(folder.Root, saved, syntax: null).Saved;

            Assert.Equal(
                "[system]Привет[user]Çağrı 1.5",
                Everywhere
                    .InCulture("tr-TR", () => Imported.From(read, saved))
                    .Messages("""{"name":"Çağrı","n":"1.5"}""")
            );
        }
    }

    [Fact]
    public void Line_endings_and_a_mark_change_neither_the_code_nor_the_hash()
    {
        static string Source(string text) =>
            new TestProject { ["p.md"] = text }
                .Build()
                .Source("PPrompt");

        Assert.Equal(Source(Files[0].Text), Source("\uFEFF" + Files[0].Text.Replace("\n", "\r\n")));
    }

    [Theory]
    [InlineData("iso-8859-1", "p.md(1,4): error PG0003")]
    [InlineData("utf-16", "UTF-16 without a byte-order mark")]
    public void An_ambiguous_encoding_is_named(string encoding, string expected)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.At("p.md"), Encoding.GetEncoding(encoding).GetBytes("café"));

        Assert.Contains(
            expected,
            Assert.Throws<PromptLoadException>(PromptLoader.FromDirectory(folder.Root).Validate).Message
        );
    }

    [Theory]
    [InlineData("---\nJust a rule above.\n")]
    [InlineData("---\n# Title\n\nSome text, then another rule.\n\n---\nEnd")]
    [InlineData("--- not a rule\n")]
    [InlineData("<!-- a comment -->\nText")]
    public void A_body_that_starts_with_a_rule_is_not_front_matter(string text) =>
        Assert.Equal(text, new Everywhere(text).Render());

    private static byte[] Save(string text, string way) =>
        way switch
        {
            "mark" or "utf-16" or "utf-16be" => Encoding
                .GetEncoding(way == "mark" ? "utf-8" : way)
                .GetBytes("\uFEFF" + text),
            _ => Encoding.UTF8.GetBytes(
                way switch
                {
                    "crlf" => text.Replace("\n", "\r\n"),
                    "cr" => text.Replace('\n', '\r'),
                    "no final newline" => text.TrimEnd('\n'),
                    "spaces after dashes" => text.Replace("---\n", "--- \t\n"),
                    _ => text,
                }
            ),
        };
}
