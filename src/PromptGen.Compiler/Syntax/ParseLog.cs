using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Compiler.Syntax;

/// <summary>Takes what a parser finds wrong, and lets it go on to find more.</summary>
internal sealed class ParseLog(CancellationToken cancellation)
{
    private const int MostErrors = 20;

    public List<Problem> Errors { get; } = [];

    public List<Problem> Warnings { get; } = [];

    public bool IsFull => Errors.Count >= MostErrors;

    /// <summary>Runs a whole parser. Null if the template has errors.</summary>
    public IReadOnlyList<Node>? Run(Func<IReadOnlyList<Node>> parse)
    {
        try
        {
            var nodes = parse();
            return Errors.Count == 0 ? nodes : null;
        }
        catch (ProblemException fault)
        {
            Errors.Add(fault.Problem);
            return null;
        }
        catch (AbandonedException)
        {
            return null;
        }
    }

    /// <summary>Reads one tag or expression. If that fails, its error is kept and <paramref name="standIn"/> takes its place.</summary>
    public T Recover<T>(Func<T> read, T standIn)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return read();
        }
        catch (ProblemException fault) when (fault.Problem.Rule != Rule.Limit)
        {
            Errors.Add(fault.Problem);
            return IsFull ? throw new AbandonedException() : standIn;
        }
    }

    /// <summary>Reports blocks that do not match. After another error that is likely its echo, and is left out.</summary>
    public void Mismatch(Problem problem)
    {
        if (Errors.Count == 0)
            Errors.Add(problem);
    }

    /// <summary>Reports a block that runs to the end of the file. Throw the result.</summary>
    public Exception Unclosed(Problem problem)
    {
        Mismatch(problem);
        return new AbandonedException();
    }

    private sealed class AbandonedException : Exception;
}
