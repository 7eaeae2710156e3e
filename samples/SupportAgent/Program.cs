using Anthropic;
using Microsoft.Extensions.AI;
using Microsoft.ML.Tokenizers;
using PromptGen;
using SupportAgent;
using SupportAgent.Prompts;

var question = args.ElementAtOrDefault(0) ?? "Can I return my kettle?";
List<ChatMessage> history = [new(ChatRole.User, "Hello."), new(ChatRole.Assistant, "Hello, how can I help?")];

// Anthropic publishes no tokenizer, so this one gives an estimate. Leave room for that in the budget.
var tokenizer = TiktokenTokenizer.CreateForEncoding("o200k_base");
var prompts = new PromptLibrary(new PromptOptions { CountTokens = text => tokenizer.CountTokens(text) });
using var client = Connect();

// The prompt is cut to its budget as it is made, and no page can close the tag that it stands in.
var prompt = prompts.Answer(question, Shop.Handbook, Shop.Search(question), history, Shop.Topics);
var budget = prompt.GetBudget()!;
Console.WriteLine(prompt);
Console.WriteLine($"{budget.Tokens} of {budget.MaxTokens} tokens, without {budget.Dropped["pages"]} pages.");

// The topic is one of the shop's, each source is a page that was sent, and each quotation is in that page.
var result = await client.RunAsync(prompt);
Console.WriteLine($"{result.Value.Topic}: {result.Value.Answer}");
foreach (var claim in result.Value.Claims)
    Console.WriteLine($"  [{claim.Source}] \"{claim.Quote}\"");

if (result.Response.Usage?.CachedInputTokenCount is { } cached)
    Console.WriteLine($"{cached} tokens came from the provider's cache.");

// The middleware is what sends the cache marks. Anthropic's client reads its key and its address from the environment.
static IChatClient Connect()
{
    if (Environment.GetEnvironmentVariable("ANTHROPIC_API_KEY") is not null)
        return new AnthropicClient().AsIChatClient().AsBuilder().UsePromptGenAnthropic().Build();

    Console.WriteLine("Scripted model: its reply is fixed. Set ANTHROPIC_API_KEY to use a real one.\n");
    return new ScriptedModel();
}
