using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PromptGen.Tool.Describing;

namespace PromptGen.Tool.Preview;

/// <summary>Serves the page and its data. It answers only its own page, reads only prompts, and writes nothing.</summary>
internal static class PreviewServer
{
    private static readonly JsonSerializerOptions Json = new(Terminal.JsonOptions)
    {
        WriteIndented = false,
        MaxDepth = 1024,
        Converters = { new JsonStringEnumConverter<Control>(JsonNamingPolicy.CamelCase) },
    };

    private static readonly (string Route, string Resource, string Type)[] Assets =
    [
        ("/", "index.html", "text/html"),
        ("/app.css", "app.css", "text/css"),
        ("/icon.svg", "icon.svg", "image/svg+xml"),
        .. new[] { "app.js", "dom.js", "editors.js", "form.js", "json.js", "panels.js", "tree.js" }.Select(script =>
            ("/" + script, script, "text/javascript")
        ),
    ];

    public static async Task RunAsync(LivePrompts prompts, int port, CancellationToken cancellation)
    {
        // An empty builder reads no settings file or environment variable, so nothing can open another address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore();
        await using var app = builder.Build();
        app.Use(GuardAsync);
        foreach (var (route, resource, type) in Assets)
            app.MapGet(route, () =>
                Results.Stream(
                    typeof(PreviewServer).Assembly.GetManifestResourceStream(resource)!,
                    type + "; charset=utf-8"
                )
            );

        app.MapGet("/api/prompts", () => Results.Json(PromptViews.Tree(prompts.Current), Json));
        app.MapGet("/api/prompt", (string id) => Found(() => PromptViews.Form(prompts.Current, id)));
        app.MapPost("/api/render", (string id, Dictionary<string, string> values) =>
            Found(() => new RenderView(prompts.Current, prompts.Root, id, values).Build())
        );
        app.MapGet("/api/changes", (HttpContext context) =>
            StreamChangesAsync(context, prompts, app.Lifetime.ApplicationStopping)
        );

        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception fault) when (fault is IOException or System.Net.Sockets.SocketException)
        {
            var cause =
                fault.InnerException is Microsoft.AspNetCore.Connections.AddressInUseException
                    ? "is already in use"
                    : $"cannot be opened ({fault.Message})";
            throw new ToolException(
                ExitCode.Usage,
                $"Port {port} {cause}. Choose another with --port, or any free one with --port 0."
            );
        }

        Terminal.Line(app.Urls.First() + "/");
        Terminal.Note($"Previewing {prompts.Root}. Press Ctrl+C to stop.");
        _ = Task.Run(() => Tokens.Count("Loads the encoding before the first request needs it."), cancellation);
        await app.WaitForShutdownAsync(cancellation);
    }

    private static IResult Found(Func<object> view)
    {
        try
        {
            return Results.Json(view(), Json);
        }
        catch (PromptNotFoundException fault)
        {
            return Results.Json(new { error = fault.Message }, Json, statusCode: StatusCodes.Status404NotFound);
        }
    }

    // Another site can point its own name at this machine, or post to it from a browser. Its Host or Origin gives it away.
    private static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        var isOwnHost =
            request.Host.Host is "127.0.0.1" or "localhost"
            && (request.Host.Port ?? 80) == context.Connection.LocalPort;
        if (!isOwnHost || request.Headers.Origin.Any(origin => origin != $"http://{request.Host}"))
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            return context.Response.WriteAsync(
                $"The preview answers only its own page, at http://127.0.0.1:{context.Connection.LocalPort}/. From another machine, forward that port to the same number."
            );
        }

        headers.ContentSecurityPolicy =
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        return next(context);
    }

    private static async Task StreamChangesAsync(HttpContext context, LivePrompts prompts, CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        context.Response.ContentType = "text/event-stream";
        try
        {
            while (true)
            {
                var replaced = prompts.Current.Replaced.Task;
                await context.Response.WriteAsync("retry: 1000\ndata: changed\n\n", stop.Token);
                await replaced.WaitAsync(stop.Token);
            }
        }
        catch (OperationCanceledException)
        {
            // The page was closed, or the server is stopping.
        }
    }
}
