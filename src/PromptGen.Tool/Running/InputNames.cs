using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using PromptGen.Tool.Describing;

namespace PromptGen.Tool.Running;

/// <summary>Matches the names that a caller gives with a prompt's inputs.</summary>
internal static class InputNames
{
    public static bool IsCalled(this PromptInput input, string name) =>
        Spelling.Loose(input.Name) == Spelling.Loose(name) || input.Parameter == name;

    /// <summary>The input among those of the chosen file, or null for a route value, another branch's input or a name that the format takes.</summary>
    /// <exception cref="ToolException">Nothing takes the name.</exception>
    public static PromptInput? Find(PromptLoader loader, string id, IReadOnlyList<PromptInput> inputs, string name)
    {
        var input = inputs.FirstOrDefault(known => known.IsCalled(name));
        if (input is not null || name.StartsWith('@'))
            return input;

        var callable = Callable.Find(loader, id);
        var routeValues = callable.RouteParameters.Select(parameter => parameter.Name).ToList();
        if (
            routeValues.Exists(value => Spelling.Loose(value) == Spelling.Loose(name))
            || callable.Inputs.Any(one => one.IsCalled(name) || one.Name == SpecialInput.Whole)
        )
            return null;

        List<string> known = [.. routeValues, .. callable.Inputs.Select(one => one.Name)];
        var advice =
            Spelling.Closest(name, known) is { } meant ? $"Did you mean '{meant}'?"
            : known.Count > 0 ? $"It has {Problems.List(known)}."
            : "It takes none.";
        throw new ToolException(ExitCode.Prompts, $"'{id}' has no input '{name}'. {advice}");
    }
}
