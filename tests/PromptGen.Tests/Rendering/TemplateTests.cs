using System.Text.Json;

namespace PromptGen.Tests.Rendering;

public class TemplateTests
{
    [Theory]
    [InlineData(
        """Reply as {"a":{"b":{} } } about {topic}""",
        """{"topic":"x"}""",
        """Reply as {"a":{"b":{} } } about x"""
    )]
    [InlineData(
        """Reply as {"a":{"b":{}}} about {topic}""",
        """{"topic":"x"}""",
        """Reply as {"a":{"b":{}}} about x"""
    )]
    [InlineData("{a} {b}", """{"a":"{b}","b":"{{ a }}"}""", "{b} {{ a }}")]
    [InlineData("\\{name} {name} { name } {1} {%{x}", """{"name":"N","x":"X"}""", "{name} N { name } {1} {%X")]
    [InlineData(
        "{end} {case} {this} {class} {render} {info} {string}",
        """{"end":"1","case":"2","this":"3","class":"4","render":"5","info":"6","string":"7"}""",
        "1 2 3 4 5 6 7"
    )]
    [InlineData("{名前}は{größe}", """{"名前":"猫","größe":"XL"}""", "猫はXL")]
    [InlineData("  {a}\n\n", """{"a":" \"a\" <b> & it's\r\n"}""", "   \"a\" <b> & it's\r\n\n\n")]
    [InlineData("---\nsyntax: plain\n---\n{a} {{ b }} {%{ {", "{}", "{a} {{ b }} {%{ {")]
    [InlineData("", "{}", "")]
    public void Text_is_kept_and_values_are_inserted_unchanged(string template, string inputs, string expected) =>
        Assert.Equal(expected, new Everywhere(template).Render(inputs));

    [Theory]
    [InlineData("n(int):", """{"n": {{ n }}}""", """{"n":3}""", """{"n": 3}""")]
    [InlineData("code:", "    {{ code }}\n", """{"code":"a\nb"}""", "    a\nb\n")]
    [InlineData(
        "a?:\nb(int):\nc(str[]):\nd?(bool):",
        "{{ if a }}A{{ end }}{{ if b }}B{{ end }}{{ if c }}C{{ end }}{{ if !d }}D{{ end }}",
        """{"a":"","b":0,"c":[]}""",
        "D"
    )]
    [InlineData(
        "a(bool):",
        "x\n  {{ if a }}  \ny\n{{ else }}\nz\n{{ end }}\n{{ # note }}\nw",
        """{"a":true}""",
        "x\ny\nw"
    )]
    [InlineData("a(bool):", "x {{ if a }}\ny{{ end }}\nz\n{{- if a }}\nq{{ end }}", """{"a":true}""", "x \ny\nz\nq")]
    [InlineData(
        "xs(str[]):",
        "{{ for x in xs }}{{ for.index + 1 }}{{ if for.first }}<{{ end }}{{ x }}{{ if !for.last }},{{ end }}{{ else }}none{{ end }}",
        """{"xs":["a","b"]}""",
        "1<a,2b"
    )]
    [InlineData("xs?(str[]):", "{{ for x in xs }}{{ x }}{{ else }}none{{ end }}", "{}", "none")]
    [InlineData(
        "t(very formal|casual):",
        "{{ case t }}\n{{ when \"casual\" }}\nhi\n{{ else }}\n{{ t }}\n{{ end }}\n",
        """{"t":"very formal"}""",
        "very formal\n"
    )]
    [InlineData(
        "b(bool):\nn?(int):\nf(float):\nm(decimal):\nl(long):",
        "{{ b }}|{{ n }}|{{ f }}|{{ m }}|{{ l }}",
        """{"b":true,"f":1234.5,"m":1.50,"l":9007199254740993}""",
        "true||1234.5|1.50|9007199254740993"
    )]
    [InlineData(
        "input:\n  schema:\n    u: { name: string, 'age?': integer, tags: 'string[]' }",
        "{{ u }} {{ u.tags }}",
        """{"u":{"name":"Zoë \"😀\"","tags":["<a>"]}}""",
        """{"name":"Zoë \"😀\"","tags":["<a>"]} ["<a>"]"""
    )]
    [InlineData(
        "s:\nxs(int[]):",
        "{{ s | upcase }} {{ s | string.downcase }} {{ s | strip | size }} {{ xs | join '+' }} {{ xs.size }} {{ s | truncate 4 '…' }} {{ s | json }}",
        """{"s":" Ii jk","xs":[1,2]}""",
        " II JK  ii jk 5 1+2 2  Ii… \" Ii jk\""
    )]
    [InlineData("s?:\nn?(int):", "{{ s | default 'none' }} {{ n ?? 7 }} {{ s == null ? 'a' : 'b' }}", "{}", "none 7 a")]
    [InlineData(
        "tone?(formal|casual):\nn(int):\nxs(str[]):\ninput:\n  default: { tone: casual, n: 3, xs: [a] }",
        "{{ tone }} {{ n }} {{ xs }}",
        "{}",
        """casual 3 ["a"]"""
    )]
    [InlineData(
        "n(int?):\nparams:\n  topic: T\ninputs:\n  count: { type: int, default: 3 }",
        "{{ n }}{{ topic }} {{ count }}",
        """{"topic":"t"}""",
        "t 3"
    )]
    [InlineData(
        "input:\n  schema:\n    properties: { tree: { $ref: '#/$defs/node' }, day: { type: string, format: date, default: 2030-01-31 } }\n    required: [tree]\n    $defs: { node: { type: object, required: [name], properties: { name: { type: string }, next: { $ref: '#/$defs/node' } } } }",
        "{{ tree.next.name }}{{ tree.next.next.name }} {{ tree }} {{ day }}",
        """{"tree":{"name":"a","next":{"name":"b"}}}""",
        """b {"name":"a","next":{"name":"b"}} 2030-01-31"""
    )]
    [InlineData(
        "a?:\nb:",
        "{{ a == '' }} {{ b == null }} {{ a != b }} {{ a | string.capitalize }}|{{ a | string.append 'x' }}",
        """{"b":""}""",
        "false false true |x"
    )]
    [InlineData(
        "s:",
        "{%{ {{ s }} }%}{{ s | string.replace 'a' 'b' | string.capitalize }} {{ 7 / 2 }} {{ -3 }} {{ [1, 'x'] }} {{ { a: s } }}",
        """{"s":"ai"}""",
        """ {{ s }} Bi 3.5 -3 [1,"x"] {"a":"ai"}"""
    )]
    [InlineData(
        "input:\n  schema:\n    m: { (*): integer }",
        "{{ for e in m }}{{ e.key }}={{ e.value }} {{ end }}{{ m.a }} {{ m['b c'] }} {{ m.size }}",
        """{"m":{"a":1,"b c":2}}""",
        "a=1 b c=2 1 2 2"
    )]
    [InlineData(
        "data(any):",
        "{{ data.a.b }} {{ data.nope ?? 'none' }} {{ if data.x.y }}X{{ end }}{{ for i in data.list }}{{ i }}{{ end }}",
        """{"data":{"a":{"b":1.5},"list":[1,null,"z"]}}""",
        "1.5 none 1z"
    )]
    public void Scriban_templates_follow_our_rules_for_truth_lines_and_printing(
        string header,
        string body,
        string inputs,
        string expected
    ) => AssertInOtherCultures(new Everywhere($"---\n{header}\n---\n{body}"), inputs, expected);

    [Theory]
    [InlineData(
        "d(date):\nt(datetime):",
        "{{ d }} {{ t }} {{ d.year }} {{ d | date.add_days 1 }} {{ d | date.to_string '%d %b %Y' }}",
        """{"d":"2030-01-31","t":"2030-01-31T09:30:00+02:00"}""",
        "2030-01-31 2030-01-31T09:30:00+02:00 2030 2030-02-01 31 Jan 2030"
    )]
    [InlineData(
        "string:\ndate:",
        "{{ string | string.upcase }} {{ date }} {{ date.size }} {{ '2030-01-02' | date.parse '%Y-%m-%d' | date.to_string '%Y' }}",
        """{"string":"a","date":"bc"}""",
        "A bc 2 2030"
    )]
    [InlineData(
        "xs(int[]):",
        "{{ total = 0 }}{{ for x in xs }}{{ if x == 2; continue; end }}{{ total += x }}{{ end }}{{ total }} {{ xs | array.reverse }} {{ for i in (1..3) reversed }}{{ i }}{{ end }}",
        """{"xs":[1,2,3]}""",
        "4 [3,2,1] 321"
    )]
    [InlineData(
        "xs(str[]):",
        "{{ func long(x) }}{{ ret x.size > 1 }}{{ end }}{{ xs | array.filter @long | array.each @string.upcase | join ' ' }} {{ xs | array.each @string.capitalize }}",
        """{"xs":["a","bc"]}""",
        """BC ["A","Bc"]"""
    )]
    [InlineData(
        "name:",
        "{{ name = name | strip }}{{ capture c }}<{{ name }}>{{ end }}{{ c }}{{ func twice(x) }}{{ ret x + x }}{{ end }}{{ twice c }} {{ $\"{name}!\" }}",
        """{"name":" a "}""",
        "<a><a><a> a!"
    )]
    public void What_has_no_direct_form_follows_the_same_rules(
        string header,
        string body,
        string inputs,
        string expected
    ) => AssertInOtherCultures(new Everywhere($"---\n{header}\n---\n{body}") { NeedsScriban = true }, inputs, expected);

    [Fact]
    public void Types_are_inferred_from_use()
    {
        var prompt = new Everywhere(
            "{{ if urgent }}!{{ end }}{{ if note }}{{ note }}{{ end }}{{ user.name }}{{ for d in docs }}{{ d.title }}{{ end }}{{ if count > 2 }}+{{ end }}"
        );
        const string Inputs = """{"urgent":true,"user":{"name":"A"},"docs":[{"title":"T"}],"count":3}""";

        Assert.Equal("!AT+", prompt.Render(Inputs));
        Assert.Equal(
            ["urgent bool", "user object", "docs object[]", "count int", "note string?"],
            prompt
                .Direct.Call("p", Inputs)
                .Info.Inputs.Select(input => $"{input.Name} {input.Type}{(input.IsRequired ? "" : "?")}")
        );
    }

    [Fact]
    public void Long_loops_and_large_values_are_whole()
    {
        var big = new string('x', 2 * 1024 * 1024);
        var inputs = JsonSerializer.Serialize(new { items = Enumerable.Repeat("i", 1500), big });

        Assert.Equal(
            new string('i', 1500) + big + " END",
            new Everywhere("{{ for i in items }}{{ i }}{{ end }}{{ big }} END").Render(inputs)
        );
    }

    [Fact]
    public void A_printed_member_that_any_lacks_names_prompt_line_and_member()
    {
        var project = new TestProject { ["p.md"] = "---\ndata(any):\n---\nHello\n{{ data.user.nmae }}" };

        var fault = Assert.Throws<PromptInputException>(() =>
            project.Text("prompts.P(new { user = new { name = \"A\" } })")
        );

        Assert.Equal("Prompt 'p': at p.md, line 5, 'data.user' has no member 'nmae' (it has name).", fault.Message);
    }

    [Theory]
    [InlineData("new { first_name = \"A\" }")]
    [InlineData("new { FirstName = \"A\" }")]
    [InlineData("new Dictionary<string, object> { [\"first_name\"] = \"A\" }")]
    [InlineData("System.Text.Json.JsonDocument.Parse(\"{\\\"first_name\\\":\\\"A\\\"}\").RootElement")]
    public void Any_takes_objects_dictionaries_and_json(string value) =>
        Assert.Equal(
            "A",
            new TestProject { ["p.md"] = "---\ndata(any):\n---\n{{ data.first_name }}" }.Text($"prompts.P({value})")
        );

    [Fact]
    public void Null_for_a_required_input_is_refused() =>
        Assert.Equal(
            "name",
            Assert
                .Throws<ArgumentNullException>(() => new TestProject { ["p.md"] = "{name}" }.Text("prompts.P(null!)"))
                .ParamName
        );

    [Fact]
    public void A_prompt_without_inputs_is_a_constant()
    {
        var build = new TestProject
        {
            ["p.md"] = "A {{ include 'q' n: 'x' }}",
            ["_q.md"] = "{{ if n == 'x' }}{{ n }}{{ end }}",
        }.Build();

        Assert.Equal("A x", build.Call("p").Render());
        Assert.Same(build.Call("p").Render(), build.Call("p").Render());
    }

    [Fact]
    public void The_generated_file_says_why_Scriban_renders_it() =>
        Assert.Contains(
            "// Scriban renders this prompt, because it uses the function 'string.handleize' (p.md, line 2).",
            new TestProject { ["p.md"] = "Hi\n{{ name | string.handleize }}" }
                .Build()
                .Source("PPrompt")
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("scriban")]
    public void Threads_never_see_each_others_values(string renderer)
    {
        var build = new TestProject { ["p.md"] = "{{ for x in xs }}{{ x }}{{ id }}{{ end }}" }
            .With("renderer", renderer)
            .Build();
        var library = build.Library();

        Parallel.For(0, 3000, id =>
            Assert.Equal($"a{id}b{id}", build.Call("p", $$"""{"xs":["a","b"],"id":"{{id}}"}""", library).Render())
        );
    }

    private static void AssertInOtherCultures(Everywhere prompt, string inputs, string expected) =>
        Assert.All(["de-DE", "tr-TR"], culture =>
            Assert.Equal(expected, Everywhere.InCulture(culture, () => prompt.Render(inputs)))
        );
}
