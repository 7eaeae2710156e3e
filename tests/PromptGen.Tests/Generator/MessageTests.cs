using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Tests.Generator;

/// <summary>Every kind of message, with its place and the text that it points at.</summary>
public class MessageTests
{
    private static readonly string[][] Cases =
    [
        ["p.md", "---\ndescription: Note: be brief\nrole: R\n---\n{role}"],
        ["p.md", "---\nconfig:\n\ttemperature: 1\n---\nx"],
        ["p.md", "---\nrole: a\nrole: b\n---\n{role}"],
        ["p.md", "---\nrole: R\nYou are a {role}."],
        ["p.md", "---\nrole:R\nname: N\n---\n{name}"],
        ["p.md", "---\nsample: {{ x }}\n---\nx"],
        ["p.md", "{name}: { name } {item.Sku} {price:C} {first-name} {0} \\{a.b} {% if x %}"],
        ["p.md", "{{ name }} {user.name}"],
        ["p.md", "---\nsyntax: braces\n---\n{user} {{ user.name }}"],
        ["p.md", "System:\nBe kind."],
        ["p.md", "Be kind.\nuser:\nHi"],
        ["p.md", "Be kind.\n\\user:\nHi"],
        ["p.md", "user:\nHi\ncall[name=f, id=a]:"],
        ["p.md", "---\ninput: { tool_calls: true }\n---\ncall[name=f, id=a]:\n{\"a\": 1,}\nresult[id=b]:\nok"],
        ["p.md", "---\ninput: { tool_calls: true }\n---\nHi\ncall[name=f, id=a]:\nresult[id={id}]:"],
        ["p.prompt.md", "# T\n## System Message\nBe kind."],
        ["p.prompt", "System: Be kind.\nUser: Hi"],
        ["p.prompt", "In Jinja, write {% if true %}yes{% endif %}."],
        ["p.prompty", "user[name={{name}}]:\nHi"],
        ["p.md", "---\nsyntax: velocity\n---\nx"],
        ["p.md", "---\nignore: [PG0101]\n---\nx"],
        ["p.md", "---\nq: Q\ninput:\n  rules:\n    q: { max_lenght: 3, deny: '(' }\n---\n{q}"],
        ["p.md", "---\ninput:\n  shema: { a: string }\n---\nx"],
        ["p.md", "---\nconfig: { temprature: 1 }\nmodle: m\n---\nx"],
        ["p.md", "---\ntemperature: warm\nconfig: { max_tokens: 1.5 }\n---\nx"],
        ["p.md", "x", "_defaults.yaml", "modell: m"],
        ["p.md", "a\n{{ if x }}\nb {{ y }}\n"],
        ["p.md", "<p style={{color: 'red'}}>"],
        ["p.md", "---\njob: J\n---\n{{ job }} uses ${{ secrets.TOKEN }}"],
        ["p.md", "a {{ name"],
        ["p.md", "{{#if a}}x{{/if}}"],
        ["p.md", "caf\uFFFD"],
        ["p.md", "H\0i\0"],
        ["a-b.md", "x", "a_b.md", "y"],
        ["chat.md", "x", "chat/system.md", "y"],
        ["p.md", "{first_name} {firstName}"],
        ["p.md", "{{ import x }}"],
        ["p.md", "{{ object.eval x }}"],
        ["p.md", "{if a}x{elif b}y{end}"],
        ["p.md", "{if a} x\n{end}"],
        ["p.md", "{if a}{{ name }}{end}"],
        ["p.md", "---\nflags:\n  t: { type: enum, values: [a, b] }\n---\n{switch t}{case a}A{end}{if t}T{end}"],
        ["q/[type]/user.md", "x"],
        ["q/[type]/a/user.md", "x", "q/[type]/b/system.md", "y"],
        ["q/[type]/a/user.md", "---\nn(int):\n---\n{n}", "q/[type]/b/user.md", "{n}"],
        ["p.md", "---\nrole: R\npersonality: P\n---\nYou are a {rol}, and {personality}."],
        ["p.md", "---\nrole: R\n---\n{rol}"],
        ["p.md", "---\nrole: R\ntone: T\nage(int): A\nauthor: Me\n---\n{role} {other}"],
        ["p.md", "---\ninput:\n  schema:\n    user: { name: string }\n---\n{{ user.nmae }} {{ user.name.first }}"],
        ["p.md", "---\ntone(formal|casual):\n---\n{{ if tone == \"casul\" }}x{{ end }}"],
        [
            "p.md",
            "---\nn(int):\nitems: I\n---\n{{ for x in n }}{{ x.y }}{{ end }}{{ if n == \"1\" }}{{ items | join }}{{ items | truncate }}{{ end }}",
        ],
        ["p.md", "---\nn(int):\ninput:\n  default: { n: many }\n---\n{n}"],
        ["p.md", "---\nn(itn):\nc(Shop.Custmer):\n---\n{n} {c}"],
        ["p.md", "{{ include \"shared/tnoe\" }}", "shared/_tone.md", "x"],
        ["p.md", "{{ include \"q#Stile\" }}", "_q.md", "# Style\nx"],
        [
            "p.md",
            "{{ include \"q\" style: \"loud\" n: \"1\" colour: 1 }}",
            "_q.md",
            "---\nstyle(formal|casual):\nn(int):\n---\n{style}{n}",
        ],
        ["p.md", "---\na: A\n---\n{{ a }}{{ include \"q\" }}", "_q.md", "{style}"],
        ["p.md", "{{ include \"a\" }}", "_a.md", "{{ include \"b\" }}", "_b.md", "{{ include \"a\" }}"],
        ["p.md", "{{ name | upcas }} {{ name | capitalize }}"],
        ["p.md", "---\nname: N\nother: O\n---\n{{ other }} {name}"],
        ["p.prompt", "---\ninput:\n  schema:\n    user: { name: string }\n---\n{{usr}} {{user.age}}"],
        ["p.prompt", "{{shout name}}"],
        ["p.prompt", "{{#if a}}x{{/each}}"],
        ["p.prompt", "model: gpt-4o\nmessages:\n  - role: user\n    content: Hi"],
        ["p.prompty", "{% macro m() %}{% endmacro %}"],
        ["p.prompty", "---\ninputs: { a: x }\n---\n{{ a | uper }}"],
        ["p/skprompt.txt", "{{time.now}}"],
        ["p/skprompt.txt", "Lost\n<message role=\"user\">Hi</message>"],
        [
            "p.md",
            "---\noutput:\n  schema: { urgency: integer, status(enum): [a, b] }\n---\n```json output\n{ \"urgency\": \"high\",\n  \"staus\": \"a\" }\n```",
        ],
        [
            "p.md",
            "```json output\n{ \"a\": 1 }\n```\n```json output\n{ \"a\": \"one\" }\n```\n```json output\n{ \"a\": ... }\n```",
        ],
    ];

    [Fact]
    public Task Each_fault_gets_its_message_and_no_error_in_generated_code()
    {
        var report = Cases.Select(files =>
        {
            var project = new TestProject(files.Chunk(2).Select(file => KeyValuePair.Create(file[0], file[1])))
            {
                Code = "namespace Shop { public record Customer; }",
            };
            var build = project.Build();
            Assert.Empty(build.CSharpProblems);
            Assert.True(build.Problems.Count > 0, files[1]);
            return string.Concat(
                build
                    .Driver.GetRunResult()
                    .Diagnostics.Select(diagnostic =>
                        $"{Build.Describe(diagnostic)}\n    at: {project[diagnostic.Location.GetLineSpan().Path["/app/prompts/".Length..]].Substring(diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length).Replace('\0', '␀').Replace('\t', '⇥')}\n"
                    )
            );
        });

        return Verify(string.Join('\n', report));
    }

    [Fact]
    public void Every_rule_is_documented_and_tracked() => Assert.All(Rule.All, rule =>
        {
            Assert.Contains($"\n## {rule.Id}", File.ReadAllText(Repository.At("docs/diagnostics.md")));
            Assert.Contains(
                $"{rule.Id} | PromptGen | {(rule.IsError ? "Error" : "Warning")} | {rule.Title}",
                string.Concat(
                    Directory
                        .GetFiles(Repository.At("src/PromptGen.Generator"), "AnalyzerReleases.*")
                        .Select(File.ReadAllText)
                )
            );
        });

    [Theory]
    [InlineData("---\nrole: R\ntone: T\n---\n{rol} {tone}")]
    [InlineData("---\nrole: Note: this\ntone: T\n---\n{role} {tone}")]
    [InlineData("---\nrole: R\ntone: T\n---\n{{ role }} {{ if tone }}")]
    [InlineData("{{ role }} {{ if tone }} {{ tone | }}")]
    [InlineData("---\nrole: R\ntone: T\n{role} {tone}")]
    public void A_broken_file_gives_one_error_and_leaves_its_callers_and_neighbours_working(string broken)
    {
        var build = new TestProject
        {
            ["p.md"] = broken,
            ["q.md"] = "fine",
            Code = "class C { string M() => new App.Prompts.PromptLibrary().P(role: \"a\", tone: \"b\"); }",
        }.Build();

        Assert.Single(build.Problems);
        Assert.Empty(build.CSharpProblems);
        Assert.Equal("fine", build.Call("q").Render());
    }

    [Fact]
    public void Ignore_silences_a_warning_in_its_file() =>
        Assert.Empty(
            new TestProject { ["p.md"] = "---\nignore: [PG0102]\nspare(int):\n---\nx" }
                .Build()
                .Problems
        );
}
