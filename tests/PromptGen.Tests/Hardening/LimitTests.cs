using PromptGen.Loading;

namespace PromptGen.Tests.Hardening;

public class LimitTests
{
    private static readonly Dictionary<string, Func<Dictionary<string, string>>> Past = new()
    {
        ["file size"] = () => One(new string('x', (4 * 1024 * 1024) + 1)),
        ["blocks"] = () => One(Nest("{{ if a }}", "{{ end }}", 65)),
        ["many blocks"] = () => One(Nest("{{ if a }}", "{{ end }}", 100_000)),
        ["brackets"] = () => One($"{{{{ {Nest("(", ")", 100_000)} }}}}"),
        ["operators"] = () => One($"{{{{ a{Repeat(" + a", 100_000)} }}}}"),
        ["else if"] = () => One($"{{{{ if a }}}}{Repeat("{{ else if a }}", 100_000)}{{{{ end }}}}"),
        ["when"] = () => One($"{{{{ case a }}}}{Repeat("{{ when 1 }}", 100_000)}{{{{ end }}}}"),
        ["handlebars blocks"] = () => One(Nest("{{#if a}}", "{{/if}}", 100_000), "p.prompt"),
        ["handlebars chain"] = () =>
            One($"{{{{#each a}}}}{Repeat("{{else each a}}", 100_000)}{{{{/each}}}}", "p.prompt"),
        ["handlebars calls"] = () => One($"{{{{json {Nest("(json ", ")", 100_000)}}}}}", "p.prompt"),
        ["jinja blocks"] = () => One(Nest("{% if a %}", "{% endif %}", 100_000), "p.prompty"),
        ["jinja brackets"] = () => One($"{{{{ {Nest("[", "]", 100_000)} }}}}", "p.prompty"),
        ["jinja filters"] = () => One($"{{{{ a{Repeat("|upper", 100_000)} }}}}", "p.prompty"),
        ["yaml nesting"] = () => One($"---\na: {Nest("[", "]", 100_000)}\n---\n"),
        ["yaml aliases"] = () =>
            One(
                $"---\na0: &a0 [x, x]\n{string.Concat(Enumerable.Range(1, 40).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"))}---\n"
            ),
        ["toml nesting"] = () => One($"---\na = {Nest("[\"]\", ", "]", 100_000)}\n---\n"),
        ["json example"] = () => One($"```json output\n{Nest("[", "]", 100_000)}\n```"),
        ["schema references"] = () => One("---\ninput:\n  schema: { $ref: '#' }\n---\n"),
        ["include depth"] = () => Chain(33, 1, "x"),
        ["doubling includes"] = () => Chain(30, 2, ""),
        ["expanded size"] = () => Chain(5, 2, new string('x', 1024 * 1024)),
    };

    public static TheoryData<string> Cases => [.. Past.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Past_a_limit_is_PG0004_within_a_small_heap(string name)
    {
        using var folder = new TempFolder();
        foreach (var (path, text) in Past[name]())
            folder["prompts/" + path] = text;

        var outcome = Shell.Run(
            "dotnet",
            folder.Root,
            [Shell.ToolPath, "render", "p"],
            "",
            ("DOTNET_GCHeapHardLimit", "0x20000000")
        );

        Assert.Equal(1, outcome.Code);
        Assert.Contains("error PG0004", outcome.Error);
    }

    [Theory]
    [InlineData("p.md", "{{ x = [x] }}")]
    [InlineData("p.prompty", "{% set x = [x] %}")]
    public void A_list_nested_by_assignments_is_an_error_and_no_overflow(string name, string step) =>
        Assert.IsType<PromptException>(
            Record.Exception(() =>
                PromptLoader.FromText(Repeat(step, 60_000) + "{{ x }}", name).Get("p", new { x = "a" }).Render()
            )
        );

    [Fact]
    public void Just_under_the_limits_it_works()
    {
        Assert.Equal("1", new Everywhere(Nest("{{ if a }}", "{{ end }}", 64)).Render("""{"a":true}"""));
        Assert.Equal("x", new Everywhere(Chain(32, 1, "x")).Render());
        Assert.Equal(
            "b",
            new Everywhere($"{{{{ case a }}}}{Repeat("{{ when 'x' }}a", 150)}{{{{ else }}}}b{{{{ end }}}}").Render(
                """{"a":"y"}"""
            )
        );
        Assert.Equal(
            8 * 1024 * 1024,
            PromptLoader.FromTexts(Chain(3, 2, new string('x', 1024 * 1024))).Get("p").Render().Length
        );
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("scriban")]
    public void Prompts_of_3_MB_build_despite_the_cap_on_string_literals(string renderer)
    {
        var files = "abc".ToDictionary(name => $"{name}.md", name => new string(name, 3_000_000) + "é{x}");
        var build = new TestProject(files).With("renderer", renderer).Build();

        Assert.All("abc", name =>
            Assert.True(build.Call($"{name}", """{"x":"!"}""").Render() == new string(name, 3_000_000) + "é!")
        );
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Nest(string open, string close, int depth) => $"{Repeat(open, depth)}1{Repeat(close, depth)}";

    private static Dictionary<string, string> One(string text, string name = "p.md") => new() { [name] = text };

    private static Dictionary<string, string> Chain(int depth, int width, string last) =>
        Enumerable
            .Range(0, depth + 1)
            .ToDictionary(
                n => n == 0 ? "p.md" : $"_f{n}.md",
                n => n == depth ? last : Repeat($"{{{{ include 'f{n + 1}' }}}}", width)
            );
}
