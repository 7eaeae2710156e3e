using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

public class DotpromptTests
{
    private const string Header =
        "---\ninput:\n  schema:\n    title: string\n    tags?: string[]\n    on?: boolean\n    user?: { name: string }\n    rows?(array): { n: integer, 'xs?(array)': string }\n    map?: { (*): integer }\n---\n";
    private const string Inputs =
        """{"title":"<T>","tags":["a","b"],"on":true,"user":{"name":"U"},"rows":[{"n":0,"xs":["x"]},{"n":2}],"map":{"k":1}}""";

    [Theory]
    [InlineData(
        "{{title}} {{{title}}} {{&title}} {{tags}} {{user}} {{tags.length}} {{tags.[1]}} {{lookup tags 0}}",
        "<T> <T> <T> a,b {\"name\":\"U\"} 2 b a"
    )]
    [InlineData(
        "{{#each rows}}{{@index}}{{n}}{{../title}}{{#each xs}}{{this}}{{@../index}}{{../n}}{{@root.user.name}}{{/each}}{{#unless @last}},{{/unless}}{{/each}}",
        "00<T>x00U,12<T>"
    )]
    [InlineData(
        "{{#each tags as |tag i|}}{{i}}{{tag}}{{#if @first}}!{{/if}}{{/each}} {{#each map}}{{@key}}={{.}}{{/each}}",
        "0a!1b k=1"
    )]
    [InlineData("{{#each rows}}{{#if n}}A{{else if xs}}B{{else}}C{{/if}}{{/each}}", "BA")]
    [InlineData(
        "{{#with user as |u|}}{{name}}{{u.name}}{{/with}}{{#tags}}<{{.}}>{{/tags}}{{#on}}{{title}}{{/on}}{{^on}}no{{/on}}{{#user}}{{name}}{{/user}}",
        "UU<a><b><T>U"
    )]
    [InlineData(
        "a\n  {{! note }}\n  {{#if on}}\nb\n  {{/if}}\nc {{~title~}} \n d {{!-- }} --}}\\{{title}}",
        "a\nb\nc<T>d {{title}}"
    )]
    [InlineData(
        "{{#ifEquals title \"<T>\"}}y{{else}}n{{/ifEquals}}{{#unlessEquals tags.length \"2\"}}strict{{/unlessEquals}} {{json user indent=1}}",
        "ystrict {\n \"name\": \"U\"\n}"
    )]
    public void Handlebars_keeps_its_own_rules(string body, string expected) =>
        Assert.Equal(expected, new Everywhere(Header + body, "p.prompt").Render(Inputs));

    [Fact]
    public void Partials_take_a_context_arguments_and_indentation() =>
        Assert.Equal(
            "  U: a\nb\n  end\n[inner]default",
            new Everywhere(
                new()
                {
                    ["p.prompt"] =
                        Header
                        + "{{! list }}\n  {{> row user text=title}}\n{{#> frame}}inner{{/frame}}{{#> absent}}default{{/absent}}",
                    ["_row.prompt"] = "{{name}}: {{text}}\nend\n",
                    ["_frame.prompt"] = "[{{> @partial-block}}]",
                }
            ).Render("""{"title":"a\nb","user":{"name":"U"}}""")
        );

    [Fact]
    public void Context_history_and_defaults_are_optional_arguments()
    {
        var project = new TestProject
        {
            ["p.short.prompt"] =
                "#!/usr/bin/env runprompt\n---\ninput:\n  schema:\n    n: integer\n  default: { n: 5 }\n---\n{{role \"system\"}}{{n}}{{@auth.name}}{{history}}{{role \"user\"}}Go",
        };

        Assert.Equal("system:\n5\n\nuser:\nGo\n", project.Text("prompts.PShort()"));
        Assert.Equal(
            "system:\n1A\n\nassistant:\nH\n\nuser:\nGo\n",
            project.Text(
                "prompts.PShort(1, context: new { auth = new { name = \"A\" } }, history: [new(ChatRole.Assistant, \"H\")])"
            )
        );
    }

    [Fact]
    public void A_named_schema_is_a_CSharp_type() =>
        Assert.Equal(
            "cats, short",
            new TestProject
            {
                ["p.prompt"] =
                    "---\ninput:\n  schema: Request\n  default: { length: short }\n---\n{{topic}}, {{length}}",
                Code = "public record Request(string Topic, string? Length = null);",
            }.Text("prompts.P(new Request(\"cats\"))")
        );

    [Theory]
    [InlineData("""{"s":true,"x":"outer"}""", "outer")]
    [InlineData("""{"s":[{"x":1},{"x":2}]}""", "12")]
    [InlineData("""{"s":{"x":"own"}}""", "own")]
    [InlineData("""{"s":[]}""", "")]
    public void An_undeclared_section_follows_its_value(string inputs, string expected) =>
        Assert.Equal(expected, new Everywhere("{{#s}}{{x}}{{/s}}", "p.prompt").Render(inputs));

    [Fact]
    public void Output_schema_is_an_ordinary_name_in_a_file_without_one() =>
        Assert.Equal("S", new Everywhere("{{output_schema}}", "p.prompt").Render("""{"output_schema":"S"}"""));

    [Fact]
    public void History_without_a_marker_goes_before_the_last_user_message() =>
        Assert.Equal(
            "[assistant]H[user]Hi",
            Everywhere.Show(
                PromptLoader
                    .FromText("Hi", "p.prompt")
                    .Get("p", JsonElement.Parse("""{"@history":[{"role":"model","text":"H"}]}"""))
                    .ToMessages()
            )
        );

    [Fact]
    public void With_Jinja_tags_it_is_LiteLLMs_variant() =>
        Assert.Equal(
            "[system]Be brief.[user]Hi A!",
            new Everywhere(
                "---\nmodel: gpt-4\ntemperature: 0.2\n---\nSystem: Be brief.\n\nUser: Hi {{ name }}{% if loud %}!{% endif %}\n",
                "p.prompt"
            ).Messages("""{"name":"A","loud":true}""")
        );

    [Fact]
    public void Jinja_tags_that_may_be_prose_get_a_warning_that_the_syntax_settles()
    {
        var file = new CheckedFile("---\nmodel: m\n---\nExplain {% if true %}yes{% endif %}.", "p.prompt");
        var fixes = file.Fixes;

        Assert.Equal("PG0116 {% if true %}", file.Problems);
        Assert.All(fixes.Values, mended => Assert.Equal("", mended.Problems));
        Assert.Equal("[user]Explain yes.", fixes["Set 'syntax: jinja'"].Messages());
        Assert.Equal("[user]Explain {% if true %}yes{% endif %}.", fixes["Set 'syntax: handlebars'"].Messages());
    }

    [Theory]
    [InlineData("{{a}}: {% if x %}yes{% endif %}", "PG0116 {% if x %} | PG0110 x")]
    [InlineData("{{a}}: `{% if a %}yes{% endif %}`", "PG0116 {% if a %}")]
    [InlineData("{% if a %}{{a}}{% endif %}", "")]
    [InlineData("System: {{a}}{% if true %}!{% endif %}", "")]
    [InlineData("{{role \"user\"}}{{a}}: {% if x %}", "PG0113 {% if x %}")]
    public void The_rest_of_the_file_may_show_whose_it_is(string body, string problems) =>
        Assert.Equal(
            problems,
            new CheckedFile("---\ninput:\n  schema: { a: string }\n---\n" + body, "p.prompt").Problems
        );

    [Fact]
    public void A_LiteLLM_role_may_follow_a_control_tag_but_not_text() =>
        Assert.Equal(
            "[system]S[user]U\nThe User: x",
            new CheckedFile(
                "System: S\n{% if true %}User: U{% endif %}\n{% if true %}The {% endif %}User: x",
                "p.prompt"
            ).Messages()
        );
}
