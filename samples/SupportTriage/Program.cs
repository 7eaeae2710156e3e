using System.ClientModel;
using System.Text.Json;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using OpenAI;
using PromptGen;
using SupportTriage.Prompts;
using SupportTriage.Prompts.Support;

var baseUrl = Environment.GetEnvironmentVariable("OPENAI_BASE_URL");
var key = Environment.GetEnvironmentVariable("OPENAI_API_KEY");
var model = Environment.GetEnvironmentVariable("OPENAI_MODEL");

var services = new ServiceCollection();
services.AddPromptLibrary<PromptLibrary>(
    overrides: Path.Combine(AppContext.BaseDirectory, "overrides"),
    watch: true,
    configure: options => options.Environment = Environment.GetEnvironmentVariable("PROMPT_ENVIRONMENT")
);
if (baseUrl is not null || key is not null)
{
    var service = new OpenAIClient(
        new ApiKeyCredential(key ?? "none"),
        new OpenAIClientOptions { Endpoint = baseUrl is null ? null : new Uri(baseUrl) }
    );
    services.AddSingleton(
        service.GetChatClient(model ?? "set by the prompt").AsIChatClient().AsBuilder().UsePromptGenOpenAI().Build()
    );
}

await using var provider = services.BuildServiceProvider();
var prompt = provider
    .GetRequiredService<PromptLibrary>()
    .Support.Triage(
        ticket: args.Length > 0 ? args[0] : "I was charged twice for order A-1042.",
        plan: TriagePlan.Business,
        history: [new ChatMessage(ChatRole.User, "Hello?"), new ChatMessage(ChatRole.Assistant, "How can I help?")]
    );

if (provider.GetService<IChatClient>() is { } client)
{
    var triage = (await client.RunAsync(prompt, new ChatOptions { ModelId = model })).Value;
    Console.WriteLine($"{triage.Team}, urgency {triage.Urgency}: {triage.Summary}");
    return;
}

var settings = prompt.ToChatOptions();
Console.WriteLine("Set OPENAI_BASE_URL or OPENAI_API_KEY to send this request.\n");
Console.WriteLine(prompt);
Console.WriteLine($"tools: {string.Join(", ", settings.Tools?.Select(tool => tool.Name) ?? [])}");
Console.WriteLine(JsonSerializer.Serialize(settings, AIJsonUtilities.DefaultOptions));
