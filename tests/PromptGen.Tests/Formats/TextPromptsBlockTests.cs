using System.Text.Json;
using System.Text.Json.Nodes;
using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

public class TextPromptsBlockTests
{
    private const string Toml = "---\ntitle = \"t\"\n---\n";

    /// <summary>With no front matter and no block, nothing tells them from Scriban.</summary>
    private static readonly string[] ValidAndRefused =
    [
        "037-escape-open-brace",
        "039-escape-close-brace",
        "060-escape-json-with-variable",
    ];

    private static readonly Dictionary<string, string> InvalidAndAccepted = new()
    {
        ["500-unclosed-if"] = "Without an {end} it is text, as in '{if needed}', and as released.",
        ["501-unclosed-switch"] = "The same.",
        ["509-invalid-identifier-dash"] = "A native file sends it as text, with warning PG0113.",
        ["510-empty-placeholder"] = "A native file sends it as text: it is JSON.",
        ["511-positional-placeholder"] = "A native file sends it as text, with warning PG0113.",
        ["516-empty-prompt-body"] = "An empty file is a valid native prompt.",
        ["520-invalid-flag-type"] = "In a file without blocks, flags are metadata, as released.",
        ["525-reserved-flag-name"] = "The same.",
        ["526-invalid-flag-identifier"] = "The same.",
        ["528-bad-schema-shape"] = "The same.",
        ["529-strict-unreferenced-flag-missing-description"] = "Only textprompts' strict mode refuses it.",
        ["530-undeclared-flag-strict"] = "The same.",
        ["535-flag-and-variable-collision-body"] =
            "Flags and variables are one set of inputs, and a tested one may be printed.",
        ["536-flag-used-as-both-if-and-switch"] =
            "An enum that is also tested is optional, and the test is whether it is given.",
        ["543-wrong-flag-type-string-for-boolean"] =
            "The loader takes \"true\" for an inferred bool; C# takes only a bool.",
        ["545-reserved-input-key"] = "The loader ignores keys that are no input.",
        ["547-reserved-flag-key"] = "The same.",
    };

    [Fact]
    public void Flags_are_typed_parameters_of_direct_code()
    {
        var project = new TestProject
        {
            ["p.txt"] =
                "---\n[flags.tier]\ntype = \"enum\"\nvalues = [\"free\", \"pro\"]\n[flags.vip]\ndescription = \"V\"\n---\n"
                + "{switch tier}{case free}F{case pro}P{end}{if vip}!{end} {name} {switch mode}{case a}A{case b}B{end}",
        };

        Assert.Equal(
            "P! Ann B",
            project.Text(
                """prompts.P(tier: App.Prompts.PTier.Pro, vip: true, name: "Ann", mode: App.Prompts.PMode.B)"""
            )
        );
        Assert.Empty(project.Build().Problems);
    }

    [Theory]
    [InlineData("{if a}{\"k\": {\"j\": {v}}}{end} \\{v} \\{if a} \\{end}", "{\"k\": {\"j\": V}} {v} {if a} {end}")]
    [InlineData("---\na(bool):\nv(V|x y):\n---\n\n{if a}{switch v}{case x y}1{case V}2{end}{end}", "\n2")]
    [InlineData("{if a}\nsystem:\nS\n{end}\nuser:\n{v}", "system:\nS\n\nuser:\nV\n")]
    public void A_native_file_has_blocks_and_keeps_its_own_rules(string template, string expected) =>
        Assert.Equal(expected, new Everywhere(template).Render("""{"a":true,"v":"V"}"""));

    [Theory]
    [InlineData(Toml + "\n\\{if a}x{end} {{{if  a}{v}{end}}} {{if a}}", "\\x {V} {if a}")]
    [InlineData("---\nflags: { a: { description: A } }\n---\n\n{if a}{{v}} \\{v}{end}", "{v} \\V")]
    [InlineData("\n{if a}{{\"k\": {v}}}{end}", "\n{\"k\": V}")]
    public void A_textprompts_file_is_known_by_its_front_matter_or_its_braces(string template, string expected) =>
        Assert.Equal(expected, new Everywhere(template).Render("""{"a":true,"v":"V"}"""));

    [Theory]
    [InlineData("From {start} to {end}, {else} {if needed}.", "From 1 to 2, 3 {if needed}.")]
    [InlineData(Toml + "{end} {else} {case a}}", "2 3 {case a}")]
    [InlineData("---\nflags: { a: { type: odd } }\nvariables: { b: B }\n---\n\n{{ start }}", "\n1")]
    public void A_file_without_a_block_renders_as_it_did(string template, string expected)
    {
        var file = new CheckedFile(template);

        Assert.Equal(
            ("", "[user]" + expected),
            (file.Problems, file.Messages("""{"start":"1","end":"2","else":"3"}"""))
        );
    }

    [Theory]
    [InlineData("{if a}{end}{end}", "PG0002 {end}")]
    [InlineData("{if a}{else}{else}{end}", "PG0002 {else}")]
    [InlineData("{if a}{case b}{end}", "PG0002 {case b}")]
    [InlineData("{if a}{else if b}{end}", "PG0002 {else if b}")]
    [InlineData("{if a}{Else}{end}", "PG0002 {Else}")]
    [InlineData("{if a}\nx {else}\n{end}", "PG0002 {else}")]
    [InlineData("{if a}{if b}{end}", "PG0002 {if a}")]
    [InlineData("{if a}{{ b }}{end}", "PG0113 {if a}")]
    public void A_slip_in_a_block_is_named(string template, string problems) =>
        Assert.Equal(problems, new CheckedFile(template).Problems);

    [Fact]
    public void A_slip_in_a_Scriban_tag_does_not_make_a_file_textprompts() =>
        Assert.Contains("PG0002", new CheckedFile("{if a}{{ b | }}{end}").Problems);

    [Fact]
    public void Blocks_are_held_to_the_limits()
    {
        static string Times(int count, Func<int, string> text) =>
            string.Concat(Enumerable.Range(0, count).Select(text));

        Assert.StartsWith("PG0004", new CheckedFile(Times(5000, _ => "{if a}") + Times(5000, _ => "{end}")).Problems);
        Assert.StartsWith(
            "PG0004",
            new CheckedFile("{switch a}" + Times(201, n => $"{{case c{n}}}") + "{end}").Problems
        );
    }

    [Fact]
    public void Renaming_a_flag_changes_each_tag_once()
    {
        const string Template =
            "---\n[flags.tier]\ntype = \"enum\"\nvalues = [\"a\", \"b\"]\n---\n{switch tier}{case a}A{case b}B{end}";
        using var folder = new TempFolder { ["prompts/p.md"] = Template };

        Shell.Tool(folder.Root, "rename-input", "p", "tier", "plan").Ok();

        Assert.Equal(Template.Replace("tier", "plan"), folder["prompts/p.md"]);
    }

    [SharedFact]
    public void The_valid_conformance_cases_are_equal_everywhere_or_refused()
    {
        var cases = Cases().FindAll(one => one.Expected is not null);
        var files = cases
            .ExceptBy(ValidAndRefused, one => one.Name)
            .ToDictionary(one => $"c{one.Name}.txt", one => one.Prompt);
        var everywhere = new Everywhere(files);

        Assert.Equal((52, 49), (cases.Count, files.Count));
        Assert.Equal(ValidAndRefused, cases.Where(IsRefused).Select(one => one.Name));
        Assert.All(cases.ExceptBy(ValidAndRefused, one => one.Name), one =>
            Assert.Equal(one.Expected, everywhere.Render(one.Inputs, "c" + one.Name))
        );
    }

    [SharedFact]
    public void The_invalid_conformance_cases_are_refused_or_listed()
    {
        var cases = Cases().FindAll(one => one.Expected is null);

        Assert.Equal(45, cases.Count);
        Assert.Equal(
            string.Join('\n', InvalidAndAccepted.Keys),
            string.Join('\n', cases.Where(one => !IsRefused(one)).Select(one => one.Name))
        );
    }

    private static bool IsRefused(Case one) =>
        Record.Exception(() =>
            PromptLoader.FromText(one.Prompt, "p.txt").Get("p", JsonElement.Parse(one.Inputs)).Render()
        ) is PromptException;

    private static List<Case> Cases() =>
        [
            .. Directory
                .GetDirectories(Path.Combine(Repository.Shared, "spec", "textprompts"))
                .Order(StringComparer.Ordinal)
                .Select(folder => (Name: Path.GetFileName(folder), Files: Repository.ReadTree(folder)))
                .Select(one => new Case(
                    one.Name,
                    one.Files["prompt.txt"],
                    Merged(JsonNode.Parse(one.Files["input.json"])),
                    one.Files.GetValueOrDefault("expected.txt")
                )),
        ];

    private static string Merged(JsonNode input)
    {
        var inputs = new JsonObject();
        foreach (
            var (name, value) in new[] { input["flags"], input["variables"] }
                .OfType<JsonObject>()
                .SelectMany(set => set)
        )
            inputs[name] = value.DeepClone();
        return inputs.ToJsonString();
    }

    private sealed record Case(string Name, string Prompt, string Inputs, string Expected);
}
