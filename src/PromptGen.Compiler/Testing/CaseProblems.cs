using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Testing;

/// <summary>Gathers the warnings about one case.</summary>
internal sealed class CaseProblems
{
    private readonly List<Problem> _all = [];

    public IReadOnlyList<Problem> All => _all;

    /// <summary>The end of a message about a name that is not among the known ones.</summary>
    public static string Advice(string name, IEnumerable<string> known, string? otherwise = null) =>
        Spelling.Closest(name, known) is { } meant
            ? $"Did you mean '{meant}'?"
            : otherwise ?? (known.Any() ? $"It has {Problems.List(known)}." : "It has none.");

    public void Add(Span at, string message) => _all.Add(new Problem(Rule.BadTest, at, message));

    public void AddUnknown(Span at, string what, string name, IEnumerable<string> known, string? otherwise = null) =>
        Add(at, $"{what} {Advice(name, known, otherwise)}");
}
