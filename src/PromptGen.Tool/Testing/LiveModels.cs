using System.Collections.Concurrent;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Testing;
using PromptGen.Requests;
using PromptGen.Testing.Running;
using PromptGen.Tool.Running;

namespace PromptGen.Tool.Testing;

/// <summary>Reaches the models of a live run as <c>run</c> does.</summary>
/// <param name="baseUrl">The address of every service, in place of their own.</param>
/// <param name="judge">The model that judges all replies. Without it, each prompt's own does.</param>
internal sealed class LiveModels(string? baseUrl, string? judge)
{
    private readonly ConcurrentDictionary<string, ModelService> _services = new();
    private readonly ConcurrentDictionary<Uri, RateGate> _gates = new();

    public TestModel Connect(Prompt prompt, string? model)
    {
        var service = ServiceOf(prompt, model);
        return Connect(service, OptionsOf(prompt, service));
    }

    public TestModel ConnectJudge(Prompt prompt)
    {
        var service = ServiceOf(prompt, judge);
        return Connect(service, new ChatOptions { ModelId = service.Model });
    }

    /// <summary>Finds, before any call is paid for, what would keep a trial from reaching its models.</summary>
    /// <exception cref="ToolException">A model, its key or its address is missing, or its client cannot send the prompt.</exception>
    public async Task CheckAsync(IEnumerable<Trial> trials)
    {
        var notes = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var trial in trials.Where(trial => trial.Source == ReplySource.Live))
        {
            var prompt = trial.Request!.Prompt;
            var service = ServiceOf(prompt, trial.Model);
            try
            {
                if (await service.RehearseAsync(prompt, OptionsOf(prompt, service)) is { } note)
                    notes.Add(note);
            }
            catch (ToolException fault)
            {
                throw new ToolException(fault.Code, $"{trial.Target.Name}: {fault.Message}");
            }

            if (trial.Target.Case!.Expect.SelectMany(one => one.Checks).Any(check => check.Kind == CheckKind.Judge))
                ServiceOf(prompt, judge);
        }

        foreach (var note in notes)
            Terminal.Note(note);
    }

    private static ChatOptions OptionsOf(Prompt prompt, ModelService service) =>
        ChatOptionsBuilder.Merge(prompt, new ChatOptions { ModelId = service.Model });

    private TestModel Connect(ModelService service, ChatOptions options)
    {
        var client = new PatientClient(
            service,
            _gates.GetOrAdd(service.Address, address => new RateGate(address.Host))
        );
        return new TestModel(client, options) { Waited = () => client.Waited };
    }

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
