using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Testing;

/// <summary>What a test file is for: one prompt, or a route and its branches.</summary>
internal sealed record TestedPrompt(string Id, IReadOnlyList<CompiledPrompt> Files, Route? Route)
{
    public IEnumerable<string> RouteValues => Route?.Parameters.Select(parameter => parameter.Name) ?? [];

    public static Dictionary<string, TestedPrompt> ById(IEnumerable<CompiledPrompt> prompts, Library library)
    {
        var byPath = prompts.ToLookup(prompt => prompt.Path.Path);
        TestedPrompt Of(CompiledPrompt prompt) => new(prompt.Path.Id, [prompt], Route: null);

        var admitted = library.Prompts.SelectMany(prompt => byPath[prompt.Path.Path]).Select(Of);
        var routes = library.Routes.Select(method => new TestedPrompt(
            method.Route.Id,
            [.. method.Route.Files.SelectMany(file => byPath[file.Path])],
            method.Route
        ));

        // A prompt that is left out has a message of its own, so its test file gets no second one.
        var any = byPath.SelectMany(same => same).Select(Of);
        return admitted
            .Concat(routes)
            .Concat(any)
            .GroupBy(one => one.Id)
            .ToDictionary(same => same.Key, same => same.First());
    }

    /// <summary>The name of an input in JSON.</summary>
    public static string KeyOf(PromptInput input) => input.IsSpecial ? input.Parameter : input.Name;

    /// <summary>What a key names: the candidate of that very name, or else the first in another spelling.</summary>
    public static T? Named<T>(string key, IEnumerable<T> candidates, Func<T, string> nameOf)
        where T : class =>
        candidates.FirstOrDefault(one => nameOf(one) == key)
        ?? candidates.FirstOrDefault(one => LooseName.MemberLike(key)(nameOf(one)));

    public bool IsRouteValue(string key) => RouteValues.Any(LooseName.MemberLike(key).Invoke);

    /// <summary>The file that a case's route values lead to, or null if they lead to none.</summary>
    public CompiledPrompt? Choose(TestCase written, CaseProblems problems)
    {
        var node = Route?.Root;
        while (node is { Parameter: { } parameter, Choices: { } choices })
        {
            var given = Named(parameter.Name, written.Input, entry => entry.Key)?.Value;
            node = given is DataList or DataMap ? null : Next(choices, given?.Text);
            if (node is not { Serves: true })
            {
                Report(
                    written,
                    parameter,
                    given,
                    [.. choices.Where(one => one.Next.Serves).Select(one => one.Value)],
                    problems
                );
                return null;
            }
        }

        return Files.FirstOrDefault(file => node is null || file.Path.Path == node.File?.Path);
    }

    private static RouteNode? Next(IReadOnlyList<(string Value, RouteNode Next)> choices, string? text)
    {
        bool IsGiven(string name) => name.Equals(text, StringComparison.OrdinalIgnoreCase);

        return choices.FirstOrDefault(one => IsGiven(one.Value) || IsGiven(Names.Pascal(one.Value))).Next
            ?? choices.FirstOrDefault(one => one.Value == RouteParameter.Default).Next;
    }

    private void Report(
        TestCase written,
        RouteParameter parameter,
        DataNode? given,
        List<string> served,
        CaseProblems problems
    )
    {
        var choose = $"Give one of {Problems.List(served)}.";
        if (given is null or { IsNull: true })
            problems.Add(written.Span, $"This case lacks the route value '{parameter.Name}'. {choose}");
        else
            problems.AddUnknown(
                given.Span,
                $"No file of '{Id}' serves {given.Describe()} as '{parameter.Name}'.",
                given.Text ?? "",
                served,
                choose
            );
    }
}
