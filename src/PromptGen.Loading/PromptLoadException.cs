using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Loading;

/// <summary>A prompt file that was read at run time has errors.</summary>
public sealed class PromptLoadException : PromptException
{
    internal PromptLoadException(string? promptId, IEnumerable<Problem> problems)
        : this(promptId, problems.Where(problem => problem.Rule.IsError).Distinct().ToList()) { }

    private PromptLoadException(string? promptId, List<Problem> errors)
        : base(promptId, string.Join('\n', errors))
    {
        Problems = errors;
        Errors = errors.ConvertAll(error => error.ToString());
    }

    /// <summary>Each error as the build would print it: <c>path(line,column): error PG0101: ...</c>.</summary>
    public IReadOnlyList<string> Errors { get; }

    internal IReadOnlyList<Problem> Problems { get; }
}
