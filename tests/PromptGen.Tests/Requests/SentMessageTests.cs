using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

public sealed class SentMessageTests : IDisposable
{
    private const string Developer = "developer:\nBe brief.\nuser:\nHi";

    private readonly LoopbackService _service = new();

    public void Dispose() => _service.Dispose();

    [Fact]
    public async Task A_developer_message_is_OpenAIs_own_and_a_system_message_for_Anthropic()
    {
        var prompt = Load(Developer);
        var anthropic = await Wire.SentAsync(prompt, anthropic: true);

        Assert.Equal(("Be brief.", "user"), (anthropic.At("system.0.text"), anthropic.Roles()));
        Assert.Equal("developer user", (await Wire.SentAsync(prompt)).Roles());
        Assert.Equal("developer", prompt.ToMessages()[0].Role.Value);
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "---\nmodel: anthropic/large\n---\n")]
    public async Task A_wrapped_client_is_known_by_its_name_or_by_the_model(bool hidesName, string header)
    {
        using var client = new Wrapper(_service.Stream(anthropic: true, "ok").Client(anthropic: true), hidesName);

        await client.RunStreamingAsync(Load(header + Developer)).ToChatResponseAsync();

        Assert.Equal("Be brief.", _service.NextRequest.At("system.0.text"));
    }

    [Theory]
    [InlineData(null, "system user")]
    [InlineData("gpt-5", "developer user")]
    public async Task Another_providers_model_gets_a_system_message_from_OpenAIs_client(string model, string roles)
    {
        var prompt = Load("---\nmodel: ollama/small\n---\n" + Developer);

        Assert.Equal(roles, (await Wire.SentAsync(prompt, options: new() { ModelId = model })).Roles());
    }

    [Fact]
    public async Task The_callers_history_is_fitted_without_being_changed()
    {
        ChatMessage[] history = [new(ChatRole.System, ""), new(new ChatRole("developer"), "Be brief.")];
        var prompt = Load("---\nhistory(messages):\n---\n{history}\nuser:\nHi", new { history });

        var sent = await Wire.SentAsync(prompt, anthropic: true);

        Assert.Equal("Be brief.", Assert.Single(sent.GetProperty("system").EnumerateArray()).At("text"));
        Assert.Equal("developer", history[1].Role.Value);
    }

    [Fact]
    public async Task Media_is_not_lost_with_the_developer_role()
    {
        var prompt = Load("---\nm(media):\n---\ndeveloper:\n{m}\nuser:\nHi", new { m = "https://example.com/a.png" });

        var fault = await Assert.ThrowsAsync<PromptException>(() => Wire.SentAsync(prompt, anthropic: true));

        Assert.Contains("Move the media to a user message", fault.Message);
    }

    [Theory]
    [InlineData("p.md", "---\na?:\n---\nsystem:\n{a}\nuser:\nHi")]
    [InlineData("p.md", "---\na?:\n---\ndeveloper:\n{a}\n{a}\nuser:\nHi")]
    [InlineData("p.md", "---\na?:\n---\nuser:\n{a}\nuser:\nHi\nassistant:\n{a}")]
    [InlineData("p.prompty", "system:\n{{a}}\nuser:\nHi")]
    [InlineData("p/skprompt.txt", "<message role=\"system\">{{$a}}</message><message role=\"user\">Hi</message>")]
    public async Task An_empty_value_alone_gives_no_message(string file, string template)
    {
        var everywhere = new Everywhere(template, file);
        var prompt = everywhere.Direct.Call("p");

        Assert.Equal("[user]Hi", everywhere.Messages());
        Assert.Null((await Wire.SentAsync(prompt, anthropic: true)).At("system"));
        Assert.Equal("user", (await Wire.SentAsync(prompt)).Roles());
    }

    [Theory]
    [InlineData("system:\nS\nuser:\n{a}", "[system]S[user]")]
    [InlineData("user:\nQ\nassistant:\n{a}\nuser:\n{a}\nuser:\n{a}", "[user]Q[assistant][user]")]
    public void An_empty_value_does_not_remove_a_turn(string template, string expected) =>
        Assert.Equal(expected, new Everywhere(template).Messages("""{"a":""}"""));

    [Fact]
    public async Task An_empty_value_beside_media_gives_no_text_part()
    {
        var prompt = Load("---\na?:\nm(media):\n---\nuser:\n{a}\n{m}\n{a}", new { m = "https://example.com/a.png" });

        var parts = (await Wire.SentAsync(prompt)).GetProperty("messages")[0].GetProperty("content");

        Assert.Equal("image_url", Assert.Single(parts.EnumerateArray()).At("type"));
    }

    [Theory]
    [InlineData("https://example.com/x.m4a", "audio/mp4")]
    [InlineData("https://example.com/x.TXT?v=1.png#a", "text/plain")]
    [InlineData("gs://bucket/x.webm", "video/webm")]
    [InlineData("https://example.zip", "image/*")]
    [InlineData("https://example.com/v1.pdf/photo", "image/*")]
    [InlineData("https://example.com/photo.php?id=1", "image/*")]
    public void Media_has_the_type_that_its_address_names(string url, string type) =>
        Assert.Equal(
            type,
            new Everywhere("{{media url=url}}", "p.prompt").Agreed("p", $$"""{"url":"{{url}}"}""", prompt =>
                ((UriContent)prompt.ToMessages()[0].Contents[0]).MediaType
            )
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_text_file_is_neither_sent_as_an_image_nor_lost(bool anthropic)
    {
        var prompt = PromptLoader
            .FromText("Read {{media url=url}}", "p.prompt")
            .Get("p", new { url = "https://example.com/x.txt" });

        var fault = await Assert.ThrowsAsync<PromptException>(() => Wire.SentAsync(prompt, anthropic));

        Assert.Contains("text/plain at an address", fault.Message);
    }

    [Theory]
    [InlineData(false, "https://example.com/a.pdf")]
    [InlineData(false, "data:audio/mp4;base64,AQ==")]
    [InlineData(true, "data:audio/mp4;base64,AQ==")]
    public async Task Media_that_the_client_would_drop_is_an_error(bool anthropic, string url) =>
        Assert.Contains(
            "leaves out",
            (
                await Assert.ThrowsAsync<PromptException>(() =>
                    Wire.SentAsync(Load("---\nm(media):\n---\nRead {m}", new { m = url }), anthropic)
                )
            ).Message
        );

    [Theory]
    [InlineData("cat.png")]
    [InlineData("/home/me/cat.png")]
    [InlineData(@"C:\cat.png")]
    [InlineData("//example.com/cat.png")]
    public void Media_without_an_absolute_address_is_an_input_error(string url)
    {
        var input = Assert.Throws<PromptInputException>(() =>
            Load("---\nphoto(media):\n---\n{photo}", new { photo = url })
        );
        var tag = Assert.Throws<PromptInputException>(() =>
            PromptLoader.FromText("{{media url=url}}", "p.prompt").Get("p", new { url }).ToMessages()
        );

        Assert.Equal("photo", input.InputName);
        Assert.Contains("absolute address", tag.Message);
    }

    private static Prompt Load(string template, object inputs = null) =>
        PromptLoader.FromText(template, "p.md").Get("p", inputs ?? new { });

    private sealed class Wrapper(IChatClient inner, bool hidesName) : DelegatingChatClient(inner)
    {
        public override object GetService(Type serviceType, object serviceKey = null) =>
            hidesName ? null : base.GetService(serviceType, serviceKey);
    }
}
