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
        : base(promptId, $"Prompt '{promptId}': {problem}", cause)
    {
        InputName = inputName;
        Rule = rule;
        Problems = [problem];
    }

    internal PromptInputException(IReadOnlyList<PromptInputException> all)
        : base(
            all[0].PromptId,
            $"Prompt '{all[0].PromptId}' has {all.Count} input problems:"
                + string.Concat(all.Select(one => "\n  " + one.Problems[0]))
        )
    {
        InputName = all[0].InputName;
        Rule = all[0].Rule;
        Problems = all.Select(one => one.Problems[0]).ToArray();
    }

    /// <summary>The input at fault, as the file spells it. With several problems, the first.</summary>
    public string InputName { get; }

    /// <summary>What it broke: <c>required</c>, <c>type</c>, <c>member</c>, <c>role</c>, or a rule such as <c>max_length</c>.</summary>
    public string Rule { get; }

    /// <summary>Every problem found, one sentence each.</summary>
    public IReadOnlyList<string> Problems { get; }
}
