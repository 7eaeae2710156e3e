using Microsoft.CodeAnalysis.CSharp;

namespace PromptGen.Tests.Rendering;

/// <summary>Each form of direct C# must give Scriban's text for values at the edges, and fail where Scriban fails.</summary>
public class DirectFormTests
{
    private const int CasesInAPrompt = 25;

    private const string Schema = """
        ignore: [PG0102]
        input:
          schema:
            k: integer
            s: string
            o?: string
            n: integer
            m?: integer
            l: long
            f: number
            g?: float
            d: decimal
            b: boolean
            a?: any
            e?(enum): [red, dark blue]
            day?: date
            at: datetime
            xs?(array): string
            ns(array): integer
            r?: { name: string, 'age?': integer }
            rows(array): { name: string, 'age?': integer }
        """;

    private static readonly string[] Inputs =
    [
        """ "s":"", "n":0, "l":0, "f":0, "d":0, "b":false, "at":"2030-01-31T23:30:00-05:00", "ns":[], "rows":[] """,
        """ "s":" a,b \u001c", "o":"", "n":7, "m":2, "l":2, "f":2, "g":2, "d":1.50, "b":true, "a":"7", "e":"red", "day":"2030-02-01", "at":"2030-01-31T23:30:00-05:00", "xs":[], "ns":[3,1,2], "r":{"name":"x"}, "rows":[{"name":"b","age":3},{"name":" a "}] """,
        """ "s":"ßİ😀,é", "o":",", "n":-7, "m":0, "l":-2, "f":-2.5, "g":0.1, "d":-3, "b":true, "a":{"name":"z","age":0}, "e":"dark blue", "day":"2024-12-31", "at":"2024-12-31T00:00:00Z", "xs":[" q ","","A"], "ns":[0], "r":{"name":"","age":4}, "rows":[{"name":"x","age":0}] """,
        """ "s":"ǆe\u0301\u00ad", "o":"ǆe", "n":2147483647, "m":2147483647, "l":9223372036854775807, "f":1e300, "g":-0.0, "d":79228162514264337593543950335, "b":false, "a":[1,"x",null], "at":"2030-01-31T09:30:15Z", "xs":["a","a"], "ns":[2147483647,2147483647,-1], "rows":[] """,
        """ "s":"\u00adab", "o":"a", "n":-2147483648, "m":-1, "l":-9223372036854775808, "f":9007199254740992, "g":1e-7, "d":2.0, "b":true, "a":7, "at":"2030-01-31T09:30:15Z", "xs":["b"], "ns":[1,1], "rows":[] """,
        """ "s":"ab", "o":"b", "n":1, "m":3, "l":9007199254740993, "f":0.5, "g":2.5, "d":0.5, "b":false, "a":false, "at":"2030-01-31T09:30:15Z", "ns":[5,4,3,2], "rows":[{"name":"a","age":1},{"name":"c","age":9},{"name":"b","age":5}] """,
    ];

    private static readonly string[] Numbers = ["n", "m", "l", "f", "g", "d", "2", "(n * 2)", "(l * l)"];

    [Fact]
    public void Scribans_operators_agree() =>
        AssertAgreement("scriban", Operations("+", "-", "*", "/", "//", "%", "==", "<="));

    [Fact]
    public void Jinjas_operators_agree() => AssertAgreement("jinja", Operations("+", "-", "*", "%", ">"));

    [Fact]
    public void Scribans_statements_and_functions_agree() =>
        AssertAgreement(
            "scriban",
            Lines(
                """
                {{ -n }} {{ -f }} {{ -d }} {{ -(n + 1) }} {{ n + 1 - n }} {{ (n - 1) % 3 }} {{ (n + 0) | format 'X' }} {{ (n * 2) | format 'X' }}
                {{ t# = 0; for x in ns; t# = t# + x; end; t# }} {{ if t# > 3 }}big{{ end }}
                {{ t# = 'a'; if b; t# = s; else if m; t# = e; end; t# }}|{{ t# | size }}
                {{ t# = n; if b; t# = f; end; t# | json }}
                {{ t# = xs; if b; t# = ['z']; end; for x in t#; x; end }}
                {{ t# = s; u# = t#; if b; t# = 'new'; end; u# + t# }}
                {{ t# = 1; t# = t# + n; t# = t# * t#; t# }}
                {{ for row in rows; if row.age; t# = row; end; end; t#?.name }}
                {{ for x in ns; if x == 1; continue; end; if x == 2; break; end; x; for.index; end }}
                {{ for x in ns; for y in ns; if y == x; break; end; y; end; for.last; end }}
                {{ t# = 0; while t# < ns.size; t# += 1; if t# == 2; continue; end; while.index; end }}
                {{ capture t# }} {{ s }}{{ m }}{{ b }}{{ for x in xs }}<{{ x }}>{{ end }}{{ end }}{{ t# | strip }}{{ t#.size }}
                {{ for i in 1..ns.size; i; for.last; end }}|{{ for i in ns.size..<2; i; for.length; else; 'none'; end }}
                {{ s ?? (1 // 0 | json) }}
                {{ o ?? (1 // 0 | json) }}
                {{ s | default (1 // 0 | json) }}
                {{ (n // m > 1) == null }}
                {{ b ? n : f }} {{ b ? xs : s }} {{ m ?? f }} {{ a ?? s }} {{ a | default 1 }} {{ m | default 'no' }}
                {{ a == 7 }} {{ a != s }} {{ a == null }} {{ if a }}{{ a }}{{ end }} {{ a?.name }}
                {{ a.name }}
                {{ ns[1] }}
                {{ ns[-1] * 2 }} {{ rows[0].name == 'b' }}
                {{ day?.year }} {{ day.day_of_year }} {{ day.hour }} {{ at.day }} {{ at.hour }} {{ at.second }} {{ day < at }} {{ at == at }}
                {{ {x: n, y: [s, r]} | json }} {{ r | object.keys }} {{ s | truncate (n + 1) }}
                {{ o | string.capitalize | json }} {{ s | string.capitalize }} {{ o | string.lstrip | json }} {{ s | string.rstrip }} {{ o | string.rstrip | json }}
                {{ o | string.append o | json }} {{ n | string.prepend o }} {{ o | string.empty }} {{ s | string.whitespace }}
                {{ s | string.contains o }} {{ o | string.contains s }} {{ o | string.contains o }}
                {{ s | string.starts_with o }} {{ o | string.starts_with s }} {{ o | string.starts_with o }}
                {{ s | string.ends_with o }} {{ o | string.ends_with s }} {{ s | string.ends_with 'b' }} {{ s | string.ends_with 'é' }}
                {{ s | string.replace o '-' }}
                {{ o | string.replace 'a' o | json }} {{ 'aba' | string.replace 'a' o }}
                {{ s | string.split o }} {{ o | string.split ',' | json }} {{ 'a b' | string.split o }}
                {{ m | string.pluralize s o | json }} {{ n | string.pluralize 'one' 'many' }}
                {{ xs | array.first | json }} {{ (rows | array.last).name }} {{ xs | array.reverse | json }}
                {{ xs | array.limit m | json }} {{ ns | array.limit n }}
                {{ xs | array.offset m | json }} {{ ns | array.offset n }}
                """
            )
        );

    [Fact]
    public void Jinjas_statements_and_filters_agree() =>
        AssertAgreement(
            "jinja",
            Lines(
                """
                {% for x in xs %}{{ loop.index }}. {{ x|trim }} {{ loop.index % 2 }} {{ loop.revindex * 2 - 1 }} {{ loop.cycle('a', 'b') }}{% endfor %}
                {{ s|trim }}|{{ o|upper }}|{{ s|lower }}|{{ s|capitalize }}|{{ e|capitalize }}|{{ s|replace(o, '-') }}|{{ s|length }}|{{ b|upper }}
                {{ o + o }} {{ (o + o) is none }} {{ s + o }} {{ o ~ n ~ b ~ f ~ d ~ m }} {{ n / 2 }} {{ n // 2 }} {{ -n }} {{ -g }}
                {{ o|default('x') }} {{ o|default('x', true) }} {{ m|default(f) }} {{ a|default(s) }} {{ m|default(3) + 1 }}
                {{ xs|join(', ') }} {{ xs|join }} {{ xs|join(o) }} {{ ns|join('+') }} {{ rows|join(',', 'name') }}
                {{ o or s }} {{ m and n // m }} {{ (s|trim) or 'none' }} {{ a or xs }} {{ (n + 1) and f }} {{ none or 1 }}
                {% for row in rows|sort(attribute='name') %}{{ row.name|trim }}{% if row.age and row.age > 2 %}{{ row.age - 1 }}{% endif %}{% endfor %}
                {% for x in ns if x > 1 %}{{ loop.index }}/{{ loop.length }}={{ x }}{% else %}none{% endfor %}
                {% for key, value in r.items() %}{{ key }}={{ value }}{% endfor %}
                {% for x in ns %}{{ x in ns }}{{ ns[loop.index0] }}{% set t# = x + 1 %}{{ t# }}{% endfor %}
                {% set t# = 'a' %}{% if b %}{% set t# = n %}{% endif %}{{ t# }}{% set u# %} {{ t# }} {% endset %}{{ u#|trim }}
                {{ d * 2 }} {{ d|round(1) }} {{ (d + 1)|string }} {{ ns|sum }} {{ '%05.1f'|format(f) }} {{ s|truncate(3, true, '', 0) }}
                {{ a|sort }}
                """
            )
        );

    [Fact]
    public void Liquids_statements_and_filters_agree() =>
        AssertAgreement(
            "liquid",
            Lines(
                """
                {{ s | strip }}|{{ o | upcase }}|{{ s | downcase }}|{{ s | capitalize }}|{{ o | append: e }}|{{ s | replace: o, '-' }}|{{ o | default: s }}
                {{ xs | join }} {{ xs | join: o }} {{ ns | join: '+' }} {{ m | default: 1 }} {{ b | default: 1 }} {{ s.size }} {{ xs.first }}
                {% assign t# = 0 %}{% for x in ns %}{% assign t# = t# | plus: x %}{% endfor %}{{ t# }}{% if t# > 3 %}big{% endif %}
                {{ n | divided_by: m }}
                {{ d | times: d }}
                {% capture t# %}{{ f }}{{ xs }}{% endcapture %}{{ t# | upcase }}
                {% for x in ns reversed limit: 2 %}{% if x == 1 %}{% break %}{% endif %}{{ forloop.index }}{{ x }}{% endfor %}
                {% for i in (1..ns.size) %}{{ ns[i] | default: '-' }}{% endfor %}{{ at | date: '%F' }} {{ at.year }}
                {% assign t# = rows | where: 'age' %}{% for row in t# %}{{ row.name }}{% if row.age == 3 %}!{% endif %}{% endfor %}
                """
            )
        );

    [Fact]
    public void A_fault_names_the_prompt_and_its_line()
    {
        var build = new TestProject { ["p.md"] = "---\nn(int):\n---\nA\n{{ 1 // n }}" }.Build();

        var fault = Assert.Throws<PromptException>(() => build.Call("p", """{"n":0}""").Render());

        Assert.True(Build.RendersDirectly(build.ClassOf("p")));
        Assert.Equal("p", fault.PromptId);
        Assert.StartsWith("Prompt 'p' failed at p.md, line 5: ", fault.Message);
    }

    [Fact]
    public void A_sequence_of_type_any_is_read_once()
    {
        var project = new TestProject
        {
            ["p.md"] = "---\nxs(any):\n---\n{{ if xs }}{{ for x in xs }}{{ x }}/{{ xs | size }} {{ end }}{{ end }}",
        };

        Assert.Equal(
            "1/2 2/2 ",
            project.Run("var next = 0; return prompts.P(Enumerable.Range(0, 2).Select(_ => ++next)).Render();")
        );
    }

    private static string[] Lines(string text) => text.Split('\n');

    private static IEnumerable<string> Operations(params string[] symbols) =>
        from symbol in symbols
        from left in Numbers
        from right in Numbers
        select $"{{{{ {left} {symbol} {right} }}}}";

    private static void AssertAgreement(string syntax, IEnumerable<string> cases)
    {
        // The input k chooses one case, so that a fault hides no other. Each case has variables of its own.
        var choice = syntax == "scriban" ? "{{ if k == # }}@{{ end }}" : "{% if k == # %}@{% endif %}";
        var prompts = cases.Chunk(CasesInAPrompt).ToList();
        string FileOf(string[] bodies) =>
            $"---\nsyntax: {syntax}\n{Schema}\n---\n"
            + string.Concat(bodies.Select((body, k) => choice.Replace("@", body).Replace("#", $"{k}")));

        var files = prompts.Index().ToDictionary(prompt => $"p{prompt.Index}.md", prompt => FileOf(prompt.Item));
        var direct = new TestProject(files) { Language = LanguageVersion.CSharp7_3 }.Build();
        var scriban = new TestProject(files).With("renderer", "scriban").Build();
        direct.Load();
        Assert.All(prompts.Index(), prompt =>
            Assert.DoesNotMatch("// Scriban renders.*", direct.Source($"P{prompt.Index}Prompt"))
        );

        var differences =
            from prompt in prompts.Index()
            from body in prompt.Item.Index()
            from values in Inputs
            let inputs = $"{{\"k\":{body.Index},{values}}}"
            let one = Outcome(direct.Call($"p{prompt.Index}", inputs))
            let other = Outcome(scriban.Call($"p{prompt.Index}", inputs))
            where one != other
            select $"{body.Item} with inputs {Array.IndexOf(Inputs, values)}\n  C#: {one}\n  Scriban: {other}";
        var report = string.Join('\n', differences.Take(40));
        Assert.True(report.Length == 0, report);
    }

    private static string Outcome(Prompt prompt)
    {
        try
        {
            return prompt.Render();
        }
        catch (PromptException fault)
        {
            return fault is PromptInputException ? fault.Message : "a fault";
        }
    }
}
