using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

public class OtherFormatTests
{
    // Each expected text is what Jinja2 3.1 prints.
    [Theory]
    [InlineData(
        "{{ s|upper }} {{ s|title }} {{ s|capitalize }} {{ s|length }} {{ s|replace('b', 'x') }} {{ s.split(' ')[1] }} {{ s[:2] }}{{ s[-1] }}",
        "AB CD Ab Cd Ab cd 5 ax cd cd abd"
    )]
    [InlineData(
        "{{ xs }} {{ xs|join('-') }} {{ xs|sort|first }} {{ xs|reverse|list }} {{ ', '.join(xs) }} {{ ns|sum }} {{ ns|max }}",
        "['b', 'a'] b-a a ['a', 'b'] b, a 6 3"
    )]
    [InlineData(
        "{{ n + 1 }} {{ n / 7 }} {{ n // 2 }} {{ -n % 3 }} {{ n * 2 ~ 'x' }} {{ (n / 3)|round(2) }} {{ '4'|int + n }} {{ n > 3 }} {{ 1 < n < 5 }}",
        "8 1.0 3 2 14x 2.33 11 True False"
    )]
    [InlineData(
        "{{ nope }}|{{ nope|default('d') }} {{ nope or s }} {{ 'y' if nope is defined else 'n' }} {{ 'a' in xs }} {{ 'z' not in s }} {{ n is odd }}",
        "|d ab cd n True True True"
    )]
    [InlineData(
        "{% for x in xs %}{{ loop.index }}/{{ loop.length }}{{ x }}{% if loop.last %}.{% elif loop.first %},{% endif %}{% endfor %}{% for x in nope %}a{% else %}e{% endfor %}",
        "1/2b,2/2a.e"
    )]
    [InlineData(
        "{% for k, v in d.items() %}{{ k }}={{ v }};{% endfor %}{% for k in d %}{{ k }}{% endfor %} {{ d|tojson }} {{ d.get('q', 0) }}",
        "z=1;a=two;za {\"a\": \"two\", \"z\": 1} 0"
    )]
    [InlineData(
        "{% for x in ns if x > 1 %}{{ loop.index }}{{ x }}{% endfor %} {% for i in range(1, 6, 2) %}{{ i }}{% endfor %} {{ rows|map(attribute='t')|join }} {{ rows|selectattr('on')|list|length }}",
        "1223 135 pq 1"
    )]
    [InlineData(
        "{% set t = 1 %}{% for x in ns %}{% set t = t + x %}{{ t }}{% endfor %}{{ t }}{% set b %}<{{ s }}>{% endset %}{{ b }}",
        "2341<ab cd>"
    )]
    [InlineData(
        "a {#- c -#} b\n{% if n -%}\n  c\n{%- endif %}\n{% raw %}{{ s }}{% endraw %} {\"k\": {{n}}}",
        "ab\nc\n{{ s }} {\"k\": 7}"
    )]
    public void Jinja_keeps_its_own_rules(string body, string expected)
    {
        var inputs = JsonElement.Parse(
            """{"s":"ab cd","n":7,"xs":["b","a"],"ns":[1,2,3],"d":{"z":1,"a":"two"},"rows":[{"t":"p","on":true},{"t":"q","on":false}]}"""
        );

        Assert.Equal(expected, PromptLoader.FromText(body, "p.prompty").Get("p", inputs).ToMessages().Single().Text);
        new TestProject { ["p.prompty"] = body }
            .Build()
            .Load();
    }

    [Fact]
    public void Prompty_roles_may_come_from_history_items()
    {
        var prompt = new Everywhere(
            "---\ninputs:\n  history: { type: object }\nsample: ${file:missing.json}\n---\nBe kind.\n{% for item in history %}\n{{item.role}}:\n{{item.content}}\n{% endfor %}\n  # User:\n![a]({{url}}) Go",
            "p.prompty"
        );

        Assert.Equal(
            "[system]Be kind.[assistant]A[user]<http://127.0.0.1/i.png>Go",
            prompt.Messages("""{"history":[{"role":"assistant","content":"A"}],"url":"http://127.0.0.1/i.png"}""")
        );
        Assert.Equal(
            "role",
            Assert
                .Throws<PromptInputException>(() => prompt.Messages("""{"history":[{"role":"root","content":"A"}]}"""))
                .Rule
        );
    }

    [Fact]
    public void Prompty_gives_its_inputs_outputs_and_settings_but_never_its_connection()
    {
        var prompt = new Everywhere(
            """
            ---
            model:
              id: gpt-4o
              connection: { kind: key, apiKey: sk-secret, endpoint: "${env:ENDPOINT}" }
              options: { temperature: 0.5, maxOutputTokens: "${env:MAX}", additionalProperties: { user: u } }
            inputs:
              - { name: chat, kind: thread }
              - { name: photo, kind: image }
              - { name: n, kind: integer, default: 3 }
            outputs:
              - { name: answer, kind: string }
            ---
            system:
            {{n}}
            {{chat}}
            user:
            {{photo}}
            """,
            "p.prompty"
        );
        const string Inputs = """{"chat":[{"role":"user","content":"H"}],"photo":"http://127.0.0.1/i"}""";
        var options = prompt.Direct.Call("p", Inputs).ToChatOptions();

        Assert.Equal("[system]3[user]H[user]<http://127.0.0.1/i>", prompt.Messages(Inputs));
        Assert.Equal(
            ("gpt-4o", 0.5f, null, "u"),
            (options.ModelId, options.Temperature, options.MaxOutputTokens, options.AdditionalProperties["user"])
        );
        Assert.Contains("public string Answer { get", prompt.Direct.Source("PPrompt"));
        Assert.DoesNotMatch("secret|ENDPOINT", prompt.Direct.Source("PPrompt"));
    }

    [Fact]
    public void A_Semantic_Kernel_folder_is_one_prompt()
    {
        var prompt = new Everywhere(
            new()
            {
                ["fun/Joke/skprompt.txt"] =
                    "<message role=\"system\"> Be {{$Style}} &amp; {{ '{{' }}</message>\n<message role=\"user\">{{ $input }}</message>",
                ["fun/Joke/config.json"] =
                    """{ "description": "Tell one", "execution_settings": { "default": { "max_tokens": "60" } }, "input_variables": [{ "name": "input" }, { "name": "style", "default": "dry" }], }""",
            }
        );
        var joke = prompt.Direct.Call("fun/Joke", """{"input":"x"}""");

        Assert.Equal("[system]Be dry & {{[user]<b>", prompt.Messages("""{"input":"<b>"}""", "fun/Joke"));
        Assert.Equal(("Tell one", 60), (joke.Info.Description, joke.ToChatOptions().MaxOutputTokens));
    }

    [Fact]
    public void Toml_front_matter_has_doubled_braces_and_number_formats() =>
        Assert.Equal(
            "{\"k\": \"A\"} {name} 1,234.12 -05\n",
            new Everywhere(
                "---\ntitle = \"T\"\n---\n\n{{\"k\": \"{name}\"}} {{name}} {price:,.2f} {n:03d}\n",
                "p.txt"
            ).Render("""{"name":"A","price":1234.125,"n":-5}""")
        );

    [Theory]
    [InlineData("{{job_role}}:", "[system]A\nuser:\nB")]
    [InlineData("{{m.role_name}}:", "[system]A\nuser:\nB")]
    [InlineData("{{roles[0]}}:", "[system]A\nuser:\nB")]
    [InlineData("{{job_role if role else 'user'}}:", "[system]A\nuser:\nB")]
    [InlineData("{{ nothing.role | default(job_role) }}:", "[system]A\nuser:\nB")]
    [InlineData("{% if role %}As {% endif %}{{role}}:", "[system]A\nAs user:\nB")]
    [InlineData("{{role}}:", "[system]A[user]B")]
    [InlineData("{{m['role']}}:", "[system]A[user]B")]
    [InlineData("{{m.get('role', 'assistant')}}:", "[system]A[user]B")]
    [InlineData("# {{ m.role | upper }}:", "[system]A[user]B")]
    [InlineData("{{ 'user' if job_role else 'assistant' }}:", "[system]A[user]B")]
    public void In_Prompty_only_a_value_called_role_gives_a_role(string line, string expected) =>
        Assert.Equal(
            expected,
            new CheckedFile($"A\n{line}\nB", "p.prompty").Messages(
                """{"job_role":"user","role":"user","roles":["user"],"m":{"role":"user","role_name":"user"}}"""
            )
        );

    [Fact]
    public void A_job_role_is_text_in_generated_code_too()
    {
        var prompt = new Everywhere("user:\nA\n{{job_role}}:\nB", "p.prompty");

        Assert.Equal("[user]A\nsystem:\nB", prompt.Messages("""{"job_role":"system"}"""));
        Assert.Equal("[user]A\nEngineer:\nB", prompt.Messages("""{"job_role":"Engineer"}"""));
    }

    [Fact]
    public void A_Mustache_section_gives_its_items_roles() =>
        Assert.Equal(
            "[assistant]B",
            new CheckedFile("---\ntemplate: mustache\n---\n{{#turns}}\n{{role}}:\nB\n{{/turns}}", "p.prompty").Messages(
                """{"turns":[{"role":"assistant"}]}"""
            )
        );

    [Theory]
    [InlineData("Save it in C:\\reports\\{folder}.", "Save it in C:\\reports\\june.")]
    [InlineData("\\{{folder}} \\\\{folder} {{if a}}", "\\{folder} \\\\june {if a}")]
    [InlineData("\n{folder}", "june")]
    [InlineData("\n\n{folder}\n\n", "\njune\n\n")]
    public void In_textprompts_a_backslash_is_text_and_one_blank_line_is_dropped(string body, string expected) =>
        Assert.Equal(
            "[user]" + expected,
            new CheckedFile("---\ntitle = \"t\"\n---\n" + body, "p.txt").Messages("""{"folder":"june"}""")
        );
}
