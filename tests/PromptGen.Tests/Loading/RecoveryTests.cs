using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Loading;

public sealed class RecoveryTests : IDisposable
{
    private static readonly Build App = new TestProject { ["hello.md"] = "Hello" }.Build();

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("p", "p.md")]
    [InlineData("p", "_part.md")]
    [InlineData("p", "_defaults.yaml")]
    [InlineData("joke", "joke/config.json")]
    public void A_file_that_could_not_be_read_is_tried_again(string id, string held)
    {
        (_folder["p.md"], _folder["_part.md"], _folder["_defaults.yaml"]) = (
            "{{ include 'part' }}",
            "text",
            "model: m"
        );
        (_folder["joke/skprompt.txt"], _folder["joke/config.json"]) = ("text", "{}");
        var (used, validated) = (PromptLoader.FromDirectory(_folder.Root), PromptLoader.FromDirectory(_folder.Root));

        using (_folder.Hold(held))
        {
            Assert.Contains("used by another process", Assert.Throws<PromptLoadException>(() => used.Get(id)).Message);
            Assert.Throws<PromptLoadException>(validated.Validate);
        }

        Assert.Equal(("text", "m"), (used.Get(id).Render(), used.Get(id).ToChatOptions().ModelId));
        validated.Validate();
    }

    [Fact]
    public void An_override_that_could_not_be_read_is_tried_again_though_it_does_not_change()
    {
        var logger = new Logger();
        using var overrides = PromptOverrides.FromDirectory(_folder.Root, watch: true, logger);
        var library = App.Library(new PromptOptions { Source = overrides });
        _folder[".saved"] = "New";

        using (_folder.Hold(".saved"))
        {
            _folder.Link("hello.md", ".saved");
            Until(() => logger.Lines.Any(line => line.Contains("cannot be read")));
            Assert.Equal("Hello", App.Call("hello", library: library).Render());
        }

        Until(() => App.Call("hello", library: library).Render() == "New");
        Assert.Single(logger.Lines, line => line.Contains("cannot be read"));
    }

    [Fact]
    public void A_logger_that_throws_ends_neither_the_reloading_nor_the_messages()
    {
        var logger = new Logger { Throws = true };
        using var overrides = PromptOverrides.FromDirectory(_folder.Root, watch: true, logger);
        var library = App.Library(new PromptOptions { Source = overrides });

        _folder["hello.md"] = "{one} {two}";
        Until(() => logger.Lines.Any(line => line.Contains("'two'")));
        _folder["hello.md"] = "New";

        Until(() => App.Call("hello", library: library).Render() == "New");
    }

    [Fact]
    public void A_callback_that_throws_is_called_again()
    {
        var calls = 0;
        using var watcher = new FolderWatcher([_folder.Root], () =>
            throw new InvalidOperationException($"{Interlocked.Increment(ref calls)}")
        );

        _folder["a.md"] = "a";

        Until(() => Volatile.Read(ref calls) > 1);
    }

    [Fact]
    public void An_override_s_warnings_are_logged()
    {
        var logger = new Logger();
        _folder["hello.md"] = "---\ntemprature: 0\n---\nHi";

        App.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(_folder.Root, logger: logger) });

        Assert.Contains("Did you mean 'temperature'?", Assert.Single(logger.Lines));
    }

    private static void Until(Func<bool> holds) => Assert.True(SpinWait.SpinUntil(holds, TimeSpan.FromMinutes(1)));

    private sealed class Logger : ILogger
    {
        public bool Throws { get; init; }

        public ConcurrentQueue<string> Lines { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception exception,
            Func<TState, Exception, string> formatter
        )
        {
            Lines.Enqueue(formatter(state, exception));
            if (Throws)
                throw new IOException("The log is full.");
        }
    }
}
