using System.Diagnostics;
using System.Text.Json;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Loading;
using Xunit.Abstractions;

namespace PromptGen.Tests.Hardening;

/// <summary>Mutates our own inputs. Whatever comes of it must end in a diagnostic, or in code that compiles and a template that renders.</summary>
public class FuzzTests(ITestOutputHelper log)
{
    private static readonly (string Name, string Text)[] Seeds =
    [
        (
            "p.md",
            "<!-- c -->\n---\ndescription: D\nname: N\nage?(int): A\ntone(a|b c): T\nxs(str[]): X\ninput:\n  default: { age: 3 }\n  rules:\n    name: { trim: true, max_length: 9, deny: 'x+' }\nconfig: &c { temperature: 0.5, stop: [a] }\nenvironments: { dev: *c }\ntools: [f, { name: g, parameters: { a: string } }]\n---\nsystem:\n{name} {age} \\{x} {tone}\nuser:\n{xs}\n```json output\n{\"a\": [1, 2.5, null], \"b\": {\"c\": \"d\"}}\n```\n"
        ),
        (
            "p.md",
            "---\ninput:\n  schema:\n    u: { n: string, 'k?(enum)': [x, y], 'm': { (*): number } }\n    d?: date\n    v?: any\noutput:\n  schema: { type: object, properties: { r: { $ref: '#/$defs/a' } }, $defs: { a: { type: object, properties: { s: { type: [string, 'null'], pattern: a } } } } }\n---\n{{ for e in u.m limit: 2 }}{{ e.key | upcase }}{{ for.last ? 1 : 'a' }}{{ else }}-{{ end }}\n{{ case u.k }}{{ when 'x', 'y' }}{{ v?.a[0] ?? d.year + 1 }}{{ end }}{{ output_schema }}\n"
        ),
        (
            "p.md",
            "{{ func f(a) }}{{ ret a * 2 }}{{ end }}{{ x = [1, 2] | array.each @f }}{{ capture c }}{{ include 'q' w: name }}{{ end }}\n{{- if !flag && n >= 1.5 ~}} {{ c | truncate 3 }} {{ else if docs.size }}{{ for d in docs }}{{ d.t }}{{ end }}{{ end }}{%{ {{ }%}{{ $\"a{x}\" }}{{ include 'q#Two' }}{{ { a: 1 }.a }}"
        ),
        (
            "p.md",
            "---\no(object): { t: decimal, 'c?': { n: string } }\nd(date): D\nv?(any):\ns: S\nconfig: { culture: de-DE }\n---\n{o.c?.n,-8} {o.t:C2} {o.t,9:#,##0.0 'kg'} \\{o.t} {d:MMM d, yyyy} {d.Year} {v?.x:N1} {s.Length:X}"
        ),
        (
            "p.md",
            "---\ninput: { tool_calls: true }\nq: Q\nn(int): N\nxs(str[]): X\n---\nuser:\n{{ q }}\n{{ for x in xs }}\ncall[name=f, id=a]:\n{\"q\": \"\\\"{{ x }}\\u00e9\", \"n\": [{{ n }}, -1.5e3, {{ xs | json }}], \"o\": {\"k\": null} }\ncall[name=g, id=b]:\nresult[id=a]:\n{{ x }}\n\\result[id=a]:\nresult[id=b]:\n{{ end }}\n"
        ),
        (
            "p.txt",
            "---\ntitle = \"T\"\nv = [1, { a.b = 2.5 }]\n[variables.name]\ndescription = 'D'\n[[t]]\nd = 2030-01-31\n---\n{{\"k\": \"{name}\"}} {price:.2f} {n:03d}\n"
        ),
        (
            "p.txt",
            "---\n[flags.tier]\ntype = \"enum\"\nvalues = [\"a\", \"b\"]\n[flags.on]\ndescription = 'D'\n---\n{if on}\n  {switch tier}\n  {case a}\n{{{name}}}{if !off} x{else}y{end}\n  {else}\n  {end}\n{end}\n{switch m}{case x}1{case y}{end}"
        ),
        (
            "p.md",
            "{if on}\nuser:\n{\"k\": {name}} \\{end}\n{else}\n{switch m}{case x}1{else}{if !off}2{end}{end}\n{end}\n"
        ),
        (
            "p.prompt",
            "#!/bin/x\n---\nmodel: a/b\ninput:\n  schema:\n    xs?(array): { t: string }\n    o?: any\n---\n{{!-- c --}}{{role \"system\"}}{{#each xs as |x i|}}\n  {{> q w=x.t}}\n{{@index}}{{../o.[a b]}}{{else}}n{{/each}}{{history}}{{#if o}}{{{json this indent=2}}}{{else unless y}}{{~@a.b~}}{{/if}}{{#s}}{{.}}{{z}}{{/s}}{{^s}}\\{{e}}{{/s}}{{#with o}}{{lookup . \"k\"}}{{/with}}{{#ifEquals o 1}}{{media url=u}}{{/ifEquals}}{{#> no}}d{{/no}}"
        ),
        (
            "p.prompty",
            "---\nmodel: { api: chat, parameters: { max_tokens: 5 } }\ninputs:\n  - { name: h, kind: thread }\n  - { name: n, kind: integer, default: 2 }\noutputs: { a: { type: string } }\n---\n# System:\n{# c #}{% set v = n // 2 ~ 'x' %}{{ v | title | replace('a', 'b') }}{% for k, w in d.items() if w is not none -%}\n{{ loop.index }}{{ k[1:] }}{% else %}e{% endfor %}{% raw %}{{{% endraw %}\n{% for m in ms %}\n{{m.role}}:\n{{ m['content'] or 'x' if n in [1, 2] else {'a': -n} }}{% endfor %}\nuser:\n{{h}}![i]({{u}})"
        ),
        (
            "p.liquid",
            "{% assign v = n | plus: 1.5 | default: 'x', allow_false: true %}{%- for d in docs reversed limit: 2 -%}\n{{ forloop.index }}{{ d.t[0] | truncate: 3 }}{% break %}{% else %}e{% endfor %}{% if a == empty or b contains 'c' and n >= 2 %}{% render 'q', w: name %}{% elsif docs.size %}{% include 'q' with docs.first as w %}{% endif %}{% case v %}{% when 1, a %}{% capture c %}{{ (1..n) | join: \"-\" }}{% endcapture %}{% else %}{{ docs | where: 't' | json }}{% endcase %}{% raw %}{{{% endraw %}{% comment %}{% if %}{% endcomment %}{% # c %}{{ c | date: '%F' }}"
        ),
        (
            "p/skprompt.txt",
            "<message role=\"system\">{{$a}} {{ \"{{\" }} &lt;<![CDATA[<x>]]></message>\n<message role='user'><text>{{ $A }}</text><image>{{$u}}</image></message>"
        ),
        ("p.txt", "{{$a}} {{ $b }} {{ '{{' }}\n<message role=\"{{$r}}\">{{$a}}</message>"),
        (
            "p.yaml",
            "name: N\ntemplate_format: handlebars\ntemplate: |\n  {{set \"k\" (add n 1)}}<message role=\"system\">{{#if (or f (equals k 2))}}{{json o}}{{/if}} &amp;</message>\n  {{#each h}}\n  <message role=\"{{role}}\"><text>{{concat content k}}</text></message>{{#message role=role}}{{{{raw}}}}{{{{/raw}}}}{{/message}}\n  {{/each}}{{messages g}}\ninput_variables:\n  - { name: n, default: 2, json_schema: '{\"type\": \"integer\"}' }\noutput_variable: { json_schema: { type: object, properties: { a: { type: string } } } }\nexecution_settings: { default: { top_p: !!float 1 } }"
        ),
        (
            "p.yaml",
            "template_format: liquid\ntemplate: 'system:\n\n  It''s {{ a | upcase }}\n\n  {% for m in h %}{{ m.role }}: {{ m.content }}{% endfor %}'"
        ),
        (
            "p.yml",
            "template_format: jinja2\ntemplate: \"Hi \\u00e9\\\n  {% for m in h %}{{ message(m) }}{% endfor %}\n\n  <message role='user'>{% if a %}{{ snake_case(a) }}{% endif %}</message>\\n\""
        ),
        (
            "p.yaml",
            "template_format: handlebars\ntemplate: >-\n  {{#each (range 1 n)}}{{this}}\n  {{/each}} &lt; {{get 'n'}}"
        ),
    ];

    private static readonly (string Name, string Text)[] ImportSeeds =
    [
        (
            "p.hprompt",
            "---\nmodel: a/b\nstop: [x]\napi_key: k\nextra: { a: [1, { b: no }] }\nmeta: { var_map: { '%v%': V }, api: chat }\ntools: [{ type: function, function: { name: f, parameters: { type: object } } }]\n---\n$system$\n{a} %v%\n$user$ {array name=\"a\\\"}\"}\n- { type: text, text: '%w%' }\n- { type: image_url, image_url: { url: 'file://a' } }\n$assistant$ {type='tool_calls'}\n- { id: c, function: { name: f, arguments: '{\"a\": 1}' } }\n$tool$ {tool_call_id='c'}\nok\n"
        ),
        (
            "p.prompt.md",
            "# T\nx\n## System Message\n{a} {{ {b.c[0]:>3} ```{d}```\n## Conversation\n**User (N):**\nuser:\n\n**Assistant:**\n\\{a}\n## Conversation\n| Role | Name | Content |\n|---|---|---|\n| User | N | Hi |\n## Other\ny"
        ),
        (
            "p.md",
            "---\nprovider: openai\nmodel: m\nx: 1\n---\n<system>\n{a}\n</system>x<user>{{b}}</user>\n<assistant>So <tool name=\"f\" id=\"c\">{\"a\": []}</tool><tool name=\"g\" id=\"d\"></tool></assistant>\n<tool name=\"f\" id=\"c\">ok</tool>"
        ),
    ];

    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly string[] Scraps =
    [
        "{{",
        "}}",
        "{%",
        "%}",
        "{",
        "}",
        "[",
        "]",
        "(",
        ")",
        "\"",
        "'",
        "\\",
        "\n",
        "\n---\n",
        ": ",
        " ",
        "|",
        ".",
        "..",
        "@",
        "#",
        "/",
        "-",
        "~",
        "?",
        "*",
        "&",
        "=",
        ",",
        "\t",
        "é",
        "😀",
        "\ud800",
        "\u2028",
        "null",
        "1e999",
        "99999999999999999999",
        "-1",
        "0",
        " end ",
        " else ",
        "this",
        "size",
        "<",
        "$",
    ];

    [Fact]
    public void Mutated_files_never_crash_or_hang_the_compiler()
    {
        // CI makes a fixed number of files. Set PROMPTGEN_FUZZ_MINUTES for a long run.
        var minutes = double.TryParse(Environment.GetEnvironmentVariable("PROMPTGEN_FUZZ_MINUTES"), out var asked)
            ? asked
            : 0;
        var (random, clock, count) = (new Random((int)Seeded.Seed), Stopwatch.StartNew(), 0);
        var failures = new Dictionary<string, string>();
        void Fail(string kind, string text)
        {
            failures.TryAdd(kind[..Math.Min(kind.Length, 90)], $"{kind}\n  {JsonSerializer.Serialize(text, Readable)}");
        }

        for (; count < 6000 || clock.Elapsed.TotalMinutes < minutes; count += 1500)
        {
            var batch = Enumerable
                .Range(0, 1500)
                .Select(_ => Seeds[random.Next(Seeds.Length)])
                .Select(seed => (seed.Name, Text: Mutate(seed.Text, random)))
                .ToList();
            foreach (var (name, text) in batch)
            {
                var load = Task.Factory.StartNew(() => Load(name, text), TaskCreationOptions.LongRunning);
                if (!((IAsyncResult)load).AsyncWaitHandle.WaitOne(TimeSpan.FromMinutes(2)))
                    Fail("hang", text);
                else if (FaultOf(load) is { } fault)
                    Fail(fault, text);
            }

            var files = batch
                .Take(100)
                .SelectMany(
                    (file, index) =>
                        Files(file.Name, file.Text).Select(one => KeyValuePair.Create($"f{index}/{one.Key}", one.Value))
                );
            foreach (
                var diagnostic in new TestProject(files)
                    .Build()
                    .Compilation.GetDiagnostics()
                    .Where(one => one.Severity >= Microsoft.CodeAnalysis.DiagnosticSeverity.Warning)
            )
                Fail(
                    $"{diagnostic.Id} {diagnostic.GetMessage(null)}",
                    diagnostic
                        .Location.SourceTree?.GetText()
                        .Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start)
                        .ToString()
                );
        }

        log.WriteLine($"{count} files in {clock.Elapsed}");
        Assert.True(failures.Count == 0, string.Join('\n', failures.Values));
    }

    [Fact]
    public void The_seeds_themselves_are_valid() =>
        Assert.All(Seeds, seed => PromptLoader.FromTexts(Files(seed.Name, seed.Text)).Validate());

    [Fact]
    public void Mutated_files_are_imported_as_valid_files_or_refused()
    {
        var random = new Random((int)Seeded.Seed);
        var results = Enumerable
            .Range(0, 900)
            .Select(index => ImportSeeds[index % ImportSeeds.Length])
            .Select(seed => Imported.From(Mutate(seed.Text, random), seed.Name))
            .ToList();
        var written = results.FindAll(result => result.Text is not null);

        Assert.All(ImportSeeds, seed => Assert.NotNull(Imported.From(seed.Text, seed.Name).Text));
        Assert.All(results, result => Assert.DoesNotContain(Rule.Internal.Id, result.Notes));
        Assert.All(written, result => PromptLoader.FromText(result.Text).Validate());
        Assert.InRange(written.Count, results.Count / 3, results.Count - 1);
    }

    private static string FaultOf(Task<string> load) => load.Result;

    private static Dictionary<string, string> Files(string name, string text) =>
        new() { [name] = text, ["_q.md"] = "# One\n{{ w }}\n# Two\nt\n" };

    private static string Load(string name, string text)
    {
        try
        {
            var loader = PromptLoader.FromTexts(Files(name, text));
            var prompt = loader.Get(
                "p",
                loader.GetInfo("p").Inputs.ToDictionary(input => input.Name, input => Value(input.Type))
            );
            _ = (
                prompt.ToMessages(),
                prompt.ToChatOptions(Microsoft.Extensions.AI.AIFunctionFactory.Create(() => 1, "f"))
            );
            return null;
        }
        catch (PromptLoadException fault)
        {
            return fault.Problems.FirstOrDefault(problem => problem.Rule == Rule.Internal)?.Message;
        }
        catch (PromptException fault)
        {
            // Values may not fit a mutated template. That our own Scriban text does not parse is never their fault.
            return
                fault.Message.Contains("Scriban cannot parse")
                || fault.InnerException is NullReferenceException or InvalidCastException or IndexOutOfRangeException
                ? fault.Message
                : null;
        }
        catch (Exception fault)
        {
            return fault.ToString();
        }
    }

    private static object Value(string type) =>
        type switch
        {
            "int" or "number" => 2,
            "bool" => true,
            "string" => "text",
            "string[]" => new[] { "a" },
            "object[]" => new[] { new { t = "a" } },
            "object" => new { n = "a", m = new { a = 1 } },
            _ => type.Contains('|') ? type.Split('|')[0] : null,
        };

    private static string Mutate(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
        {
            var at = random.Next(text.Length);
            var piece = text.Substring(at, Math.Min(random.Next(1, 14), text.Length - at));
            var other = Seeds[random.Next(Seeds.Length)].Text;
            text = random.Next(20) switch
            {
                0 => text[..at],
                1 => text.Insert(at, string.Concat(Enumerable.Repeat(piece, random.Next(2, 400)))),
                < 6 => text.Remove(at, piece.Length),
                < 9 => text.Remove(at, 1),
                < 12 => text.Insert(random.Next(text.Length), piece),
                < 14 => text.Insert(at, other.Substring(random.Next(other.Length - 30), random.Next(30))),
                _ => text.Insert(at, Scraps[random.Next(Scraps.Length)]),
            };
        }

        return text;
    }
}
