using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using Microsoft.Extensions.AI;
using PromptGen.Loading;
using PromptGen.Tests.Providers;

namespace PromptGen.Tests.Context;

public class CacheTests
{
    private const string Inputs = """
        syntax: scriban
        manual(str): M
        tone(warm|dry): T
        brief(bool): B
        q(str): Q
        docs(str[]): D
        history(messages): H
        ignore: [PG0102, PG0117]
        input:
          rules: { manual: { stable: true }, history: { max_items: 2, overflow: drop_first } }
        """;

    private const string Chat = "system:\nRules. {{manual}}\n\n{{history}}\n\nuser:\nAsk: {{q}}";

    private static readonly object[] History =
    [
        new { role = "user", content = "U" },
        new { role = "assistant", content = "A" },
    ];

    [Theory]
    [InlineData("Be {{tone}}. {{manual}}\n\n{{q}} Thanks.", "[user]Be dry. MAN|\n\nQ Thanks.")]
    [InlineData("system:\nA{{if brief}} B{{else}} {{q}}{{end}} C\nuser:\n{{q}}", "[system]A B C|[user]Q")]
    [InlineData("A{{if q == 'never'}} B{{end}} C", "[user]A| C")]
    [InlineData("{{ v = 'x' }}{{ if q }}{{ v = 'y' }}{{ end }}A {{ v }} B", "[user]A| y B")]
    [InlineData(
        "{{ capture v }}{{ q }}{{ end }}{{ capture w }}{{ manual }}{{ end }}A {{ w }} {{ v }}",
        "[user]A MAN| Q"
    )]
    [InlineData("A {{ docs.size }} B", "[user]A| 1 B")]
    [InlineData("A{{ for i in 1..3 }} {{ i }}{{ if q == 'never' }}{{ break }}{{ end }}{{ end }}", "[user]A 1| 2 3")]
    [InlineData("A {{ date.now.year > 0 }} B", "[user]A| true B")]
    [InlineData("{{ func f }}{{ q }}{{ end }}A {{ f }} B", "[user]A| Q B")]
    [InlineData("{{q}} A", "[user]Q A")]
    [InlineData("system:\nA\nuser:\nB", "[system]A[user]B|")]
    [InlineData(Chat, "[system]Rules. MAN|[user]U[assistant]A|[user]Ask: Q")]
    [InlineData("system:\nA {{q}}\n\n{{history}}", "[system]A| Q[user]U[assistant]A")]
    public void The_marks_stand_where_the_stable_text_and_the_history_after_it_end(string body, string marked) =>
        Assert.Equal(marked, Of(body).Agreed(Values(), Marked));

    [Fact]
    public void A_history_that_lost_turns_gets_no_mark() =>
        Assert.Equal(
            "[system]Rules. MAN|[user]U[assistant]A[user]Ask: Q",
            Of(Chat).Agreed(Values(history: [.. History, .. History]), Marked)
        );

    [Theory]
    [InlineData("p-pre.md", "Pre.", "[system]Pre.\nRules. MAN|[user]U[assistant]A|[user]Ask: Q")]
    [InlineData("p-pre.md", "Pre {q}", "[system]Pre| Q\nRules. MAN[user]U[assistant]A[user]Ask: Q")]
    [InlineData("p-pre.md", "system:\nPre.", "[system]Pre.[system]Rules. MAN|[user]U[assistant]A|[user]Ask: Q")]
    [InlineData("p-post.md", "Post {q}", "[system]Rules. MAN|[user]U[assistant]A|[user]Ask: Q\nPost Q")]
    [InlineData("p.md", "user:\nNew {manual} {q}", "[user]New MAN| Q")]
    [InlineData("p.md", "---\nconfig: { prompt_cache: false }\n---\nuser:\nNew {q}", "[user]New Q")]
    public void Overrides_move_the_marks(string name, string text, string marked) =>
        Assert.Equal(
            marked,
            new Hosts(files: new() { ["p.md"] = File(Chat) }, overrides: new() { [name] = text }).Agreed(
                Values(),
                Marked
            )
        );

    [Fact]
    public void The_overrides_of_a_text_are_part_of_its_prefix() =>
        Assert.Equal(
            "[user]Pre.\nA MAN\nPost| Q",
            new Hosts(
                new() { ["p.md"] = File("A {{manual}}") },
                overrides: new() { ["p-pre.md"] = "Pre.", ["p-post.md"] = "Post {q}" }
            ).Agreed(Values(), Marked)
        );

    [Fact]
    public void Any_two_calls_agree_up_to_the_first_mark_and_send_what_they_would_without_it()
    {
        var part = Seeded.Pick(
            "Text. ",
            "\n",
            "{{manual}}",
            "{{tone}} ",
            "{{if brief}}Short.{{end}}",
            "\nuser:\n",
            "\nassistant:\n",
            "{{ v = manual }}",
            "{{ v }}",
            "More words",
            "{{q}}",
            "{{if q}}{{ v = 'set' }}{{end}}",
            "{{for d in docs}}- {{d}}{{else}}None{{end}}",
            "\n{{history}}\n",
            "{{if q == ''}}\nsystem:\n{{end}}"
        );
        var word = Seeded.Pick("", " ", "a", "Text.", "\nb");
        var values = Gen.Select(word, word.Array[0, 2], Gen.Int[0, 2], (q, docs, messages) =>
            Values(q, docs, History[..messages])
        );

        Seeded.Check(Gen.Select(part.Array[3, 9], values.Array[6]), 25, given =>
        {
            var body = "system:\n{{ v = '' }}" + string.Concat(given.Item1);
            var (cached, plain) = (Of(body), PromptLoader.FromText(File(body, "false")));
            var sent = given
                .Item2.Select(inputs => cached.Agreed(inputs, prompt => Marked(prompt, onlyPrefix: true)))
                .ToList();

            Assert.Single(sent.Select(text => text[..Math.Max(0, text.IndexOf('|'))].TrimEnd()).Distinct());
            Assert.Equal(
                given.Item2.Select(inputs =>
                    Everywhere.Show(plain.Get("prompt", JsonSerializer.SerializeToElement(inputs)).ToMessages())
                ),
                sent.Select(text => text.Replace("|", ""))
            );
        });
    }

    [Theory]
    [InlineData("true", """{"type":"ephemeral"}""")]
    [InlineData("1h", """{"type":"ephemeral","ttl":"1h"}""")]
    public async Task Anthropic_gets_the_marks_and_the_callers_messages_stay_as_they_are(string life, string control)
    {
        using var service = new Service(Api.Anthropic).Says("Hi");
        List<ChatMessage> history = [new(ChatRole.User, "U"), new(ChatRole.Assistant, "A")];
        var prompt = Files.Of(
            $"{Inputs}\nconfig: {{ prompt_cache: {life} }}",
            Chat,
            new
            {
                manual = "MAN",
                tone = "dry",
                brief = true,
                q = "Q",
                docs = Array.Empty<string>(),
                history,
            }
        );

        await service.WithMiddleware().RunTextAsync(prompt);

        var body = service.NextRequest;
        Assert.Equal(
            (control, control),
            (body.At("system.0.cache_control"), body.At("messages.1.content.0.cache_control"))
        );
        Assert.Equal(2, body.GetRawText().Split("cache").Length - 1);
        Assert.All(history, message =>
            Assert.Null(message.AdditionalProperties ?? message.Contents[0].AdditionalProperties)
        );
    }

    [Theory]
    [InlineData(Api.Anthropic, "m", "system.0.cache_control", "system.1.text")]
    [InlineData(
        Api.Completions,
        "gpt-5.6",
        "messages.0.content.0.prompt_cache_breakpoint",
        "messages.0.content.1.text"
    )]
    [InlineData(Api.Responses, "gpt-6-mini", "input.0.content.0.prompt_cache_breakpoint", "input.0.content.1.text")]
    public async Task A_message_is_divided_for_a_service_that_takes_a_mark_in_it(
        Api api,
        string model,
        string mark,
        string rest
    )
    {
        using var service = new Service(api).Says("Hi");
        var prompt = Files.Of(
            $"q: Q\nmodel: {model}\nconfig: {{ prompt_cache: true }}",
            "system:\nAll the rules.\n{q}\nuser:\nGo",
            new { q = "Q" }
        );
        var stored = JsonSerializer.Serialize(prompt.ToMessages(), AIJsonUtilities.DefaultOptions);

        await service
            .WithMiddleware()
            .GetResponseAsync(
                JsonSerializer.Deserialize<List<ChatMessage>>(stored, AIJsonUtilities.DefaultOptions),
                prompt.ToChatOptions()
            );

        Assert.StartsWith("{", service.Loopback.Requests.Single().Body.At(mark));
        Assert.Equal("\nQ", service.Loopback.Requests.Single().Body.At(rest));
        Assert.Equal(
            api == Api.Anthropic ? "user" : "system user",
            string.Join(
                ' ',
                service
                    .NextRequest.GetProperty(api == Api.Responses ? "input" : "messages")
                    .EnumerateArray()
                    .Select(message => message.At("role"))
            )
        );
    }

    [Fact]
    public async Task Chat_Completions_gets_a_mark_on_a_message_of_one_text()
    {
        using var service = new Service(Api.Completions).Says("Hi");

        await service
            .WithMiddleware()
            .RunTextAsync(Files.Of($"{Inputs}\nmodel: gpt-5.6\nconfig: {{ prompt_cache: true }}", Chat, Values()));

        var body = service.NextRequest;
        Assert.Equal(
            """{"role":"system","content":[{"type":"text","text":"Rules. MAN","prompt_cache_breakpoint":{"mode":"explicit"}}]}""",
            body.At("messages.0")
        );
        Assert.Equal(
            ("explicit", "Ask: Q"),
            (body.At("messages.2.content.0.prompt_cache_breakpoint.mode"), body.At("messages.3.content"))
        );
    }

    [Fact]
    public async Task Contents_that_are_not_sent_do_not_cost_a_turn_its_mark()
    {
        using var service = new Service(Api.Completions).Says("Hi");
        var prompt = Files.Of($"{Inputs}\nmodel: gpt-5.6\nconfig: {{ prompt_cache: true }}", Chat, Values());
        var messages = prompt.ToMessages().ToList();
        messages[2].Contents = [new TextReasoningContent("Hm"), .. messages[2].Contents, new UsageContent()];

        await service.WithMiddleware().GetResponseAsync(messages, prompt.ToChatOptions());

        Assert.Equal("explicit", service.NextRequest.At("messages.2.content.0.prompt_cache_breakpoint.mode"));
    }

    [Theory]
    [InlineData(Api.Completions, true)]
    [InlineData(Api.Responses, true)]
    [InlineData(Api.Anthropic, false)]
    [InlineData(Api.Gemini, false)]
    [InlineData(Api.Ollama, false)]
    public async Task Any_other_client_sends_what_it_would_without_the_setting(Api api, bool hasMiddleware)
    {
        using var service = new Service(api).Says("Hi").Says("Hi");
        var client = hasMiddleware ? service.WithMiddleware() : service.Client();

        foreach (var setting in new[] { "", "config: { prompt_cache: 5m }" })
            await client.RunTextAsync(
                Files.Of($"q: Q\nmodel: gpt-5.5\n{setting}", "All the rules.\n{q}", new { q = "Q" })
            );

        var (without, with) = (service.NextRequest, service.NextRequest);
        Assert.Equal(without.GetRawText(), with.GetRawText());
    }

    [Fact]
    public async Task An_agents_instructions_are_cached()
    {
        using var service = new Service(Api.Anthropic).Says("Hi");
        var options = Files
            .Of("q: Q\nconfig: { prompt_cache: true }", "All the rules.\n{q}", new { q = "Q" })
            .ToAgentOptions();

        await service.WithMiddleware().GetResponseAsync("Go", options);

        Assert.Equal(
            """[{"type":"text","text":"All the rules.","cache_control":{"type":"ephemeral"}},{"type":"text","text":"\nQ"}]""",
            service.NextRequest.At("system")
        );
    }

    [Theory]
    [InlineData(
        "Hi {{q}}.\n0123456789 {{docs}}",
        "true",
        "PG0117: 'q' on line 13 may differ in each call, and keeps 13 characters of stable text from"
    )]
    [InlineData(
        "Hi, {{ date.now }} {{manual}}",
        "5m",
        "'date.now' on line 13 may differ in each call, and keeps 1 characters of stable text and the input 'manual' from"
    )]
    [InlineData("0123456789 {{q}} {{docs}} Thanks.", "true", null)]
    [InlineData("Hi {{q}}.\n0123456789", "false", null)]
    [InlineData(
        "Hi",
        "10m",
        "PG0013: 'prompt_cache' has no effect, because it is the text '10m'. Write true, false, 5m or 1h."
    )]
    public void What_keeps_text_from_being_cached_is_a_warning(string body, string life, string warning)
    {
        var problems = new TestProject { ["p.md"] = File(body, life).Replace("\nignore: [PG0102, PG0117]", "") }
            .Build()
            .Problems;

        Assert.Equal(
            warning is null ? [] : [true],
            problems.Where(problem => !problem.Contains("PG0102")).Select(problem => problem.Contains(warning))
        );
    }

    [Fact]
    public void The_tool_shows_where_the_prefix_ends()
    {
        using var folder = new TempFolder
        {
            ["p.md"] = "---\nq: Q\nconfig: { prompt_cache: true }\n---\nAll the rules.\n{q}",
        };

        var rendered = Shell.Tool(folder.Root, "render", "p", "--root", folder.Root, "--var", "q=Q");

        Assert.Equal("All the rules.\nQ", rendered.Ok());
        Assert.Contains("message 1 (user), after 14 characters: ...All the rules.", rendered.Error);
        Assert.Contains(
            "ends in p.md, line 6, column 1",
            Shell.Tool(folder.Root, "show", "p", "--root", folder.Root).Ok()
        );
    }

    private static string File(string body, string life = "true") =>
        $"---\n{Inputs}\nconfig: {{ prompt_cache: {life} }}\n---\n{body}";

    private static Hosts Of(string body) => new(File(body));

    private static object Values(string q = "Q", string[] docs = null, object[] history = null) =>
        new
        {
            manual = "MAN",
            tone = "dry",
            brief = true,
            q,
            docs = docs ?? ["D"],
            history = history ?? History,
        };

    private static string Marked(Prompt prompt) => Marked(prompt, onlyPrefix: false);

    /// <summary>The messages with a bar at each mark. A mark counts the characters before it that are not white space.</summary>
    private static string Marked(Prompt prompt, bool onlyPrefix) =>
        string.Concat(
            prompt
                .ToMessages()
                .Select(message =>
                    (message.AdditionalProperties?.GetValueOrDefault("promptgen.cache") as string)?.Split(' ')[1] switch
                    {
                        null => Everywhere.Show([message]),
                        "2147483647" => Everywhere.Show([message]) + (onlyPrefix ? "" : "|"),
                        var units => $"[{message.Role}]" + Regex.Replace(message.Text, $@"\A(\s*\S){{{units}}}", "$0|"),
                    }
                )
        );
}
