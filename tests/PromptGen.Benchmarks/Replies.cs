using System.Text.Json;
using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.SemanticKernel;

namespace PromptGen.Benchmarks;

public class CleanJson : Work
{
    private readonly string _reply = new(Review.Json);
    private readonly string _fenced = $"Here it is:\n```json\n{Review.Json}\n```";
    private readonly Prompt<Review> _prompt;

    public CleanJson() => _prompt = Library.Requests.Review("", "");

    [Benchmark(Baseline = true)]
    public Review SystemTextJson() => JsonSerializer.Deserialize(_reply, ReviewJson.Default.Review);

    [Benchmark]
    public Review PromptGen() => _prompt.ParseOutput(_reply);

    [Benchmark]
    public Review PromptGenAmidProse() => _prompt.ParseOutput(_fenced);
}

/// <summary>From the inputs to the typed reply, on a model that answers at once.</summary>
public class WholeRequest : Work
{
    private readonly string _plan = new("business");
    private readonly string _ticket = new(
        "I was charged twice for order A-1042, and would like one of the payments back."
    );
    private static readonly InstantModel Model = new(Review.Json);

    // Made at their first use, so that each way's first call pays for its own.
    private ChatResponseFormat Format => field ??= ChatResponseFormat.ForJsonSchema<Review>(ReviewJson.Default.Options);

    private Kernel Kernel =>
        field ??= new Kernel(new ServiceCollection().AddSingleton<IChatClient>(Model).BuildServiceProvider());

    private KernelFunction Function =>
        field ??= Kernel.CreateFunctionFromPrompt(
            """<message role="system">You review tickets of a customer on the {{$plan}} plan.</message><message role="user">{{$ticket}}</message>""",
            new PromptExecutionSettings
            {
                ExtensionData = new Dictionary<string, object> { ["temperature"] = 0.2f, ["max_tokens"] = 400 },
            }
        );

    [Benchmark(Baseline = true)]
    public Review HandWritten()
    {
        var response = Model.GetResponseAsync(Messages(), Options(Format)).Result;
        return JsonSerializer.Deserialize(response.Text, ReviewJson.Default.Review);
    }

    [Benchmark]
    public Review PromptGen() => Model.RunAsync(Library.Requests.Review(_plan, _ticket)).Result.Value;

    [Benchmark]
    public Review GetResponseAsyncOfT() =>
        Model.GetResponseAsync<Review>(Messages(), ReviewJson.Default.Options, Options(format: null)).Result.Result;

    [Benchmark]
    public Review SemanticKernel()
    {
        var result = Kernel.InvokeAsync(Function, new() { ["plan"] = _plan, ["ticket"] = _ticket }).Result;
        return JsonSerializer.Deserialize(result.ToString(), ReviewJson.Default.Review);
    }

    private static ChatOptions Options(ChatResponseFormat format) =>
        new()
        {
            Temperature = 0.2f,
            MaxOutputTokens = 400,
            ResponseFormat = format,
        };

    private List<ChatMessage> Messages() =>
        [new(ChatRole.System, $"You review tickets of a customer on the {_plan} plan."), new(ChatRole.User, _ticket)];
}

/// <summary>The reply in pieces of four characters. By hand there are no partial values: the pieces are joined and read once.</summary>
public class TypedStreaming : Work
{
    private static readonly InstantModel Model = new(Review.Json);

    private readonly string _ticket = new("I was charged twice.");

    [Benchmark(Baseline = true)]
    public Review HandWritten()
    {
        var response = Model.GetStreamingResponseAsync(_ticket).ToChatResponseAsync().Result;
        return JsonSerializer.Deserialize(response.Text, ReviewJson.Default.Review);
    }

    [Benchmark]
    public Review PromptGen() => WatchAsync().Result;

    private async Task<Review> WatchAsync()
    {
        var stream = Model.StreamAsync(Library.Requests.Review("business", _ticket));
        await foreach (var partial in stream)
            GC.KeepAlive(partial.Summary);
        return (await stream.GetResultAsync()).Value;
    }
}
