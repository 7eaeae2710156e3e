using Microsoft.Agents.AI;
using PromptGen;
using Workflow;
using Workflow.Prompts;

const int MostRounds = 3;

// A web application would take the caller from its signed-in user.
var caller = args.ElementAtOrDefault(0) ?? "ada@example.com";
var complaint = args.ElementAtOrDefault(1) ?? "The thing I bought is broken.";

var prompts = new PromptLibrary();
using var client = Models.FromEnvironment();

// The agent's instructions, settings, tools and reply all come from desk/agent.md. One tool is another prompt.
var desk = prompts.Desk.Agent(shop: "Northwind");
var options = desk.ToAgentOptions(Orders.ToolFor(caller), prompts.GetEntry("desk/policy").AsAIFunction(client));
var agent = new ChatClientAgent(client, new ChatClientAgentOptions { ChatOptions = options });

Console.WriteLine($"Customer: {complaint}");
if (await DecideAsync() is not { } decision)
{
    Console.WriteLine("Nothing was decided, so the complaint stays open.");
    return;
}

Console.WriteLine($"Decision: {decision}");
Console.WriteLine(await WriteLetterAsync(decision) ?? "No draft passed the review, so a person must write the letter.");

// The session holds the conversation between the agent's questions.
async Task<string?> DecideAsync()
{
    var session = await agent.CreateSessionAsync();
    var message = complaint;
    for (var round = 0; round < MostRounds && message is not null; round++)
    {
        var response = await agent.RunAsync(message, session);

        // Text that came with a tool call is no part of the reply.
        var reply = desk.ParseOutput(response.Messages[^1].Text);
        if (string.IsNullOrEmpty(reply.Question))
            return reply.Decision;

        Console.WriteLine($"Agent: {reply.Question}");
        message = Console.ReadLine();
    }

    return null;
}

// Each prompt's typed reply is the next one's input, and the objections so far are the loop's state.
async Task<string?> WriteLetterAsync(string outcome)
{
    List<string> objections = [];
    while (objections.Count < MostRounds)
    {
        var draft = (await client.RunAsync(prompts.Letter.Draft(outcome, objections))).Value;
        var review = (await client.RunAsync(prompts.Letter.Review(outcome, draft.Body))).Value;
        if (string.IsNullOrEmpty(review.Objection))
            return $"Subject: {draft.Subject}\n{draft.Body}";

        Console.WriteLine($"Review: {review.Objection}");
        objections.Add(review.Objection);
    }

    return null;
}
