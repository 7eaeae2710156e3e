using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;
using PromptGen.Testing.Running;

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

    /// <summary>With <see cref="Record"/>, whether to ask only for the replies that are absent or stale.</summary>
    public bool Missing { get; set; }

    /// <summary>How often <see cref="Client"/> answers each row.</summary>
    public int Repeat { get; set; } = 1;

    /// <summary>How many calls a case makes at a time.</summary>
    public int Parallel { get; set; } = RunSettings.UsualParallel;

    /// <summary>How long one call may take.</summary>
    public TimeSpan Timeout { get; set; } = TimedClient.UsualLimit;

    /// <summary>How many rows of each data file to take, which are the same in every run. Null for all.</summary>
    public int? Sample { get; set; }

    /// <summary>Whether a case that would be skipped fails.</summary>
    public bool Strict { get; set; }

    /// <summary>The path of an earlier JSON report to compare with.</summary>
    public string? Baseline { get; set; }

    /// <summary>A git revision, with whose recorded replies to compare.</summary>
    public string? Against { get; set; }

    /// <summary>Files that end in .html, .md, .json or .xml. After each case, they are written with all that have run.</summary>
    public IList<string> Reports { get; } = [];

    /// <summary>Further checks of every reply. A metric fails its case if it is false, or interpreted as failed.</summary>
    public IList<IEvaluator> Evaluators { get; } = [];

    /// <summary>Counts tokens for the check <c>max_tokens</c>. By default they are those of <c>o200k_base</c>.</summary>
    public Func<string, int>? CountTokens { get; set; }
}
