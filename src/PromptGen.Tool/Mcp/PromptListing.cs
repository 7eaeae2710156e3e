using ModelContextProtocol.Protocol;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Loading;
using PromptGen.Tool.Describing;
using PromptGen.Tool.Preview;
using PromptGen.Tool.Running;
using ListedPrompt = ModelContextProtocol.Protocol.Prompt;

namespace PromptGen.Tool.Mcp;

/// <summary>Tells a client which prompts there are, and what their arguments take.</summary>
internal static class PromptListing
{
    /// <summary>The protocol's limit on one answer.</summary>
    private const int MostCompletions = 100;

    public static ListPromptsResult List(PromptLoader loader) =>
        new() { Prompts = [.. loader.Ids.Select(id => Describe(Callable.Find(loader, id)))] };

    public static CompleteResult Complete(PromptLoader loader, CompleteRequestParams request)
    {
        var values = request.Ref is PromptReference prompt
            ? ValuesOf(Callable.Find(loader, prompt.Name), request.Argument.Name)
            : [];
        var matching = values.FindAll(value =>
            value.StartsWith(request.Argument.Value, StringComparison.OrdinalIgnoreCase)
        );
        return new CompleteResult
        {
            Completion = new Completion
            {
                Values = [.. matching.Take(MostCompletions)],
                Total = matching.Count,
                HasMore = matching.Count > MostCompletions,
            },
        };
    }

    // A broken prompt stays in the list, so that asking for it gives its errors.
    private static ListedPrompt Describe(Callable prompt) =>
        new()
        {
            Name = prompt.Id,
            Description = prompt.Files.All(file => file.HasErrors)
                ? $"Has errors: {prompt.Files[0].Problems.First(problem => problem.Rule.IsError)}"
                : prompt.Description,
            Arguments =
            [
                .. prompt.RouteParameters.Select(parameter => new PromptArgument
                {
                    Name = parameter.Name,
                    Description = $"Chooses the file (one of: {string.Join(", ", parameter.Values)})",
                    Required = Needs(prompt.Route!.Route.Root, parameter),
                }),
                .. prompt.Inputs.Select(input => new PromptArgument
                {
                    Name = input.IsSpecial ? input.Parameter : input.Name,
                    Description = Describe(input),
                    Required = !input.IsOptional,
                }),
            ],
        };

    /// <summary>An argument has no type in the protocol, so its description says what to write.</summary>
    private static string? Describe(PromptInput input)
    {
        var form = input.Type switch
        {
            _ when ValuesOf(input.Type) is [_, ..] values => $"one of: {string.Join(", ", values)}",
            MediaType => "an address or a data: URI",
            MessagesType => """a JSON list of {"role", "text"}""",
            ScalarType { Scalar.Id: "String" } => null,
            ScalarType scalar => (scalar with { IsNullable = false }).Display,
            var other => $"{(other with { IsNullable = false }).Display}, as JSON",
        };
        string?[] parts = [form, input.Default is { } fallback ? $"default: {fallback}" : null];
        var hint = string.Join("; ", parts.OfType<string>());
        return hint.Length == 0 ? input.Description
            : input.Description is null ? hint
            : $"{input.Description} ({hint})";
    }

    /// <summary>Whether no file can be reached without a value for the parameter.</summary>
    private static bool Needs(RouteNode node, RouteParameter parameter)
    {
        var served = node.Choices?.Where(choice => choice.Next.Serves).ToList();
        return served is not null
            && (
                node.Parameter?.Name == parameter.Name
                    ? !served.Exists(choice => choice.Value == RouteParameter.Default)
                    : served.TrueForAll(choice => Needs(choice.Next, parameter))
            );
    }

    private static List<string> ValuesOf(Callable prompt, string argument) =>
        prompt.RouteParameters.FirstOrDefault(one => Spelling.Loose(one.Name) == Spelling.Loose(argument))?.Values
        ?? ValuesOf(prompt.Inputs.FirstOrDefault(input => input.IsCalled(argument))?.Type);

    private static List<string> ValuesOf(PromptType? type) =>
        type switch
        {
            ScalarType scalar when scalar.Scalar == Scalar.Bool => ["true", "false"],
            EnumType => FormShapeBuilder.OptionsFor(type) ?? [],
            _ => [],
        };
}
