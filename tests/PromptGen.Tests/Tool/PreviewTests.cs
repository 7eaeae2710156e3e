using System.Diagnostics;
using System.Net;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace PromptGen.Tests.Tool;

public sealed class PreviewTests : IClassFixture<Chromium>, IDisposable
{
    private const string Hello =
        "---\ndescription: Greets\nname: N\nloud(bool): L\nsample: { name: Ann }\ninput:\n  rules:\n    name: { deny: secret }\n---\nsystem:\n{{ include 'tone' }}\nuser:\nHi {{ name }}{{ if loud }}!{{ end }}\n";

    private readonly TempFolder _folder = new()
    {
        ["prompts/chat/hello.md"] = Hello,
        ["prompts/chat/_tone.md"] = "Be <b>kind</b>.\n",
        ["prompts/q/[type]/basic/user.md"] = "basic {name}",
        ["prompts/q/[type]/default.md"] = "default {name}",
    };

    private readonly Chromium _browser;
    private readonly Process _server;
    private readonly string _url;

    public PreviewTests(Chromium browser)
    {
        _browser = browser;
        _server = Shell.Start("dotnet", _folder.Root, [Shell.ToolPath, "preview", "--port", "0"]);
        _url = _server.StandardOutput.ReadLine();
    }

    public void Dispose()
    {
        _server.Kill();
        _server.WaitForExit();
        _server.Dispose();
        _folder.Dispose();
    }

    [BrowserFact]
    public Task A_tool_call_shows_its_arguments_as_they_are_sent() => InBrowser("chat/hello", async page =>
        {
            await Expect(page.Locator(".message.user mark")).ToHaveTextAsync("Ann");
            _folder["prompts/chat/hello.md"] =
                "---\nname: N\ninput: { tool_calls: true }\n---\ncall[name=f, id=a]:\n{\"n\": {name}}\nresult[id=a]:\nok";
            await page.GetByLabel("name").FillAsync("A\"nn");

            await Expect(page.Locator(".message.assistant pre"))
                .ToHaveTextAsync("""call[name=f, id=a]: {"n": "A\"nn"}""");
            await Expect(page.Locator(".message.tool pre")).ToHaveTextAsync("result[id=a]: ok");
        });

    [BrowserFact]
    public Task Choosing_a_test_case_fills_the_form() => InBrowser("chat/hello", async page =>
        {
            await Expect(page.Locator(".message.user mark")).ToHaveTextAsync("Ann");
            await Expect(page.GetByLabel("Test case")).ToBeHiddenAsync();
            _folder["prompts/chat/hello.test.yaml"] =
                "cases:\n  - { name: shouting, input: { Name: 1.10, loud: True } }";

            await page.GetByLabel("Test case").SelectOptionAsync("shouting");
            await Expect(page.Locator(".message.user pre")).ToHaveTextAsync("Hi 1.10!");

            await page.GetByLabel("name").FillAsync("Bo");
            await Expect(page.GetByLabel("Test case")).Not.ToHaveValueAsync("shouting");
        });

    [BrowserFact]
    public Task Typing_updates_the_messages_and_markup_stays_text() => InBrowser("chat/hello", async page =>
        {
            const string Script = "<script>document.title='run'</script><img src=x onerror=\"document.title='run'\">";
            await Expect(page.Locator(".message.user mark")).ToHaveTextAsync("Ann");
            await Expect(page.Locator(".include[data-file='chat/_tone.md']")).ToHaveTextAsync("Be <b>kind</b>.");
            await Expect(page.Locator("#total")).ToContainTextAsync("tokens in total");

            await page.GetByLabel("name").FillAsync(Script);
            await page.GetByLabel("loud").CheckAsync();
            await Expect(page.Locator(".message.user pre")).ToHaveTextAsync($"Hi {Script}!");
            await Expect(page.Locator("#panel script, #panel img, #panel b")).ToHaveCountAsync(0);

            await page.GetByLabel("name").FillAsync("a secret");
            await Expect(page.Locator(".field:has([name=name]) .fault")).ToContainTextAsync("breaks its rule 'deny'");

            await page.GetByLabel("name").FillAsync("B\"ob");
            await page.GetByRole(AriaRole.Tab, new() { Name = "C#" }).ClickAsync();
            await Expect(page.Locator("#panel pre"))
                .ToHaveTextAsync("""var prompt = prompts.Chat.Hello( name: "B\"ob", loud: true);""");
        });

    [BrowserFact]
    public Task A_record_has_a_field_for_each_member_and_keeps_what_is_typed() => InBrowser("chat/hello", async page =>
        {
            const string Order =
                "---\ninput:\n  schema:\n    order:\n      id: long\n      note?: string\n      lines(array):\n        price: decimal\n        gift: boolean\n---\n{{ order.id }} {{ order.note }}{{ for line in order.lines }} {{ line.price }}/{{ line.gift }}{{ end }}";
            ILocator Control(string name) => page.GetByLabel(name, new() { Exact = true });
            var message = page.Locator(".message pre");
            await Expect(page.Locator(".message.user mark")).ToHaveTextAsync("Ann");
            _folder["prompts/chat/hello.md"] = Order;

            await Control("order.id").FillAsync("9007199254740993");
            await Control("order.note").FillAsync("soon");
            await Control("Add to order.lines").ClickAsync();
            await Control("order.lines[1].price").FillAsync("1.50");
            await Control("order.lines[1].gift").CheckAsync();
            await Control("Remove order.lines[0]").ClickAsync();
            await Control("Give order.note").UncheckAsync();
            await Expect(message).ToHaveTextAsync("9007199254740993 1.50/true");

            await Control("Give order.note").CheckAsync();
            await Control("Edit order as JSON").ClickAsync();
            await Control("Edit order as a form").ClickAsync();
            _folder["prompts/chat/hello.md"] = Order.Replace("id: long", "id: long\n      rush?: boolean") + "!";
            await Expect(Control("Give order.rush")).Not.ToBeCheckedAsync();
            await Expect(message).ToHaveTextAsync("9007199254740993 soon 1.50/true!");

            await Control("Edit order.lines[0] as JSON").ClickAsync();
            await Control("order.lines[0]").FillAsync("""{"price":1,"gift":true},{"price":2,"gift":true}""");
            await Expect(page.Locator(".fault")).ToContainTextAsync("order.lines[0] is not valid JSON");

            await Control("order.lines[0]").FillAsync("""{"price":2.10,"gift":false,"size":3}""");
            await Control("Edit order.lines[0] as a form").ClickAsync();
            await Expect(page.Locator(".refusal:not(:empty)")).ToHaveTextAsync("The form has no field 'size'.");

            await Control("order.lines[0]").FillAsync("""{"price":2.10,"gift":false}""");
            await Control("Edit order.lines[0] as a form").ClickAsync();
            await Expect(Control("order.lines[0].price")).ToHaveValueAsync("2.10");
        });

    [BrowserFact]
    public Task The_keyboard_finds_a_prompt_and_a_route_value_switches_its_file() =>
        InBrowser("chat/hello", async page =>
        {
            await Expect(page.Locator("#tree a")).ToHaveCountAsync(2);
            await page.Keyboard.PressAsync("/");
            await page.Keyboard.TypeAsync("user");
            await Expect(page.Locator("#tree a")).ToHaveCountAsync(1);
            await page.Keyboard.PressAsync("Enter");

            await Expect(page).ToHaveURLAsync(_url + "?prompt=q/user");
            await Expect(page.Locator(".message pre").First).ToHaveTextAsync("default");
            await page.GetByLabel("type").SelectOptionAsync("basic");
            await Expect(page.Locator(".message pre")).ToHaveTextAsync("basic");

            await page.SetViewportSizeAsync(360, 700);
            Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        });

    [BrowserFact]
    public Task Saving_reloads_breaking_shows_the_error_and_mending_recovers_with_what_was_typed() =>
        InBrowser("chat/hello", async page =>
        {
            await page.GetByLabel("name").FillAsync("Typed");
            _folder["prompts/chat/hello.md"] = Hello.Replace("Hi", "Hello");
            await Expect(page.Locator(".message.user pre")).ToHaveTextAsync("Hello Typed");

            _folder["prompts/chat/hello.md"] = Hello.Replace("{{ name", "{{ nmae");
            await Expect(page.Locator(".lines .note")).ToContainTextAsync("Did you mean 'name'?");
            await Expect(page.Locator("#tree .badge.error")).ToHaveTextAsync("1 error");

            _folder["prompts/chat/hello.md"] = Hello;
            await Expect(page.Locator(".message.user pre")).ToHaveTextAsync("Hi Typed");
            await Expect(page.Locator("#tree .badge")).ToHaveCountAsync(0);
        });

    [BrowserFact]
    public Task The_tree_and_the_result_each_say_that_they_are_loading_until_their_answer_comes() =>
        InBrowser("chat/hello", async page =>
        {
            await Expect(page.Locator("#tree a")).ToHaveCountAsync(2);
            var list = await HoldAsync(page, "**/api/prompts");
            var result = await HoldAsync(page, "**/api/render?*");
            await page.ReloadAsync();
            await Expect(page.GetByLabel("name")).ToHaveValueAsync("Ann");
            await Expect(page.Locator("#loading")).ToBeVisibleAsync();
            await Expect(page.Locator("#loading")).ToHaveCSSAsync("opacity", "1");
            await Expect(page.Locator("#workspace")).ToHaveAttributeAsync("aria-busy", "true");

            result.SetResult();
            await Expect(page.Locator(".message.user mark")).ToHaveTextAsync("Ann");
            await Expect(page.Locator("#loading")).ToBeHiddenAsync();
            await Expect(page.Locator("#workspace")).ToHaveAttributeAsync("aria-busy", "false");
            await page.GetByLabel("Search prompts").FillAsync("hello");
            await Expect(page.Locator("#tree")).ToHaveTextAsync("Loading prompts…");

            list.SetResult();
            await Expect(page.Locator("#tree a")).ToHaveTextAsync("hello");
            await Expect(page.Locator("#tree .loading")).ToHaveCountAsync(0);
        });

    [BrowserFact]
    public Task An_old_result_is_dimmed_while_loading_and_a_failed_request_ends_the_wait() =>
        InBrowser("chat/hello", async page =>
        {
            await Expect(page.Locator(".message.user mark")).ToHaveTextAsync("Ann");
            var request = new TaskCompletionSource<IRoute>();
            await page.RouteAsync("**/api/render?*", route => request.TrySetResult(route));
            await page.GetByLabel("name").FillAsync("Bob");
            await Expect(page.Locator("#panel")).ToHaveCSSAsync("opacity", "0.5");

            await (await request.Task).AbortAsync();
            await Expect(page.Locator("#loading")).ToBeHiddenAsync();
        });

    [BrowserFact]
    public Task A_long_name_deep_in_the_tree_is_shortened_on_one_line_and_its_tooltip_has_all_of_it() =>
        InBrowser("chat/hello", async page =>
        {
            const string Folder = "support/a_folder_with_a_name_that_is_wider_than_the_tree";
            const string Id = Folder + "/b/c/d/e/f/g/h/i/j/k/summarize_the_whole_conversation_for_the_next_agent";
            _folder[$"prompts/{Id}.md"] = "---\ndescription: Hands over\n---\nHi";
            var link = page.Locator($"#tree a[data-id='{Id}']");
            await Expect(link).ToHaveAttributeAsync("title", Id + "\nHands over");

            foreach (var name in (string[])[$"#tree a[data-id='{Id}'] .name", $"summary[title='{Folder}']"])
            {
                // Found and measured in one step, since an element that a redraw has replaced has no size.
                Task<T> Measure<T>(string question) =>
                    page.EvaluateAsync<T>($"selector => ({question})(document.querySelector(selector))", name);

                await Expect(page.Locator(name)).ToHaveCSSAsync("text-overflow", "ellipsis");
                Assert.True(await Measure<bool>("name => name.scrollWidth > name.clientWidth"));
                Assert.InRange(await Measure<int>("name => name.clientHeight"), 15, 35);
                Assert.InRange(await Measure<int>("name => name.clientWidth"), 100, 272);
            }

            Assert.True(
                await page.Locator("#tree").EvaluateAsync<bool>("tree => tree.scrollWidth <= tree.clientWidth")
            );
        });

    [Theory]
    [InlineData("api/prompts", null, null, HttpStatusCode.OK)]
    [InlineData("api/prompts", "Host", "other.example", HttpStatusCode.Forbidden)]
    [InlineData("api/prompts", "Origin", "http://other.example", HttpStatusCode.Forbidden)]
    [InlineData("prompts/chat/hello.md", null, null, HttpStatusCode.NotFound)]
    [InlineData("api/prompt?id=../prompts/chat/hello.md", null, null, HttpStatusCode.NotFound)]
    public async Task It_answers_only_its_own_page_and_serves_no_file_by_path(
        string path,
        string header,
        string value,
        HttpStatusCode expected
    )
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        if (header is not null)
            client.DefaultRequestHeaders.Add(header, value);

        Assert.Equal(expected, (await client.GetAsync(_url + path)).StatusCode);
    }

    [Fact]
    public async Task Behind_a_proxy_it_names_the_address_that_works()
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        client.DefaultRequestHeaders.Host = "127.0.0.1:1";

        var refusal = await client.GetAsync(_url);

        Assert.Equal(HttpStatusCode.Forbidden, refusal.StatusCode);
        Assert.Contains(_url, await refusal.Content.ReadAsStringAsync());
    }

    [Fact]
    public void A_port_in_use_gets_a_clear_message() =>
        Assert.Contains(
            "is already in use",
            Shell.Tool(_folder.Root, "preview", "--port", _url.TrimEnd('/').Split(':')[^1]).Error
        );

    /// <summary>Keeps the page's requests to an address waiting until the result is set.</summary>
    private static async Task<TaskCompletionSource> HoldAsync(IPage page, string address)
    {
        var release = new TaskCompletionSource();
        await page.RouteAsync(address, async route =>
        {
            await release.Task;
            await route.ContinueAsync();
        });
        return release;
    }

    private Task InBrowser(string id, Func<IPage, Task> steps) => _browser.PreviewAsync(_url, id, steps);
}
