using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Formats;

/// <summary>PG0113: text that looks like a placeholder or a tag.</summary>
public class LookalikeTests
{
    private const string Kernel = "p/skprompt.txt";
    private const string Toml = "---\ntitle = \"t\"\n---\n";
    private const string Keep = "Keep it as text, with 'ignore: [PG0113]'";
    private const string ToScriban = "Set 'syntax: scriban', and rewrite the placeholders";

    [Theory]
    [InlineData("Ship {item.Sku}.", "{item.Sku}")]
    [InlineData("{order.Customer?.Name} owes", "{order.Customer?.Name}")]
    [InlineData("First: {items[0]}", "{items[0]}")]
    [InlineData("Pay {price:C}", "{price:C}")]
    [InlineData("Ship {mass:0.0 'kg'}", "{mass:0.0 'kg'}")]
    [InlineData("By {due:dddd 'at' h tt}", "{due:dddd 'at' h tt}")]
    [InlineData("Pay {price:0.00}", "{price:0.00}")]
    [InlineData("Pay {price:,.2f}", "{price:,.2f}")]
    [InlineData("By {due:MMM d}", "{due:MMM d}")]
    [InlineData("By {due:%Y-%m-%d}", "{due:%Y-%m-%d}")]
    [InlineData("No. {order.Id,8}", "{order.Id,8}")]
    [InlineData("Dear {first-name}", "{first-name}")]
    [InlineData("Hello.\n{if vip}\nOffer a discount.\n", "{if vip}")]
    [InlineData("Hi {if !vip}you{/if}", "{if !vip}")]
    [InlineData("Hi {if vip}sir{else}you{endif}", "{if vip}")]
    [InlineData("{switch tier}{case free}No", "{switch tier}")]
    [InlineData("{order} {order.Total :N2}", "{order.Total :N2}")]
    [InlineData("{price} {price: 0.00}", "{price: 0.00}")]
    [InlineData("Dear {0}", "{0}")]
    [InlineData("{name} or { name }", "{ name }")]
    [InlineData("---\nname: Who\n---\nHi { name }", "{ name }")]
    [InlineData("{first_name} or {first name}", "{first name}")]
    [InlineData("{count}, then {count + 1}", "{count + 1}")]
    [InlineData("{name} {name.ToUpper()}", "{name.ToUpper()}")]
    [InlineData("{order} costs ${order.total}", "{order.total}")]
    [InlineData("{user} is `{user.name}`", "{user.name}")]
    [InlineData("{doc}\n```\n{doc.text}\n```", "{doc.text}")]
    [InlineData("```\ncode\n```\n{user.name}", "{user.name}")]
    [InlineData("{\"to\": \"{user.name}\"}", "{user.name}")]
    [InlineData("Not \\{user.name}", "{user.name}")]
    [InlineData("{% if x %}yes{% endif %}", "{% if x %}")]
    [InlineData("{# a note #}Go", "{# a note #}")]
    [InlineData("{%- for x in xs %}{{ x }}{% endfor %}", "{%- for x in xs %}")]
    [InlineData("{{ for item in items }}Ship {item.Sku}{{ end }}", "{item.Sku}")]
    [InlineData("---\nsyntax: braces\n---\n{user} {{ user.name }}", "{{ user.name }}")]
    [InlineData("---\nsyntax: jinja\n---\n{% for x in xs %}{x}{% endfor %}", "{x}")]
    [InlineData("---\nsyntax: handlebars\n---\n{{a}} {a}", "{a}")]
    [InlineData("---\ninputs: { a: A }\n---\n{{a}} {a}", "{a}", "p.prompty")]
    [InlineData("---\ninput:\n  schema: { a: string }\n---\n{{a}} {a}", "{a}", "p.prompt")]
    [InlineData("Tell a joke about {subject}", "{subject}", "p.prompt")]
    [InlineData(Toml + "{user.name}", "{user.name}")]
    [InlineData("Hi {user.name}", "{user.name}", Kernel)]
    public void Text_that_is_not_filled_gets_a_warning(string text, string at, string name = "p.md") =>
        Assert.Equal($"PG0113 {at}", new CheckedFile(text, name).Problems);

    [Theory]
    [InlineData("{name}: {\"name\": \"A\", \"tags\": [{\"k\": 1}], \"none\": {}}")]
    [InlineData("{name}: answer as {name: string}, {name:string}, {name, age} or { name: 'A' }")]
    [InlineData("p {color:red} {margin:0} {key:value} {k:v} {a:1} {a,b} {a-z} {n-1} {1,2} { other }")]
    [InlineData("${env.HOME} x_{a.b} \\d{3} [a-z]{0} \\ref{sec.intro} {your answer here}")]
    [InlineData("Add a greeting {if needed} here.")]
    [InlineData("{document} \\end{ document }")]
    [InlineData("Write `{user.name}` or `{% if x %}`.")]
    [InlineData("{user}\n```jsx\n<p>{user.name}</p>\n{% if x %}\n```")]
    [InlineData("1. Run:\n    ~~~\n    f\"{price:.2f}\"\n    ~~~")]
    [InlineData("````\n```\n{a.b} {c.d}\n```\n````")]
    [InlineData("# Title {#anchor}\n100{%} {%d %}")]
    [InlineData("---\nsyntax: plain\n---\n{user.name} {% if x %}")]
    [InlineData("---\nsyntax: braces\n---\n${{ github.sha }} style={{color: 'red'}}")]
    [InlineData("---\nsyntax: handlebars\n---\n{{user.name}} \\{{user.name}}")]
    [InlineData("---\nsyntax: jinja\n---\n{{ a }} {% raw %}{a} {% if x %}{% endraw %} GET /users/{id}")]
    [InlineData("{{ a }} {%{ {a.b} }%}")]
    [InlineData(Toml + "{user} {{user.name}}")]
    [InlineData("---\nignore: [PG0113]\n---\n{user.name}")]
    public void Ordinary_text_gets_none(string text) => Assert.Equal("", new CheckedFile(text).Problems);

    [Theory]
    [InlineData("{a} { a }", "Change to '{a}'", "A A")]
    [InlineData("Hi {first-name}", "Change to '{first_name}'", "Hi F")]
    [InlineData("---\na: A\n---\n{a} {first-name}", "Declare input 'first_name', and change to '{first_name}'", "A F")]
    [InlineData("{a} {a:upper}", "Change to '{a}'", "A A")]
    [InlineData("{a} \\{a}\r\n{\"k\":{user.name}} {user?.name}\r\n", ToScriban, "A {a}\n{\"k\":U} U\n")]
    [InlineData("---\na: A\nsyntax: braces\n---\n{a} {user.name}", ToScriban, "A U")]
    [InlineData("---\nsyntax: braces\n---\n{a} {{ a | downcase }}", ToScriban, "A a")]
    [InlineData("{% if on %}{a}{% else %}no{% endif %}", "Set 'syntax: jinja', and rewrite the placeholders", "A")]
    [InlineData("{% if on %}{{ a }}{% endif %}", "Set 'syntax: jinja'", "A")]
    [InlineData(
        "{% unless on %}no{% else %}{a}{% endunless %}",
        "Set 'syntax: liquid', and rewrite the placeholders",
        "A"
    )]
    [InlineData("{{ a }} {user.name}", "Change to '{{ user.name }}'", "A U")]
    [InlineData("{{ a }} {user.name}", "Escape it", "A {user.name}")]
    [InlineData("{% if on %}{{ a }}{% endif %}", "Escape it", "{% if on %}A{% endif %}")]
    [InlineData("---\nsyntax: jinja\n---\n{{ a }} {a}", "Escape it", "A {a}")]
    [InlineData("---\nsyntax: handlebars\n---\n{{a}} {a}", "Change to '{{ a }}'", "A A")]
    [InlineData(Toml + "{a} {user.name}", "Escape it", "A {user.name}")]
    [InlineData("Hi {user.name}", "Escape it", "Hi {user.name}", Kernel)]
    [InlineData("{a} {user.name}\n", Keep, "A {user.name}\n")]
    [InlineData("\\{user.name}", Keep, "{user.name}")]
    [InlineData("---\nignore: [PG0102]\nb(int):\n---\n{0}", Keep, "{0}")]
    [InlineData("---\nignore:\n  - 'PG0102'\nb(int):\n---\n{0}", Keep, "{0}")]
    [InlineData("---\nignore: PG0102\nb(int):\n---\n{0}", Keep, "{0}")]
    [InlineData("---\nignore: []\n---\n{0}", Keep, "{0}")]
    public void A_fix_leaves_no_warning_and_sends_what_it_says(
        string text,
        string title,
        string sent,
        string name = "p.md"
    )
    {
        var fixes = new CheckedFile(text, name).Fixes;

        Assert.All(fixes.Values, mended => Assert.Equal("", mended.Problems));
        Assert.Equal(
            "[user]" + sent,
            fixes[title].Messages("""{"a":"A","b":1,"on":true,"first_name":"F","user":{"name":"U"}}""")
        );
    }

    [Theory]
    [InlineData("{null} {user.name}")]
    [InlineData("{% if x %} is never closed")]
    [InlineData("---\nsyntax: braces\n---\n{user.name} ${{ github.sha }}")]
    public void A_syntax_that_would_break_the_file_is_not_offered(string text) =>
        Assert.Equal([Keep], new CheckedFile(text).Fixes.Keys.Except(["Declare input 'user'"]));

    [Fact]
    public void In_drawn_files_every_warning_can_be_mended_fix_by_fix()
    {
        var headers = Seeded.Pick("", "", "---\na(str):\nignore: [PG0102]\n---\n", "---\nsyntax: jinja\n---\n", Toml);
        var pieces = Seeded.Pick(
            "{a}",
            "{ a }",
            "\\",
            "\\{b}",
            "{u.name}",
            "{a-bcd}",
            "{0}",
            " ",
            "\n",
            "\n",
            "Hi",
            "{% if c %}x{% endif %}",
            "\n```\n",
            "System:",
            "user:\n",
            "User: x",
            "\nsystem:\n"
        );
        var files = Gen.Select(
            Seeded.Pick("p.md", "p.md", "p.prompt", "p.prompty", Kernel),
            headers,
            pieces.Array[1, 7]
        );
        var stuck = new List<string>();
        var mended = 0;

        Seeded.Check(files, 600, drawn =>
        {
            var (name, header, body) = drawn;
            var text = (name == "p.md" ? header : "") + string.Concat(body);
            var file = new CheckedFile(text, name);
            for (
                var step = 0;
                step < 10 && Regex.IsMatch(file.Problems, "PG011[34]") && file.Fixes.Count > 0;
                step++, mended++
            )
                file = file.Fixes.Values.ElementAt(text.Length % file.Fixes.Count);
            if (Regex.IsMatch(file.Problems, "PG011[34]"))
                stuck.Add($"{name}: {JsonSerializer.Serialize(text)} is left with {file.Problems}");
        });

        Assert.True(stuck.Count == 0, string.Join('\n', stuck));
        Assert.InRange(mended, 300, int.MaxValue);
    }

    [Fact]
    public void A_partial_is_told_once_and_can_silence_its_own_text()
    {
        var build = new TestProject
        {
            ["p.md"] = "{{ name }} {{ include 'a' }} {{ include 'b' }}",
            ["q.md"] = "{{ include 'a' }}",
            ["_a.md"] = "{user.id} { name }",
            ["_b.md"] = "---\nignore: [PG0113]\n---\n{user.id}",
        }.Build();

        Assert.Equal(
            ["_a.md(1,1): PG0113", "_a.md(1,11): PG0113"],
            build.Problems.Select(one => one.Split(": '")[0]).Order(StringComparer.Ordinal)
        );
    }

    [Theory(Timeout = 20_000)]
    [InlineData("{a.b} ")]
    [InlineData("{if a} ")]
    [InlineData("{% if ")]
    [InlineData("{# ")]
    [InlineData("`{a-b")]
    [InlineData("User:\n")]
    [InlineData("```\n{a.b}\n")]
    [InlineData(" ")]
    public Task A_large_file_is_scanned_in_linear_time(string piece) =>
        Task.Run(() =>
        {
            var text = "{x.y}\n" + string.Concat(Enumerable.Repeat(piece, 400_000 / piece.Length));

            Assert.InRange(new CheckedFile(text).Problems.Split("PG0113").Length - 1, 1, 20);
        });

    [SharedFact]
    public void Fewer_than_one_in_ten_public_Markdown_prompts_gets_a_warning()
    {
        var prompts = Repository
            .ReadTree(Path.Combine(Corpus.Root, "markdown"))
            .Where(file => new PromptPath(file.Key) is { Role: FileRole.Prompt, Extension: ".md" })
            .ToDictionary();
        var warned = PromptFolder
            .Of(prompts)
            .Check(new CompileOptions())
            .Problems.Where(problem => problem.Rule == Rule.Lookalike || problem.Rule == Rule.RoleLookalike)
            .ToList();

        Assert.True(prompts.Count > 100);
        Assert.True(
            warned.DistinctBy(problem => problem.Place.Path).Count() * 10 < prompts.Count,
            string.Join('\n', warned)
        );
    }
}
