using System.Globalization;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Contracts;

/// <summary><c>prompts.lock.json</c>: what callers can rely on in each prompt and route.</summary>
internal static class LockFile
{
    public const string Name = "prompts.lock.json";
    public const int FormatVersion = 1;

    private static readonly string[] BudgetRules = [RuleKeys.MaxItems, RuleKeys.MaxTokens, RuleKeys.Overflow];

    /// <summary>The contracts by id, sorted.</summary>
    public static DataMap Contracts(IEnumerable<CompiledPrompt> prompts, IEnumerable<RouteMethod> routes) =>
        new(
            prompts
                .Select(prompt => new DataEntry(prompt.Path.Id, prompt.Source.File.Start, Contract(prompt)))
                .Concat(
                    routes.Select(route => new DataEntry(
                        route.Route.Id,
                        route.Branches[0].Source.File.Start,
                        Contract(route)
                    ))
                )
                .OrderBy(entry => entry.Key, StringComparer.Ordinal)
        );

    public static string Write(DataMap contracts) =>
        JsonWriter.Write(new DataMap { { "formatVersion", FormatVersion }, { "prompts", contracts } }, indented: true)
        + "\n";

    /// <exception cref="ProblemException">It is not a lock file that this version knows.</exception>
    public static DataMap Read(SourceFile file)
    {
        var root = JsonReader.Read(file.Whole, Rule.BadLock);
        if ((root["formatVersion"] as DataScalar)?.Number is > FormatVersion)
            throw new ProblemException(
                new Problem(
                    Rule.BadLock,
                    root["formatVersion"]!.Span,
                    $"This lock file has format {root["formatVersion"]}, and this PromptGen reads up to {FormatVersion}. Update PromptGen."
                )
            );

        return root["formatVersion"] is not null && root["prompts"] is DataMap prompts
            ? prompts
            : throw new ProblemException(
                new Problem(
                    Rule.BadLock,
                    file.Start,
                    "This is not a PromptGen lock file: it needs 'formatVersion' and 'prompts'. Write it again with 'promptgen lock'."
                )
            );
    }

    /// <summary>The first number of a version such as <c>v2.1</c>; 0 if there is none.</summary>
    public static long Major(string? version) =>
        long.TryParse(
            new string([.. (version ?? "").TrimStart('v', 'V').TakeWhile(char.IsDigit)]),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var major
        )
            ? major
            : 0;

    private static DataMap Contract(CompiledPrompt prompt) =>
        new()
        {
            { "version", prompt.Document.Version },
            { "hash", prompt.Hash },
            { "kind", prompt.Format == MessageFormat.Text ? "text" : "conversation" },
            { "inputs", Inputs(prompt.Inputs) },
            {
                ReplyRule.OneOfKey,
                DataList.UnlessEmpty(
                    prompt
                        .ReplyRules.Select(rule => rule.Rule.OneOf?.ToString())
                        .OfType<string>()
                        .Distinct()
                        .Select(source => (DataNode)source)
                )
            },
            { BudgetDescriptor.Key, prompt.Budget?.Write() },
            { "output", prompt.Output is { } output ? JsonSchemaWriter.Write(output, SchemaStyle.Contract) : null },
        };

    private static DataMap Contract(RouteMethod route) =>
        new()
        {
            { "version", route.Branches.Select(branch => branch.Document.Version).OrderBy(Major).Last() },
            { "kind", route.Branches.All(branch => branch.Format == MessageFormat.Text) ? "text" : "conversation" },
            {
                "routeValues",
                new DataMap(
                    route.Route.Parameters.Select(parameter => new DataEntry(
                        parameter.Name,
                        default,
                        DataList.Of(Served(route.Route, parameter))
                    ))
                )
            },
            { "inputs", Inputs(route.Inputs) },
        };

    private static IEnumerable<string> Served(Route route, RouteParameter parameter) =>
        parameter.Values.Intersect(
            route
                .Root.Leaves()
                .SelectMany(leaf => leaf.When)
                .Where(step => step.Parameter == parameter)
                .Select(step => step.Value)
        );

    private static DataList Inputs(IEnumerable<PromptInput> inputs) =>
        new(
            inputs.Select(input => new DataMap
            {
                { "name", input.Name },
                { "required", !input.IsOptional },
                { "schema", JsonSchemaWriter.Write(input.Type with { IsNullable = false }, SchemaStyle.Contract) },
                { "default", input.Default },
                { "vary", input.Variants },
                {
                    RuleKeys.Members,
                    DataList.UnlessEmpty(
                        (input.Rules?.Members ?? []).Where(member => member.ChecksText).Select(member => member.Json)
                    )
                },
                {
                    "budget",
                    input.HasBudget
                        ? new DataMap(input.Rules!.Json.Entries.Where(rule => BudgetRules.Contains(rule.Key)))
                        : null
                },
            })
        );
}
