using Microsoft.Extensions.AI;
using PromptGen.Replies;

namespace PromptGen.Calls;

/// <summary>
/// What a filled prompt has beyond its file and its properties. The prompts of a library share one, until something
/// depends on the call. It never changes once a prompt has it.
/// </summary>
internal sealed class PromptCall(PromptOptions options)
{
    /// <summary>For a prompt that was made without a library.</summary>
    public static readonly PromptCall Plain = new(new PromptOptions());

    /// <summary>Weakest first.</summary>
    public string[] Environments { get; } = EnvironmentsOf(options);

    public Func<string, int>? CountTokens { get; } = options.CountTokens;

    public IReadOnlyList<AITool> Tools { get; } = new List<AITool>(options.Tools ?? []);

    public Caller Caller { get; private set; }

    /// <summary>It is chosen once, so that a prompt's text, settings and hash always come from one version.</summary>
    public PromptOverride? Override { get; private set; }

    /// <summary>Null where the prompt's own template gives its text.</summary>
    public IRenderer? Renderer { get; private set; }

    public PromptBudget? Budget { get; private set; }

    /// <summary>The inputs as template values, where they are not the prompt's own.</summary>
    public object?[]? Values { get; private set; }

    /// <summary>The reply's schema, where it is not the file's own.</summary>
    public OutputSchema? Output { get; private set; }

    public PromptCall From(Caller caller) => Copy(call => call.Caller = caller);

    /// <param name="changed">The override.</param>
    /// <param name="values">The inputs after the override's own rules.</param>
    public PromptCall With(PromptOverride changed, object?[] values) =>
        Copy(call => (call.Override, call.Renderer, call.Values) = (changed, changed, values));

    public PromptCall With(OutputSchema tied) => Copy(call => call.Output = tied);

    /// <param name="budget">How the request has been made to fit.</param>
    /// <param name="counted">Holds the rendering that was counted.</param>
    public PromptCall With(PromptBudget budget, IRenderer counted) =>
        Copy(call => (call.Budget, call.Renderer) = (budget, counted));

    private static string[] EnvironmentsOf(PromptOptions options)
    {
        List<string?> names = [options.Environment, .. options.Environments ?? []];
        return names.FindAll(name => name is not null).ToArray()!;
    }

    private PromptCall Copy(Action<PromptCall> change)
    {
        var copy = (PromptCall)MemberwiseClone();
        change(copy);
        return copy;
    }
}
