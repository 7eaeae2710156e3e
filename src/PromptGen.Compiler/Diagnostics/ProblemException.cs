namespace PromptGen.Compiler.Diagnostics;

/// <summary>Ends a stage that cannot go on. It never leaves the compiler.</summary>
internal sealed class ProblemException(Problem problem) : Exception(problem.Message)
{
    public Problem Problem { get; } = problem;
}
