namespace PromptGen;

/// <summary>An input is missing, has the wrong type or breaks a rule. The message never holds the value.</summary>
public sealed class PromptInputException : PromptException
{
    internal PromptInputException(
        string promptId,
        string inputName,
        string rule,
        string problem,
        Exception? cause = null
    )
        : this(promptId, [new InputFault(inputName, inputName, rule, problem)], cause) { }

    internal PromptInputException(IReadOnlyList<PromptInputException> all)
        : this(all[0].PromptId!, [.. all.SelectMany(one => one.Faults)]) { }

    internal PromptInputException(string promptId, IReadOnlyList<InputFault> faults, Exception? cause = null)
        : base(promptId, Describe(promptId, faults), cause)
    {
        Faults = faults;
        InputName = faults[0].Input;
        Rule = faults[0].Rule;
        Problems = faults.Select(fault => fault.Problem).ToArray();
    }

    /// <summary>The input at fault, as the file spells it. With several problems, the first.</summary>
    public string InputName { get; }

    /// <summary>What it broke: <c>required</c>, <c>type</c>, <c>member</c>, <c>role</c>, or a rule such as <c>max_length</c>.</summary>
    public string Rule { get; }

    /// <summary>Every problem found, one sentence each.</summary>
    public IReadOnlyList<string> Problems { get; }

    internal IReadOnlyList<InputFault> Faults { get; }

    private static string Describe(string promptId, IReadOnlyList<InputFault> faults) =>
        faults.Count == 1
            ? $"Prompt '{promptId}': {faults[0].Problem}"
            : $"Prompt '{promptId}' has {faults.Count} input problems:"
                + string.Concat(faults.Select(fault => "\n  " + fault.Problem));
}
