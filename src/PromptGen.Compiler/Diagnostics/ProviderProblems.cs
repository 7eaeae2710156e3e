using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Diagnostics;

/// <summary>What a prompt would lose on its way to a provider, or be refused for.</summary>
internal static class ProviderProblems
{
    public static Problem NeverSent(Span at, string setting, ChatApi api) =>
        new(
            Rule.DoubtfulRequest,
            at,
            $"'{setting}' will not reach {ChatApis.NameOf(api)}, because its client or its service has no place for it. Remove it, or keep it in an environment with another model."
        );

    public static Problem NeedsMiddleware(Span at, string what, ChatApi api)
    {
        var provider = api == ChatApi.Anthropic ? "Anthropic" : "OpenAI";
        return new(
            Rule.DoubtfulRequest,
            at,
            $"{provider}'s client does not send {what} by itself. Add the package PromptGen.{provider}, and call UsePromptGen{provider}() on the client's builder."
        );
    }

    public static Problem RefusedByAnthropic(Span at, string what, string advice) =>
        new(Rule.DoubtfulRequest, at, $"Anthropic is likely to refuse {what}. {advice}");
}
