using System.Text;
using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.AI;

namespace PromptGen.Benchmarks;

public readonly record struct Request(IList<ChatMessage> Messages, ChatOptions Options)
{
    public override string ToString() =>
        $"{string.Join("|", Messages.Select(message => $"{message.Role}: {message.Text}"))} {Options.ModelId} {Options.Temperature} {Options.MaxOutputTokens}";
}

/// <summary>Two messages and three settings.</summary>
public class MessagesAndOptions : Work
{
    private readonly string _plan = new("business");
    private readonly string _ticket = new(
        "I was charged twice for order A-1042, and would like one of the payments back."
    );

    [Benchmark(Baseline = true)]
    public Request HandWritten() =>
        new(
            [new(ChatRole.System, $"You answer a customer on the {_plan} plan."), new(ChatRole.User, _ticket)],
            new ChatOptions
            {
                ModelId = "gpt-4o-mini",
                Temperature = 0.2f,
                MaxOutputTokens = 400,
            }
        );

    [Benchmark]
    public Request PromptGen()
    {
        var prompt = Library.Requests.Answer(_plan, _ticket);
        return new(prompt.ToMessages(), prompt.ToChatOptions());
    }
}

/// <summary>Two messages around ten earlier ones, which are split as the template renders.</summary>
public class MessagesWithHistory : Work
{
    private readonly string _plan = new("business");
    private readonly string _ticket = new("And when will I have the money?");
    private readonly ChatMessage[] _history =
    [
        .. Enumerable
            .Range(0, 10)
            .Select(n => new ChatMessage(n % 2 == 0 ? ChatRole.User : ChatRole.Assistant, $"Turn {n}")),
    ];

    [Benchmark(Baseline = true)]
    public Request HandWritten() =>
        new(
            [
                new(ChatRole.System, $"You answer a customer on the {_plan} plan."),
                .. _history,
                new(ChatRole.User, _ticket),
            ],
            new()
        );

    [Benchmark]
    public Request PromptGen()
    {
        var prompt = Library.Requests.FollowUp(_plan, _history, _ticket);
        return new(prompt.ToMessages(), prompt.ToChatOptions());
    }
}

public class JinjaLoop : Work
{
    private readonly string[] _steps =
    [
        .. Enumerable.Range(1, 20).Select(n => $"  Check part {n} of the order against the invoice. "),
    ];

    [Benchmark(Baseline = true)]
    public string HandWritten()
    {
        var text = new StringBuilder("Follow these steps.\n", capacity: 1024);
        for (var i = 0; i < _steps.Length; i++)
            text.Append(i + 1).Append(". ").Append(_steps[i].Trim()).Append('\n');
        return text.ToString();
    }

    [Benchmark]
    public string PromptGen() => Library.Requests.Steps(_steps).Render();
}
