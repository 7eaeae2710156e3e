using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Checks;

/// <summary>Warns where a prompt's types will not travel to the model, or back, as their author would expect.</summary>
internal static class TypeWarnings
{
    private const int MostAnthropicUnions = 16;

    public static IEnumerable<Problem> Of(CompiledPrompt prompt, PromptType? declaredOutput)
    {
        // A template that names members one by one gets each of them or an error. Only a whole value can lose some.
        var shown = new HashSet<Shape?>(
            ShownTypes(prompt.Body).SelectMany(type => type.Reach()).Select(type => type.OwnShape)
        );
        var inputs = prompt.Inputs.SelectMany(input => Caveats(input.Type, Direction.ToModel, shown.Contains));

        var replied = new HashSet<string?>(prompt.Output?.Reach().Select(type => type.OwnShape?.ClrName) ?? []);
        var output = declaredOutput is null
            ? []
            : Caveats(declaredOutput, Direction.FromModel, shape => replied.Contains(shape.ClrName));
        return inputs.Concat(output).Concat(TooManyUnions(prompt));
    }

    private static IEnumerable<Problem> Caveats(PromptType root, Direction direction, Func<Shape, bool> matters) =>
        root.Reach()
            .Where(type => type.NamedAt.File is not null)
            .SelectMany(named =>
                named
                    .Reach()
                    .Select(type => type.OwnShape)
                    .OfType<Shape>()
                    .Where(matters)
                    .SelectMany(shape => shape.Caveats)
                    .Where(caveat => caveat.Direction.HasFlag(direction))
                    .Select(caveat => new Problem(Rule.TypeCaveat, named.NamedAt, caveat.Message))
            );

    private static IEnumerable<PromptType> ShownTypes(IEnumerable<BoundStatement> body) =>
        body.Descendants()
            .Select(ShownValue)
            .OfType<BoundExpression>()
            .SelectMany(value => value.Descendants(ShowsOperands))
            .Select(value => value.Type);

    private static BoundExpression? ShownValue(BoundStatement statement) =>
        statement switch
        {
            BoundPrint print => print.Value,
            BoundAssign { Value.Type.IsText: true } assign => assign.Value,
            _ => null,
        };

    private static bool ShowsOperands(BoundExpression value) =>
        value is BoundBinary { Type.IsBool: false } or BoundConditional or BoundList
        || (value is BoundCall { Type.IsText: true } call && call.Function != RuntimeFunctions.Member);

    private static IEnumerable<Problem> TooManyUnions(CompiledPrompt prompt)
    {
        if (prompt.Output is null || !MayGoToAnthropic(prompt))
            return [];

        var unions = ProviderSchema.CountUnions(
            JsonSchemaWriter.Write(JsonSchemaWriter.AsObject(prompt.Output), SchemaStyle.Provider)
        );
        var message =
            $"The output schema has {unions} optional fields and other unions, and Anthropic refuses more than {MostAnthropicUnions}. Make some fields required, or name another provider's model.";
        return unions > MostAnthropicUnions
            ? [new Problem(Rule.DoubtfulRequest, prompt.Document.OutputSpan, message)]
            : [];
    }

    private static bool MayGoToAnthropic(CompiledPrompt prompt) =>
        prompt.Settings["model"] is null
        || prompt
            .Environments.Select(environment => environment.Value)
            .Append(prompt.Settings)
            .Select(settings => settings["model"]?.Text?.ToLowerInvariant() ?? "")
            .Any(model => model.Contains("anthropic") || model.Contains("claude"));
}
