using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using PromptGen.AspNetCore.Mapping;
using PromptGen.CompilerServices;

namespace PromptGen.AspNetCore;

/// <summary>Serves prompts over HTTP. The library and the <see cref="IChatClient"/> come from the container.</summary>
public static class PromptEndpointExtensions
{
    /// <summary>Maps a POST that takes a prompt's inputs as a JSON object, and answers with the model's reply.</summary>
    /// <typeparam name="TPrompt">The prompt's generated class.</typeparam>
    /// <param name="endpoints">The app, or a group.</param>
    /// <param name="pattern">The route. Each of its <c>{values}</c> fills the input of that name.</param>
    /// <exception cref="InvalidOperationException">The library or the client is not registered, or requests could not fill the prompt.</exception>
    public static IEndpointConventionBuilder MapPrompt<TPrompt>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string pattern
    )
        where TPrompt : Prompt
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(pattern);
        var library = typeof(TPrompt).Assembly.GetCustomAttribute<PromptLibraryAttribute>()?.Library
            ?? throw new InvalidOperationException(
                $"{typeof(TPrompt).Name} is not a prompt class that PromptGen 0.2 or later generated."
            );

        using var scope = endpoints.ServiceProvider.CreateScope();
        var entry = CatalogOf(scope.ServiceProvider, library).GetEntry<TPrompt>();
        return Map(endpoints, pattern, new PromptEndpoint(library, entry, pattern));
    }

    /// <summary>Maps a POST for each prompt in a folder and its subfolders, at the prefix followed by the prompt's path.</summary>
    /// <typeparam name="TLibrary">A generated library, or <c>PromptLoader</c>.</typeparam>
    /// <param name="endpoints">The app, or a group.</param>
    /// <param name="prefix">The start of every route, such as <c>/ai</c>.</param>
    /// <param name="folder">A path from the prompt root, such as <c>support</c>. A <c>[param]</c> folder below it becomes a route value.</param>
    /// <returns>A builder whose conventions apply to all the folder's endpoints.</returns>
    /// <exception cref="InvalidOperationException">The library or the client is not registered, the folder has no prompts, or requests could not fill one.</exception>
    public static IEndpointConventionBuilder MapPrompts<TLibrary>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string prefix,
        string folder
    )
        where TLibrary : class, IPromptCatalog
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(prefix);
        ArgumentNullException.ThrowIfNull(folder);

        using var scope = endpoints.ServiceProvider.CreateScope();
        var entries = EntriesIn(CatalogOf(scope.ServiceProvider, typeof(TLibrary)), folder);
        var group = endpoints.MapGroup("");
        foreach (var entry in entries)
        {
            var pattern = $"{prefix.TrimEnd('/')}/{entry.UrlPath}";
            Map(group, pattern, new PromptEndpoint(typeof(TLibrary), entry, pattern));
        }

        return group;
    }

    private static IPromptCatalog CatalogOf(IServiceProvider services, Type library)
    {
        if (services.GetService<IServiceProviderIsService>()?.IsService(typeof(IChatClient)) == false)
            throw new InvalidOperationException(
                "Prompt endpoints need an IChatClient, and none is registered. Call services.AddSingleton<IChatClient>(client) or services.AddChatClient(client)."
            );

        return (IPromptCatalog?)services.GetService(library)
            ?? throw new InvalidOperationException(
                $"Prompt endpoints need {library.FullName}, which is not registered. Add one with services.AddSingleton<{library.Name}>(...)."
            );
    }

    private static List<PromptEntry> EntriesIn(IPromptCatalog catalog, string folder)
    {
        var start = folder.Trim('/').Replace('[', '{').Replace(']', '}') + "/";
        var all = catalog.GetEntries();
        var inside = all.Where(entry => entry.UrlPath.StartsWith(start, StringComparison.Ordinal)).ToList();
        if (inside.Count > 0)
            return inside;

        var folders = all.Select(entry => entry.UrlPath.Split('/'))
            .Where(steps => steps.Length > 1)
            .Select(steps => steps[0].Replace('{', '[').Replace('}', ']'))
            .Distinct()
            .DefaultIfEmpty("none");
        throw new InvalidOperationException(
            $"There are no prompts in a folder '{folder}'. The folders at the prompt root are: {string.Join(", ", folders)}."
        );
    }

    private static IEndpointConventionBuilder Map(
        IEndpointRouteBuilder endpoints,
        string pattern,
        PromptEndpoint endpoint
    )
    {
        RequestDelegate handler = endpoint.HandleAsync;
        var builder = endpoints.MapPost(pattern, handler).WithDisplayName($"HTTP: POST {pattern} => {endpoint.Id}");
#if NET10_0_OR_GREATER
        // ASP.NET Core describes only those endpoints that have a method among their metadata.
        builder.WithMetadata(handler.Method).WithTags(endpoint.Id.Split('/')[0]);
        builder.AddOpenApiOperationTransformer(new OpenApi.OperationWriter(endpoint).WriteAsync);
#endif
        return builder;
    }
}
