namespace PromptGen.Tests.Differential;

/// <summary>One prompt file, and the inputs to render it with, each a JSON object.</summary>
/// <param name="Header">The front matter with its rules, or nothing.</param>
/// <param name="Body">The template, which is all that the reference gets.</param>
/// <param name="Inputs">The sets of inputs.</param>
internal sealed record Trial(string Header, string Body, IReadOnlyList<string> Inputs)
{
    /// <summary>What follows the prompt's name in its path.</summary>
    public string Suffix { get; init; } = ".md";

    /// <summary>The files that it includes, by name. They get its suffix.</summary>
    public Dictionary<string, string> Partials { get; init; } = [];

    /// <summary>The file, for a format in which the template does not simply follow the header.</summary>
    public string Text { get; init; }

    /// <summary>Whether the types are inferred, so that generated code may not take the inputs as they are.</summary>
    public bool IsInferred { get; init; }

    /// <summary>Whether generated code must treat a whole number that is passed as an inferred double as that whole number.</summary>
    public bool KeepsWholeNumbers { get; init; } = true;
}

/// <summary>Gives, for each trial and each of its inputs, the reference engine's text, or null where that engine fails.</summary>
internal delegate IReadOnlyList<IReadOnlyList<string>> Reference(IReadOnlyList<Trial> trials);
