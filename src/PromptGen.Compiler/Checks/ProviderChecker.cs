using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Checks;

/// <summary>Warns of what will not reach a provider: the one that the file names, or else any whose client the project has.</summary>
internal sealed class ProviderChecker(CompiledPrompt prompt, ProjectClients clients)
{
    public static IEnumerable<Problem> Check(CompiledPrompt prompt, ProjectClients clients) =>
        prompt.Path.Role == FileRole.Prompt
            ? prompt.SettingsInEachEnvironment.SelectMany(new ProviderChecker(prompt, clients).CheckUnder)
            : [];

    /// <summary>Whether the project's middleware sends what these settings only pass on.</summary>
    public static bool HasMiddlewareFor(DataMap settings, ProjectClients clients) =>
        Names(settings, ChatApi.Anthropic) ? clients.HasFlag(ProjectClients.AnthropicMiddleware)
        : PrefixOf(settings) is null
            ? (clients & (ProjectClients.OpenAIMiddleware | ProjectClients.AnthropicMiddleware)) != 0
        : Names(settings, ChatApi.OpenAIChat) && clients.HasFlag(ProjectClients.OpenAIMiddleware);

    private static string? PrefixOf(DataMap settings) => ModelName.Split(settings["model"]?.Text ?? "").Provider;

    private static bool Names(DataMap settings, ChatApi api) =>
        PrefixOf(settings) is { } prefix && ModelName.ProvidersOf(api).Contains(prefix);

    private IEnumerable<Problem> CheckUnder(DataMap settings)
    {
        var named = ApisOf(settings).ToList();
        var problems = named
            .SelectMany(api => NeverSent(settings, api))
            .GroupBy(problem => problem.Place)
            .Select(same => same.First())
            .ToList();
        if (named.Contains(ChatApi.Anthropic))
            problems.AddRange(AnthropicChecker.Check(prompt));

        var isOpen = PrefixOf(settings) is null;
        if (
            Lacks(ProjectClients.OpenAI, ProjectClients.OpenAIMiddleware)
            && (isOpen || Names(settings, ChatApi.OpenAIChat))
        )
            problems.AddRange(NeedsMiddleware(settings, ChatApi.OpenAIChat));
        if (
            Lacks(ProjectClients.Anthropic, ProjectClients.AnthropicMiddleware)
            && (isOpen || named.Contains(ChatApi.Anthropic))
        )
            problems.AddRange(NeedsMiddleware(settings, ChatApi.Anthropic));

        return problems;
    }

    private bool Lacks(ProjectClients client, ProjectClients middleware) =>
        clients.HasFlag(client) && !clients.HasFlag(middleware);

    private IEnumerable<ChatApi> ApisOf(DataMap settings)
    {
        var openAI = clients.HasFlag(ProjectClients.OpenAIResponses) ? ChatApi.OpenAIResponses : ChatApi.OpenAIChat;
        return new[] { openAI, ChatApi.Anthropic, ChatApi.Gemini, ChatApi.Ollama }.Where(api => Names(settings, api));
    }

    private IEnumerable<Problem> NeverSent(DataMap settings, ChatApi api) =>
        settings
            .Where(setting => ReachOf(setting, api) == Reach.Never && IsCertain(setting, api))
            .Select(setting => ProviderProblems.NeverSent(setting.KeySpan, setting.Key, api));

    // Gemini and Ollama can also be called through OpenAI's client, and OpenAI through either of its two.
    private bool IsCertain(DataEntry setting, ChatApi api) =>
        api switch
        {
            ChatApi.Gemini => clients.HasFlag(ProjectClients.Gemini),
            ChatApi.Ollama => clients.HasFlag(ProjectClients.Ollama) || !SettingsReader.IsPassedOn(setting),
            ChatApi.OpenAIChat => clients.HasFlag(ProjectClients.OpenAI)
                || ReachOf(setting, ChatApi.OpenAIResponses) == Reach.Never,
            _ => true,
        };

    private Reach ReachOf(DataEntry setting, ChatApi api) =>
        setting switch
        {
            // These have a warning of their own, or ask for what happens anyway.
            _ when ReasoningKeys.IsInexpressible(setting) || setting.Key == "stream" => Reach.Sent,
            { Key: Descriptor.CacheSetting } when !SettingsReader.AsksForCache(new DataMap([setting])) => Reach.Sent,
            { Key: "toolChoice", Value.Text: "auto" or "none" } => Reach.Sent,
            { Key: "store", Value.IsTrue: false } when api is not (ChatApi.OpenAIChat or ChatApi.OpenAIResponses) =>
                Reach.Sent,
            { Key: "responseFormat", Value.Text: "json" } when api == ChatApi.Anthropic && prompt.Output is null =>
                Reach.Never,
            _ => SettingsReader.IsPassedOn(setting)
                ? ChatApis.ReachOfPassedOn(api, setting.Key)
                : ChatApis.ReachOf(api, setting.Key),
        };

    private IEnumerable<Problem> NeedsMiddleware(DataMap settings, ChatApi api)
    {
        foreach (var setting in settings.Where(setting => ReachOf(setting, api) == Reach.ByMiddleware))
            yield return ProviderProblems.NeedsMiddleware(
                setting.KeySpan,
                $"'{(setting.Key == Descriptor.CacheSetting ? SettingsReader.CacheKey : setting.Key)}'",
                api
            );

        var keywords = prompt
            .Output?.Reach()
            .Where(type => type is not AnyType)
            .SelectMany(type => type.Keywords?.Entries.Where(keyword => IsEnforced(keyword, type, api)) ?? []);
        if (keywords?.FirstOrDefault() is { } limit)
            yield return ProviderProblems.NeedsMiddleware(
                prompt.OutputPlace,
                $"the reply's '{limit.Key}' as a keyword that the service enforces",
                api
            );
    }

    private static bool IsEnforced(DataEntry keyword, PromptType type, ChatApi api) =>
        keyword.Key == "pattern"
            ? PortablePattern.Of(
                keyword.Value.Text ?? "",
                isWhole: type.Keywords![SchemaKeywords.WholePattern] is not null
            )
                is not null
            : api != ChatApi.Anthropic
                && SchemaBound.All.Any(bound => bound.Keyword == keyword.Key && bound.Measure != Measure.Entries);
}
