using System.Collections.Concurrent;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Testing;
using PromptGen.Requests;
using PromptGen.Testing.Data;
using PromptGen.Testing.Running;
using PromptGen.Tool.Running;

namespace PromptGen.Tool.Testing;

/// <summary>Reaches the models of a live run as <c>run</c> does.</summary>
/// <param name="baseUrl">The address of every service, in place of their own.</param>
/// <param name="judge">The model that judges all replies. Without it, each prompt's own does.</param>
/// <param name="timeLimit">Of one call, without any wait for a rate limit.</param>
internal sealed class LiveModels(string? baseUrl, string? judge, TimeSpan timeLimit)
{
    private readonly ConcurrentDictionary<string, ModelService> _services = new();
    private readonly ConcurrentDictionary<Uri, RateGate> _gates = new();

    public TestModel Connect(Prompt prompt, string? model)
    {
        var service = ServiceOf(prompt, model);
        var client = new PatientClient(
            service,
            _gates.GetOrAdd(service.Address, address => new RateGate(address.Host)),
            timeLimit
        );
        return new TestModel(client, new ChatOptions { ModelId = service.Model }) { Waited = () => client.Waited };
    }

    public TestModel ConnectJudge(Prompt prompt) => Connect(prompt, judge);

    /// <summary>Finds, before any call is paid for, what would keep a trial from reaching its models.</summary>
    /// <exception cref="ToolException">A model, its key or its address is missing, or its client cannot send the prompt.</exception>
    public async Task CheckAsync(IEnumerable<Trial> trials)
    {
        var notes = new SortedSet<string>(StringComparer.Ordinal);
        var live = trials.Where(trial => trial.Source == ReplySource.Live);
        foreach (
            var trial in live.DistinctBy(trial =>
                (trial.Target.Name, trial.Model, trial.Variant, trial.Request!.Prompt.Info.Id)
            )
        )
        {
            var prompt = trial.Request!.Prompt;
            var service = ServiceOf(prompt, trial.Model);
            try
            {
                if (await service.RehearseAsync(prompt, OptionsOf(trial.Filled!, service)) is { } note)
                    notes.Add(note);
            }
            catch (ToolException fault)
            {
                throw new ToolException(fault.Code, $"{trial.Target.Name}: {fault.Message}");
            }

            if (trial.Target.Case!.IsJudged)
                ServiceOf(prompt, judge);
        }

        foreach (var note in notes)
            Terminal.Note(note);
    }

    private static ChatOptions OptionsOf(FilledRow row, ModelService service) =>
        ChatOptionsBuilder.Merge(row.Request.Prompt, CaseTools.Offer(row, new ChatOptions { ModelId = service.Model }));

    private ModelService ServiceOf(Prompt prompt, string? model)
    {
        var name = model
            ?? prompt.Settings.Model
            ?? throw new ToolException(
                ExitCode.Usage,
                $"'{prompt.Info.Id}' names no model. Add 'model:' to the file, or give --model."
            );
        return _services.GetOrAdd(name, known => new ModelService(known, baseUrl));
    }
}
