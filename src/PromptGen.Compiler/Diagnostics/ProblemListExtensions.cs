namespace PromptGen.Compiler.Diagnostics;

internal static class ProblemListExtensions
{
    public static bool HasErrors(this IEnumerable<Problem> problems) => problems.Any(problem => problem.Rule.IsError);

    /// <summary>Runs one step. A problem that it throws ends the step, and lets the others go on.</summary>
    public static void Try(this List<Problem> problems, Action step)
    {
        try
        {
            step();
        }
        catch (ProblemException fault)
        {
            problems.Add(fault.Problem);
        }
    }

    /// <inheritdoc cref="Try(List{Problem}, Action)"/>
    /// <returns>Null if it threw.</returns>
    public static T? Try<T>(this List<Problem> problems, Func<T> step)
        where T : class
    {
        T? result = null;
        problems.Try(() =>
        {
            result = step();
        });
        return result;
    }
}
