using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Requests;
using PromptGen.Settings;

namespace PromptGen.Tool.Describing;

/// <summary>The settings that <c>ChatOptions</c> has no property for, and that an application's client may never send.</summary>
internal static class PassedOn
{
    /// <summary>Their names, in any environment. <c>strict</c> is not one: OpenAI's client looks for it.</summary>
    public static List<string> NamesIn(CompiledPrompt prompt) =>
        [
            .. prompt
                .Settings.Concat(prompt.Environments.SelectMany(environment => environment.Value.Entries))
                .Where(setting => SettingsReader.IsPassedOn(setting) && setting.Key != Strictness.OpenAIKey)
                .Select(setting => setting.Key)
                .Distinct(),
        ];

    public static string? Explain(IReadOnlyList<string> names) =>
        names.Count == 0
            ? null
            : $"{string.Join(", ", names)}\nOnly in AdditionalProperties. OpenAI's and Anthropic's clients send them with PromptGen's middleware, as 'promptgen run' does.";
}
