using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;

namespace PromptGen.Testing;

/// <summary>Settings for <see cref="PromptTests"/>, which reads them once.</summary>
public sealed class PromptTestOptions
{
    /// <summary>Answers the prompts. Without it, cases use their canned or recorded replies.</summary>
    public IChatClient? Client { get; set; }

    /// <summary>Decides <c>judge</c> checks, with its own default model. Without it, <see cref="Client"/> does, with the prompt's.</summary>
    public IChatClient? Judge { get; set; }

    /// <summary>Whether to store the replies of <see cref="Client"/>, and the verdicts, beside the test files.</summary>
    public bool Record { get; set; }

    /// <summary>Further checks of every reply. A metric fails its case if it is false, or interpreted as failed.</summary>
    public IList<IEvaluator> Evaluators { get; } = [];

    /// <summary>Counts tokens for the check <c>max_tokens</c>. By default they are those of <c>o200k_base</c>.</summary>
    public Func<string, int>? CountTokens { get; set; }
}
