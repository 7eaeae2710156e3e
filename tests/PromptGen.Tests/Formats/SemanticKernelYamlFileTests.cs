using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PromptGen.Tests.Formats;

public class SemanticKernelYamlFileTests
{
    private const string Variables = "input_variables: [{ name: topic }]\n";

    [Fact]
    public void The_keys_give_typed_inputs_a_typed_reply_and_settings()
    {
        var project = new TestProject
        {
            ["story.yaml"] = """
                name: GenerateStory
                description: Tells a story.
                template_format: handlebars
                template: |
                  {{#each heroes}}{{name}} {{/each}}in {{length}} lines, v{{version}}{{#if mood}}, {{mood}}{{/if}}.
                input_variables:
                  - name: heroes
                    json_schema: '{"type": "array", "items": {"type": "object", "properties": {"name": {"type": "string"}}}}'
                  - { name: length, default: 3, json_schema: { type: integer } }
                  - { name: version, default: 1.0 }
                  - { name: mood, is_required: false }
                output_variable:
                  json_schema: { type: object, properties: { title: { type: string } }, additionalProperties: !!bool false }
                execution_settings:
                  other: { model_id: no }
                  default: { model_id: m, max_tokens: !!int 9 }
                """,
        };

        Assert.Equal(
            "Ann in 3 lines, v1.0.|Tells a story.|m|9",
            project.Run(
                """
                Prompt<StoryOutput> p = prompts.Story([new(name: "Ann")]);
                return $"{p.Render()}|{p.Info.Description}|{p.ToChatOptions().ModelId}|{p.ToChatOptions().MaxOutputTokens}";
                """
            )
        );
    }

    [Theory]
    [InlineData("|\n  a\n\n    {{time.now}} b\n")]
    [InlineData("&t !!str >-  # time.now\n  a\n  b\n\n  {{ time.now }}\n")]
    [InlineData("\"a\\n\\u00e9\\U0001F44D \\\n  \\ {{\\ttime.now}}\"")]
    [InlineData("'it''s\n\n  {{time.now}}'")]
    [InlineData("a\n  b {{time.now}}")]
    public void A_problem_points_into_the_file_however_the_template_is_written(string scalar)
    {
        Assert.Equal("PG0006 time.now", new CheckedFile($"template: {scalar}", "p.yaml").Problems);
        Assert.Equal(
            "PG0006 time.now",
            new CheckedFile($"\uFEFFtemplate: {scalar}".Replace("\n", "\r\n"), "p.yaml").Problems
        );
    }

    [Fact]
    public void Every_letter_of_a_drawn_scalar_is_found_where_it_is_written()
    {
        string[] scraps =
        [
            " ",
            "  ",
            "\n",
            "\n\n",
            "\t",
            "\"",
            "'",
            "\\",
            "é",
            "👍",
            "\u0001",
            "\r",
            ": ",
            " #",
            "\u2028",
        ];
        var random = new Random((int)Seeded.Seed);
        for (var i = 0; i < 2000; i++)
        {
            var value = string.Concat(
                "GHIJKMOQRSTVWXYZ".Select(letter => scraps[random.Next(i % 2 == 0 ? 8 : scraps.Length)] + letter)
            );
            var file = new SourceFile("p.yaml", "p.yaml", Written(value, (ScalarStyle)random.Next(1, 6)));

            var text = ScalarExcerpt.Of((DataScalar)YamlReader.Read(file.Whole)["template"]);

            Assert.All(text.Text.Index().Where(one => char.IsAsciiLetter(one.Item)), one =>
                Assert.True(
                    new Span(text, one.Index, 1).InHost.Text == one.Item.ToString(),
                    $"{one.Item} in {file.Text}"
                )
            );
        }
    }

    [Fact]
    public void An_escaped_carriage_return_is_sent() =>
        Assert.Equal("a\r\nb", new Everywhere("template: \"a\\r\\nb\"", "p.yaml").Render());

    [Theory]
    [InlineData("handlebars", "{{Time-Now}}", "PG0006 Time-Now")]
    [InlineData("handlebars", "{{Text.Shorten a}}", "PG0006 Text.Shorten")]
    [InlineData("handlebars", "{{#with (Search-Find a)}}x{{/with}}", "PG0006 Search-Find")]
    [InlineData("handlebars", "{{concta 1 2}}", "PG0108 concta")]
    [InlineData("handlebars", "{{#each (range 3)}}x{{/each}}", "PG0104 range")]
    [InlineData("handlebars", "{{#a}}x{{/a}}", "PG0006 a")]
    [InlineData("handlebars", "{{> part}}", "PG0006 {{> part}}")]
    [InlineData("handlebars", "{{#if a}}<message role='user'>{{/if}}x</message>", "PG0006 <message role='user'>")]
    [InlineData("handlebars", "<message role='x{{a}}'>x</message>", "PG0006 x{{a}}")]
    [InlineData("handlebars", "<message role='user'>See {{#if a}}<image>{{a}}</image>{{/if}}</message>", "PG0006 See")]
    [InlineData("handlebars", "<b>{{messages a}}</b>", "PG0006 {{messages a}}")]
    [InlineData("handlebars", "Hi {{#if true}}<message role='user'>x</message>{{/if}}", "PG0111 Hi")]
    [InlineData("jinja2", "{{ time_now() }}", "PG0006 time_now")]
    [InlineData("jinja2", "{% set a %}<message role='user'>x</message>{% endset %}{{ a }}", "PG0006 <message")]
    [InlineData("liquid", "Hi\n  user: x", "PG0006 Hi")]
    [InlineData("liquid", "{% if a %}system: x{% endif %}\n  Hi\n  user: x", "PG0006 Hi")]
    [InlineData("liquid", "Ask the user: why?", "PG0116 user:")]
    [InlineData("jinja2", "{{ message(1) | upper }}", "PG0002 message")]
    [InlineData("f-string", "{a}", "PG0006 f-string")]
    public void What_cannot_be_followed_is_named(string format, string template, string problems) =>
        Assert.Equal(problems, new CheckedFile(File(format, template), "p.yaml").Problems);

    [Fact]
    public void A_doubtful_type_is_asked_for_in_the_file_s_own_terms() =>
        Assert.EndsWith(
            "Declare 'topic' with a 'json_schema'.",
            Assert.Single(
                new TestProject { ["p.yaml"] = Variables + File("handlebars", "{{#if topic}}{{topic}}{{/if}}") }
                    .Build()
                    .Problems
            )
        );

    [Fact]
    public void A_misspelt_key_gets_a_warning() =>
        Assert.Equal(
            "PG0008 is_requried | PG0008 execution_setting",
            new CheckedFile(
                "template: '{{$a}}'\ninput_variables: [{ name: a, is_requried: false }]\nexecution_setting: {}\nauthor: A",
                "p.yaml"
            ).Problems
        );

    [Theory]
    [InlineData("handlebars", "{{customer.firstName}}")]
    [InlineData("liquid", "{{customer.first_name}}")]
    public void An_object_s_members_are_found_as_Semantic_Kernel_spells_them(string format, string template) =>
        Assert.Equal(
            "Ann",
            PromptLoader
                .FromText(File(format, template), "p.yaml")
                .Get("p", new { customer = new { FirstName = "Ann" } })
                .Render()
        );

    [Fact]
    public void A_key_that_only_a_kernel_could_heed_gets_a_warning() =>
        Assert.Equal(
            "PG0010 function_choice_behavior | PG0116 allow_dangerously_set_content",
            new CheckedFile(
                """
                template: "{{$history}}"
                input_variables: [{ name: history, allow_dangerously_set_content: true }]
                execution_settings: { default: { function_choice_behavior: { type: auto } } }
                """,
                "p.yaml"
            ).Problems
        );

    [Theory]
    [InlineData(
        "handlebars",
        "{{camel_case 'a_bC'}} {{snakeCase 'HTTPServer-v2X'}} {{double_open}}{{doubleClose}}",
        "[user]ABc http_server_v2_x {{}}"
    )]
    [InlineData(
        "handlebars",
        "{{greater_than 2 '10'}} {{lessThanOrEqual 2 2}} {{greater_than_or_equal 1 2}}",
        "[user]False True False"
    )]
    [InlineData(
        "handlebars",
        "{{messages turns}}{{#each turns}}{{message_to_prompt}}{{/each}}",
        "[assistant]Hi[assistant]Hi"
    )]
    [InlineData(
        "jinja2",
        "{{ array(1, camel_case('a_b')) }} {{ double_open() }} {{ get(turns[0], 'x', 'y') }}",
        "[user][1, 'AB'] {{ y"
    )]
    [InlineData("jinja2", "{{ messages([]) }}A{{ messages(turns) }}B", "[system]A[assistant]Hi[user]B")]
    public void The_helpers_of_Python_work(string format, string template, string expected) =>
        Assert.Equal(
            expected,
            new CheckedFile(File(format, template), "p.yaml").Messages(
                """{"turns":[{"role":"assistant","content":"Hi"}]}"""
            )
        );

    [Fact]
    public void A_value_that_is_no_role_or_no_number_is_refused()
    {
        Prompt Fill(string template) =>
            PromptLoader.FromText(File("handlebars", template), "p.yaml").Get("p", new { a = "user'>x" });

        Assert.Throws<PromptInputException>(() => Fill("<message role='{{a}}'>x</message>").ToMessages());
        Assert.Contains(
            "line 3: a value that is not a number",
            Assert.ThrowsAny<PromptException>(() => Fill("{{add a 1}}").Render()).Message
        );
    }

    [Fact]
    public void A_config_file_can_choose_the_template_format() =>
        Assert.Equal(
            "[system]Be brief.[user]a[user]b",
            new Everywhere(
                new()
                {
                    ["p/skprompt.txt"] =
                        "<message role='system'>Be brief.</message>{{#each Asks}}<message role='user'>{{this}}</message>{{/each}}",
                    ["p/config.json"] =
                        """{ "template_format": "handlebars", "input_variables": [{ "name": "asks" }] }""",
                }
            ).Messages("""{"asks":["a","b"]}""")
        );

    [Fact]
    public void A_fix_only_respells_a_word()
    {
        var misspelt = new CheckedFile(Variables + "template: >\n  {{$topic}}\n  {{$topik}}", "p.yaml");
        var needsMore = new CheckedFile(Variables + "template: 'system: Tell of {topic}'", "p.yaml");

        Assert.Equal("[user]x x", Assert.Single(misspelt.Fixes).Value.Messages("""{"topic":"x"}"""));
        Assert.Contains("PG0113", needsMore.Problems);
        Assert.Empty(needsMore.Fixes);
    }

    [Theory]
    [InlineData(
        "template: >\r\n  topic {{$topic}}\r\n  {{ $TOPIC }}\r\n",
        "template: >\r\n  topic {{$theme}}\r\n  {{ $theme }}\r\n"
    )]
    [InlineData(
        "template_format: handlebars\ntemplate: \"\\u00e9 {{get \\\"topic\\\"}} {{@root.topic}}\"",
        "template_format: handlebars\ntemplate: \"\\u00e9 {{get \\\"theme\\\"}} {{@root.theme}}\""
    )]
    public void An_input_is_renamed_where_it_is_written(string before, string after)
    {
        using var folder = new TempFolder { ["prompts/p.yaml"] = Variables + before };

        Shell.Tool(folder.Root, "rename-input", "p", "topic", "theme").Ok();

        Assert.Equal(Variables.Replace("topic", "theme") + after, folder["prompts/p.yaml"]);
    }

    private static string File(string format, string template) =>
        $"template_format: {format}\ntemplate: |-\n  {template}";

    private static string Written(string value, ScalarStyle style)
    {
        using var writer = new StringWriter();
        var emitter = new Emitter(writer, bestIndent: 2, bestWidth: 12);
        ParsingEvent[] events =
        [
            new StreamStart(),
            new DocumentStart(),
            new MappingStart(),
            new Scalar("template"),
            new Scalar(default, default, value, style, isPlainImplicit: true, isQuotedImplicit: true),
            new MappingEnd(),
            new DocumentEnd(isImplicit: true),
            new StreamEnd(),
        ];
        Array.ForEach(events, emitter.Emit);
        return writer.ToString();
    }
}
