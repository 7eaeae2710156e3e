using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Loading;

public sealed class OverrideTests : IDisposable, ILogger
{
    private const string Name = """{"name":" Ann "}""";

    private static readonly Build App = new TestProject
    {
        ["hello.md"] =
            "---\nname: N\nmodel: m\ntemperature: 1\ninput:\n  rules:\n    name: { trim: true, max_length: 9 }\n---\nHello {name}\n",
        ["chat/ask.md"] = "---\nu(User):\noutput:\n  schema: { n: integer }\n---\nsystem:\nS\nuser:\n{{ u.name }}",
        Code = "public record User(string Name, int Age);",
    }.Build();

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _errors = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Folders_layer_and_files_replace_or_surround()
    {
        (_folder["a/hello.md"], _folder["a/hello-pre.md"], _folder["a/hello-post.md"]) = (
            "lost",
            "First",
            "Bye {name}\n"
        );
        (_folder["b/hello.md"], _folder["b/_part.md"], _folder["b/hello-pre.txt"]) = (
            "---\ntemperature: 0\n---\n{{ include 'part' }}",
            "Hi {name}\n",
            "Second\n"
        );
        (_folder["b/chat/ask-pre.md"], _folder["b/chat/ask-post.md"]) = ("Age {{ u.age }}.\n", "assistant:\nWell,");
        var library = Library(PromptOverrides.FromDirectories([_folder.At("a"), _folder.At("b")]));
        var hello = App.Call("hello", Name, library);

        Assert.Equal("First\nSecond\nHi Ann\nBye Ann\n", hello.Render());
        Assert.Equal(("m", 0f), (hello.ToChatOptions().ModelId, hello.ToChatOptions().Temperature));
        Assert.NotEqual(App.Call("hello", Name).Info.Hash, hello.Info.Hash);
        Assert.Equal(
            "[system]Age 3.\nS[user]A[assistant]Well,",
            Everywhere.Show(App.Call("chat/ask", """{"u":{"name":"A","age":3}}""", library).ToMessages())
        );
    }

    [Fact]
    public void Overrides_add_tool_calls_with_distinct_ids_and_their_text_joins_no_result()
    {
        const string Example =
            "---\ninput: { tool_calls: true }\n---\ncall[name=f, id=a]:\n{\"n\": {{ u.name }} }\nresult[id=a]:\nok";
        (_folder["chat/ask.md"], _folder["chat/ask-pre.md"], _folder["chat/ask-post.md"]) = (Example, Example, "Go");
        var library = Library(PromptOverrides.FromDirectory(_folder.Root));

        Assert.Equal(
            """[assistant]<a: f {"n":"A"}>[tool]<a: ok>[assistant]<a_2: f {"n":"A"}>[tool]<a_2: ok>[user]Go""",
            Everywhere.Show(App.Call("chat/ask", """{"u":{"name":"A","age":3}}""", library).ToMessages())
        );
    }

    [Theory]
    [InlineData("hello.md", "Hi {nmae}", "PG0101: 'nmae' is not an input of this prompt. Did you mean 'name'?")]
    [InlineData("hello.md", "---\nage(int):\n---\nHi", "cannot add one")]
    [InlineData("hello.md", "---\nname(int):\n---\n{name}", "cannot make it int")]
    [InlineData("hello.md", "---\ninput:\n  rules:\n    name: { max_length: 99 }\n---\n{name}", "can only tighten")]
    [InlineData("hello.md", "user:\nHi", "cannot have roles")]
    [InlineData("helo.md", "Hi", "Did you mean 'hello'?")]
    [InlineData("chat/ask.md", "{{ u.height }}", "PG0103")]
    [InlineData("chat/ask.md", "---\noutput:\n  schema: { n: string }\n---\nHi", "output schema differs")]
    public void A_bad_override_stops_start_up(string path, string text, string expected)
    {
        _folder[path] = text;

        Assert.Contains(
            expected,
            Assert.Throws<PromptLoadException>(() => Library(PromptOverrides.FromDirectory(_folder.Root))).Message
        );
    }

    [Fact]
    public void The_compiled_rules_still_hold_and_an_override_can_add_more()
    {
        _folder["hello.md"] = "---\ninput:\n  rules:\n    name: { deny: Bob }\n---\n{name}";
        var library = Library(PromptOverrides.FromDirectory(_folder.Root));

        Assert.Equal(
            "max_length",
            Assert.Throws<PromptInputException>(() => App.Call("hello", """{"name":"Bartholomew"}""", library)).Rule
        );
        Assert.Equal(
            "deny",
            Assert.Throws<PromptInputException>(() => App.Call("hello", """{"name":"Bob"}""", library)).Rule
        );
    }

    [Fact]
    public void Reloading_follows_saves_renames_and_deletes_and_keeps_the_last_good_version()
    {
        using var overrides = PromptOverrides.FromDirectory(_folder.Root, watch: true, this);
        var library = Library(overrides);
        string Text() => App.Call("hello", Name, library).Render();

        _folder["hello.md"] = "One {name}";
        Until(() => Text() == "One Ann");
        foreach (var halfWritten in (string[])["", "---\ndescription: Tw"])
        {
            _errors.Clear();
            _folder["hello.md"] = halfWritten;
            Until(() => !_errors.IsEmpty);
            Assert.Equal("One Ann", Text());
        }

        _folder["hello.md.tmp"] = "Two {name}";
        File.Move(_folder.At("hello.md.tmp"), _folder.At("hello.md"), overwrite: true);
        Until(() => Text() == "Two Ann");
        File.Delete(_folder.At("hello.md"));
        Until(() => Text() == "Hello Ann\n");
    }

    [Fact]
    public async Task Threads_that_race_swapped_links_see_one_whole_version_and_their_own_value()
    {
        foreach (var (version, temperature) in (ValueTuple<char, int>[])[('A', 0), ('B', 2)])
        {
            _folder[$"..{version}/hello-pre.md"] = $"pre {version}";
            _folder[$"..{version}/hello.md"] =
                $"---\ntemperature: {temperature}\n---\n{version} {{{{ name }}}} {{{{ include 'part' }}}}";
            _folder[$"..{version}/_part.md"] = $"part {version}";
            _folder[$"..{version}/hello-post.md"] = $"post {version} {{name}}";
        }

        _folder.Link("..data", "..A");
        foreach (var file in (string[])["hello-pre.md", "hello.md", "_part.md", "hello-post.md"])
            _folder.Link(file, "..data/" + file);
        using var overrides = PromptOverrides.FromDirectory(_folder.Root, watch: true, this);
        using var stop = new CancellationTokenSource();
        var library = Library(overrides);
        var readers = Enumerable
            .Range(0, 4)
            .Select(id =>
                Task.Factory.StartNew(
                    () =>
                    {
                        for (; !stop.IsCancellationRequested; Thread.Yield())
                        {
                            var prompt = App.Call("hello", $$"""{"name":"{{id}}"}""", library);
                            var version = prompt.ToChatOptions().Temperature == 0 ? 'A' : 'B';
                            Assert.Equal(
                                $"pre {version}\n{version} {id} part {version}\npost {version} {id}",
                                prompt.Render()
                            );
                        }
                    },
                    TaskCreationOptions.LongRunning
                )
            )
            .ToList();

        foreach (var version in "BAB")
        {
            Directory.Delete(_folder.At("..data"));
            Directory.CreateSymbolicLink(_folder.At("..data"), $"..{version}");
            Until(() => App.Call("hello", Name, library).Render().Contains($"pre {version}"));
        }

        await stop.CancelAsync();
        await Task.WhenAll(readers);
    }

    [Fact]
    public void A_swap_in_the_middle_of_a_read_is_seen()
    {
        (_folder["..A/hello.md"], _folder["..B/hello.md"]) = ("A", "B");
        _folder.Link("..data", "..A");
        _folder.Link("hello.md", "..data/hello.md");
        using var watcher = new FolderWatcher([_folder.Root], () => { });
        watcher.Dispose();
        Assert.True(watcher.IsStill());

        Directory.Delete(_folder.At("..data"));
        _folder.Link("..data", "..B");

        Assert.False(watcher.IsStill());
    }

    [Fact]
    public void One_line_registers_the_library_with_its_overrides()
    {
        _folder["hello.md"] = "Hi {name}";
        var type = App.Library().GetType();
        var services = new ServiceCollection();
        typeof(PromptServiceCollectionExtensions)
            .GetMethod("AddPromptLibrary")
            .MakeGenericMethod(type)
            .Invoke(null, [services, _folder.Root, true, null]);
        using var provider = services.BuildServiceProvider();

        Assert.Equal("Hi Ann", App.Call("hello", Name, provider.GetRequiredService(type)).Render());
    }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Error;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    ) => _errors.Enqueue(formatter(state, exception));

    private static object Library(PromptOverrides overrides) => App.Library(new PromptOptions { Source = overrides });

    private static void Until(Func<bool> holds) => Assert.True(SpinWait.SpinUntil(holds, TimeSpan.FromMinutes(1)));
}
