using System.Text.Json;
using Microsoft.Extensions.AI;
using Microsoft.SemanticKernel;
using Microsoft.SemanticKernel.ChatCompletion;
using KernelText = Microsoft.SemanticKernel.TextContent;
using TextContent = Microsoft.Extensions.AI.TextContent;

namespace PromptGen.Tests.Differential;

/// <summary>What Semantic Kernel hands to a chat service, changed only where docs/formats.md lists a difference.</summary>
internal static class SemanticKernelReference
{
    public static IReadOnlyList<IReadOnlyList<string>> Render(IReadOnlyList<Trial> trials) =>
        [.. trials.Select(trial => trial.Inputs.Select(inputs => Messages(trial.Body, inputs)).ToList())];

    /// <summary>PromptGen's messages, in the form that the reference gives.</summary>
    public static string Show(Prompt prompt) =>
        string.Concat(
            prompt
                .ToMessages()
                .Select(message =>
                    Show(
                        message.Role.Value,
                        message.Contents.Select(part =>
                            (part as TextContent)?.Text ?? $"<{((UriContent)part).Uri.OriginalString}>"
                        )
                    )
                )
        );

    /// <summary>The messages of a rendered template, as Semantic Kernel's own chat parser finds them.</summary>
    /// <param name="escaped">The text with its values escaped.</param>
    /// <param name="plain">The text with its values as they are.</param>
    public static string Parse(string escaped, string plain)
    {
        var service = new Listener();
        service.GetChatMessageContentsAsync(escaped).GetAwaiter().GetResult();

        // Outside a message nothing undoes the escaping, and PromptGen never escapes a value.
        return service.Heard is [var only] && only.Content == escaped
            ? Show("user", [plain])
            : string.Concat(
                service.Heard.Select(message => Show(message.Role.Label.ToLowerInvariant(), message.Items.Select(Part)))
            );
    }

    private static string Show(string role, IEnumerable<string> parts) => $"[{role}]{string.Join('|', parts)}";

    private static string Messages(string template, string inputs)
    {
        try
        {
            return Parse(Fill(template, inputs, escapesValues: true), Fill(template, inputs, escapesValues: false));
        }
        catch (KernelException)
        {
            return null;
        }
    }

    private static string Part(KernelContent part) =>
        (part as KernelText)?.Text ?? $"<{((ImageContent)part).Uri.OriginalString}>";

    private static string Fill(string template, string inputs, bool escapesValues)
    {
        var values = JsonSerializer.Deserialize<Dictionary<string, string>>(inputs);
        return new KernelPromptTemplateFactory { AllowDangerouslySetContent = !escapesValues }
            .Create(new PromptTemplateConfig(template))
            .RenderAsync(
                new Kernel(),
                new KernelArguments(values.ToDictionary(one => one.Key, one => (object)one.Value))
            )
            .GetAwaiter()
            .GetResult();
    }

    private sealed class Listener : IChatCompletionService
    {
        public ChatHistory Heard { get; private set; }

        public IReadOnlyDictionary<string, object> Attributes { get; } = new Dictionary<string, object>();

        public Task<IReadOnlyList<ChatMessageContent>> GetChatMessageContentsAsync(
            ChatHistory chatHistory,
            PromptExecutionSettings executionSettings = null,
            Kernel kernel = null,
            CancellationToken cancellationToken = default
        )
        {
            Heard = chatHistory;
            return Task.FromResult<IReadOnlyList<ChatMessageContent>>([]);
        }

        public IAsyncEnumerable<StreamingChatMessageContent> GetStreamingChatMessageContentsAsync(
            ChatHistory chatHistory,
            PromptExecutionSettings executionSettings = null,
            Kernel kernel = null,
            CancellationToken cancellationToken = default
        ) => throw new NotSupportedException();
    }
}
