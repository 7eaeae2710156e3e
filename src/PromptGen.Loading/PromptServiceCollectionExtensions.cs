using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.Logging;
using PromptGen;
using PromptGen.Loading;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers prompt libraries.</summary>
public static class PromptServiceCollectionExtensions
{
    /// <summary>Registers a generated library as a singleton. It is made at once, so that a bad override stops start-up.</summary>
    /// <typeparam name="TLibrary">The generated <c>PromptLibrary</c>.</typeparam>
    /// <param name="services">Where to register it.</param>
    /// <param name="overrides">A folder of overrides, if there are any.</param>
    /// <param name="watch">Whether to reload that folder when it changes. Errors go to the container's logging.</param>
    /// <param name="configure">Sets the environment and tools, or a <see cref="PromptOptions.Source"/> of several folders, of configuration or of texts, which logs there too.</param>
    /// <exception cref="PromptLoadException">An override has errors.</exception>
    public static IServiceCollection AddPromptLibrary<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TLibrary
    >(
        this IServiceCollection services,
        string? overrides = null,
        bool watch = false,
        Action<PromptOptions>? configure = null
    )
        where TLibrary : class
    {
        var options = new PromptOptions
        {
            Source = overrides is null ? null : PromptOverrides.FromDirectory(overrides, watch),
        };
        configure?.Invoke(options);
        var constructor = typeof(TLibrary).GetConstructor([typeof(PromptOptions)])
            ?? throw new ArgumentException($"{typeof(TLibrary).FullName} is not a generated prompt library.");
        var library = (TLibrary)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [options], null);
        if (options.Source is not PromptOverrides source)
            return services.AddSingleton(library);

        // The container disposes only of what its factories return.
        return services
            .AddKeyedSingleton(typeof(TLibrary), (_, _) => source)
            .AddSingleton(provider =>
            {
                var owned = provider.GetRequiredKeyedService<PromptOverrides>(typeof(TLibrary));
                if (provider.GetService<ILoggerFactory>() is { } logging)
                    owned.OfferLogger(logging.CreateLogger(typeof(PromptOverrides).FullName!));
                return library;
            });
    }
}
