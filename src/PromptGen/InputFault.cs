namespace PromptGen;

/// <summary>One thing wrong with a prompt's inputs.</summary>
/// <param name="Input">The input, as the file spells it.</param>
/// <param name="Path">The place within the inputs: <c>order.lines[2].price</c>.</param>
/// <param name="Rule">What it broke.</param>
/// <param name="Problem">A sentence that names the place, and never holds the value.</param>
internal sealed record InputFault(string Input, string Path, string Rule, string Problem);
