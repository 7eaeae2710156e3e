using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PromptGen.Loading;

namespace PromptGen.Tests.Loading;

public sealed class CentralOverrideTests : ILogger, ILoggerFactory
{
    private static readonly Build App = new TestProject
    {
        ["chat/system.md"] = "Hello {name}",
        ["bars.prompt"] = "Hello {{name}}",
        ["q/[kind]/basic/user.md"] = "Q",
        ["a.md"] = "A",
        ["a_post.md"] = "B",
    }.Build();

    private readonly ConcurrentQueue<string> _log = [];

    [Theory]
    [InlineData("""{"chat":{"system":"Hi {name}"}}""", "Hi Ann")]
    [InlineData("""{"chat/system":"Hi {name}"}""", "Hi Ann")]
    [InlineData("""{"Chat/System.MD":"Hi {name}"}""", "Hi Ann")]
    [InlineData("""{"CHAT:SYSTEM_POST":"Bye"}""", "Hello Ann\nBye")]
    [InlineData("""{"CHAT:SYSTEM":"{{ include 'tone' }}","CHAT:_TONE":"Calm"}""", "Calm")]
    [InlineData("""{"Q:KIND:BASIC:USER":"Routed"}""", "Hello Ann")]
    public void Keys_are_taken_as_providers_spell_them(string json, string expected)
    {
        Assert.Equal(expected, Render(Library(Json(json))));
        Assert.Empty(_log);
    }

    [Fact]
    public void A_key_without_an_extension_is_read_in_its_prompt_s_format()
    {
        var library = Library(Json("""{"bars":"{{#if name}}{{>tone}}{{/if}}","_tone":"{name} {{name}}"}"""));

        Assert.Contains("{name} Ann", Everywhere.Show(App.Call("bars", """{"name":"Ann"}""", library).ToMessages()));
    }

    [Theory]
    [InlineData("""{"chat:sistem":"x"}""", "Did you mean 'chat/system'?")]
    [InlineData("""{"chat:system":"x","chat/system.txt":"y"}""", "both give a text for 'chat/system'")]
    [InlineData("""{"chat:system":""}""", "delete the key")]
    [InlineData("""{"chat:system":"{other}"}""", "P:chat:system(1,")]
    [InlineData("""{"chat:system":["x","y"]}""", "Write one text")]
    [InlineData("""{"A_POST":"x"}""", "may mean")]
    [InlineData("""{"chat:system-post":"---\nmodel: m\n---\nx"}""", "'model' has no effect in added text")]
    [InlineData("""{"chat:system-pre":"---\nconfig: {temperature: 1}\n---\nx"}""", "has no effect in added text")]
    [InlineData("""{"a.yaml":"x"}""", "is no prompt")]
    [InlineData("""{"README.md":"x"}""", "no compiled prompt")]
    [InlineData("""{"a":"x","bars":"y","_p":"z"}""", "needs an extension")]
    [InlineData("\"text\"", "cannot hold a text itself")]
    public void A_bad_key_stops_start_up(string json, string message) =>
        Assert.Contains(message, Assert.Throws<PromptLoadException>(() => Library(Json(json))).Message);

    [Theory]
    [InlineData("{}", "'P' is missing")]
    [InlineData("""{"chat":{"system":null}}""", "'P:chat:system' is missing or has no value")]
    [InlineData("""{"_tone":"x"}""", "'P:_tone' is used by no override")]
    public void A_key_that_changes_nothing_is_logged(string json, string message)
    {
        Assert.Equal("Hello Ann", Render(Library(Json(json))));
        Assert.Contains(message, Assert.Single(_log));
    }

    [Fact]
    public void Reloads_are_followed_until_disposal_and_the_last_good_version_stays()
    {
        var provider = new Provider();
        using var root = new ConfigurationRoot([provider]);
        var overrides = PromptOverrides.FromConfiguration(root.GetSection("P"), this);
        var library = App.Library(new PromptOptions { Source = overrides });
        string After(string text)
        {
            provider.Publish(text);
            return Render(library);
        }

        Assert.Equal(["One", "One", "One"], new[] { After("One"), After("{bad}"), After("{bad}") });
        Assert.Single(_log, line => line.Contains("'bad'"));
        Assert.Equal("Hello Ann", After(null));
        Parallel.For(0, 20, number => provider.Publish($"Text {number}"));
        Assert.Equal(root["P:chat:system"], Render(library));
        Assert.Equal("Last", After("Last"));
        overrides.Dispose();
        Assert.Equal("Last", After("Late"));
    }

    [Fact]
    public void The_container_s_log_hears_of_an_error_from_before_the_library_was_resolved()
    {
        var provider = new Provider();
        using var root = new ConfigurationRoot([provider]);
        var type = App.Library().GetType();
        var services = new ServiceCollection().AddSingleton<ILoggerFactory>(this);
        Action<PromptOptions> configure = options =>
            options.Source = PromptOverrides.FromConfiguration(root.GetSection("P"));
        typeof(PromptServiceCollectionExtensions)
            .GetMethod("AddPromptLibrary")
            .MakeGenericMethod(type)
            .Invoke(null, [services, null, false, configure]);
        provider.Publish("{bad}");

        using var container = services.BuildServiceProvider();
        var library = container.GetRequiredService(type);
        provider.Publish("Good");

        Assert.Single(_log, line => line.Contains("'bad'"));
        Assert.Equal("Good", Render(library));
    }

    [Fact]
    public void An_update_is_taken_whole_or_not_at_all()
    {
        var texts = new Dictionary<string, string> { ["chat/system.md"] = "One" };
        var overrides = PromptOverrides.FromTexts(texts, this);
        var library = App.Library(new PromptOptions { Source = overrides });
        (texts["chat/system.md"], texts["a"]) = ("Two", "{bad}");

        Assert.Throws<PromptLoadException>(() => overrides.Update(texts));
        Assert.Equal("One", Render(library));
        Assert.Contains("'bad'", Assert.Single(_log));

        texts.Remove("a");
        overrides.Update(texts);
        Assert.Equal("Two", Render(library));
        overrides.Update(new Dictionary<string, string>());
        Assert.Equal("Hello Ann", Render(library));

        overrides.Dispose();
        Assert.Throws<ObjectDisposedException>(() => overrides.Update(texts));
        Assert.Throws<InvalidOperationException>(() => PromptOverrides.FromDirectory(".").Update(texts));
    }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    ) => _log.Enqueue(formatter(state, exception));

    ILogger ILoggerFactory.CreateLogger(string categoryName) => this;

    void ILoggerFactory.AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => _log.Clear();

    private static IConfiguration Json(string section) =>
        new ConfigurationBuilder()
            .AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($"{{\"P\":{section}}}")))
            .Build()
            .GetSection("P");

    private static string Render(object library) => App.Call("chat/system", """{"name":"Ann"}""", library).Render();

    private object Library(IConfiguration section) =>
        App.Library(new PromptOptions { Source = PromptOverrides.FromConfiguration(section, this) });

    private sealed class Provider : ConfigurationProvider
    {
        public void Publish(string text)
        {
            var data = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
            if (text is not null)
                data["P:chat:system"] = text;
            Data = data;
            OnReload();
        }
    }
}
