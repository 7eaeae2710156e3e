using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PromptGen.AspNetCore;

namespace PromptGen.Tests.Web;

/// <summary>An app in Development on a loopback port, with a generated library and a scripted model.</summary>
internal sealed class Site : IAsyncDisposable, ILoggerProvider, ILogger
{
    public static readonly Dictionary<string, string> Files = new()
    {
        ["support/echo.md"] = "---\nsay: What to say\n---\n{say}",
        ["support/triage.md"] = """
            ---
            description: Sort a ticket
            ticket: The words
            plan?(free|business): The plan
            count?(integer): How many
            history?(messages): So far
            input:
              rules:
                ticket: { max_length: 200 }
            output:
              schema:
                urgency: integer
                next_step(enum): [needs_info, close]
                summary?: string
            ---
            system:
            SECRET-TEMPLATE {{ plan }} {{ count }}

            {{ history }}

            user:
            {{ ticket }}
            """,
        ["support/deep/tree.md"] = "---\nroot(Node): A tree\noutput: { schema: Node }\n---\n{{ root | json }}",
        ["support/divide.md"] = "---\nby(integer): A number\n---\nSECRET-TEMPLATE {{ 10 // by }}",
        ["support-internal/keys.md"] = "SECRET-TEMPLATE",
        ["question/[type]/basic/user.md"] = "Basic {topic}",
        ["question/[type]/advanced/user.md"] = "Advanced {topic}",
        ["closed/sealed.md"] = "---\nthing(Sealed): No constructor\n---\n{{ thing.Name }}",
    };

    private static readonly Lazy<Build> Built = new(() =>
    {
        var build = new TestProject(Files)
        {
            Code = """
                public sealed record Node(string Name, System.Collections.Generic.List<Node> Children, Node? Twin = null);
                public sealed class Sealed { private Sealed() { } public string Name => ""; }
                """,
        }.Build();
        build.Load();
        return build;
    });

    public Site(Action<IServiceCollection> configure = null)
    {
        var builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { EnvironmentName = "Development" });
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders().AddProvider(this);
        builder.Services.AddSingleton(Library).AddSingleton<IChatClient>(Model);
        configure?.Invoke(builder.Services);
        App = builder.Build();
    }

    public static Type Library => Built.Value.Load().GetType("App.Prompts.PromptLibrary");

    public WebApplication App { get; }

    public EchoModel Model { get; } = new();

    public ConcurrentQueue<Exception> Logged { get; } = [];

    public Visitor Visitor { get; private set; }

    public static Prompt Fill(string id, string inputs) => Built.Value.Call(id, inputs);

    public IEndpointConventionBuilder MapPrompt(string id, string pattern, IEndpointRouteBuilder group = null) =>
        Call(nameof(PromptEndpointExtensions.MapPrompt), Built.Value.ClassOf(id), [group ?? App, pattern]);

    public IEndpointConventionBuilder MapPrompts(string prefix, string folder) =>
        Call(nameof(PromptEndpointExtensions.MapPrompts), Library, [App, prefix, folder]);

    public async Task<Visitor> StartAsync()
    {
        await App.StartAsync();
        return Visitor = new Visitor(App.Urls.Single());
    }

    public async ValueTask DisposeAsync()
    {
        Visitor?.Dispose();
        await App.DisposeAsync();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    void IDisposable.Dispose() { }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    )
    {
        if (logLevel >= LogLevel.Error)
            Logged.Enqueue(exception);
    }

    private static IEndpointConventionBuilder Call(string name, Type type, object[] arguments) =>
        (IEndpointConventionBuilder)
            typeof(PromptEndpointExtensions)
                .GetMethod(name)
                .MakeGenericMethod(type)
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
