using Microsoft.Extensions.AI;
using PromptGen;
using PromptGen.AspNetCore;
using WebApi;
using WebApi.Prompts;
using WebApi.Prompts.Support;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddOpenApi();
builder.Services.AddSingleton<PromptLibrary>();
builder.Services.AddSingleton(Models.From(builder.Configuration));
builder.Services.AddSingleton(
    new Shop(builder.Configuration["Database"] ?? Path.Combine(AppContext.BaseDirectory, "shop.db"))
);
builder.Services.AddSingleton<Chat>();
builder.Services.AddHostedService<DigestJob>();

var app = builder.Build();
if (app.Services.GetRequiredService<IChatClient>() is ScriptedModel)
    Console.WriteLine(
        "A scripted model answers. Set OPENAI_BASE_URL or OPENAI_API_KEY, and OPENAI_MODEL, for a real one."
    );

app.UseWebSockets();
app.MapOpenApi();

// Prompts as routes. The folders 'orders' and 'chat' are not named, so nobody can call their prompts directly.
app.MapPrompt<TriagePrompt>("/triage");
app.MapPrompts<PromptLibrary>("/ai", "support");

// The inputs come from the database, and the reply goes to the caller, streamed if asked.
app.MapGet("/orders/{id:int}/summary", (int id, Shop shop, PromptLibrary prompts) =>
    shop.FindOrder(id) is { } order ? PromptResults.Run(prompts.Orders.Summary(order)) : Results.NotFound()
);

// The same, with the reply stored.
app.MapPost(
    "/orders/{id:int}/notes",
    async (int id, Shop shop, PromptLibrary prompts, IChatClient client, CancellationToken cancellation) =>
    {
        if (shop.FindOrder(id) is not { } order)
            return Results.NotFound();

        var prompt = prompts.Orders.Summary(order);
        var reply = await client.RunAsync(prompt, cancellationToken: cancellation);
        var note = new Note($"order-{id}", reply.Text, prompt.Info.Hash);
        shop.Add(note);
        return Results.Created($"/notes/{note.Topic}", note);
    }
);
app.MapGet("/notes/{topic}", (string topic, Shop shop) => shop.NotesOn(topic));

app.Map("/chat", (HttpContext context, Chat chat) => chat.TalkAsync(context));

app.Run();
