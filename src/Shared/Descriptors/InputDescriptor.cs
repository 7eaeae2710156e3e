#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>One input of a prompt.</summary>
internal sealed record InputDescriptor
{
    private const string PlainType = "string";

    /// <summary>As the file spells it. The name of an input that the format supplies starts with <c>@</c>.</summary>
    public required string Name { get; init; }

    /// <summary>Its name among inputs that are given as JSON.</summary>
    public required string Key { get; init; }

    /// <summary>As front matter writes it.</summary>
    public required string Type { get; init; }

    public required string? Description { get; init; }

    /// <summary>Null for plain text.</summary>
    public required JsonData? Schema { get; init; }

    /// <summary>The schema with only the members that generated code can set, where that differs.</summary>
    public required JsonData? BuiltSchema { get; init; }

    /// <summary>The C# type within it that generated code cannot make, if there is one.</summary>
    public required string? Unbuildable { get; init; }

    public required JsonData? Default { get; init; }

    public required RuleSet? Rules { get; init; }

    /// <summary>The members of each item that the template prints, if <c>max_tokens</c> need not count the whole item.</summary>
    public required string[]? Printed { get; init; }

    /// <summary>Sorted, so that the file's order has no say in the choice between them.</summary>
    public required InputVariant[] Variants { get; init; }

    public required bool IsOptional { get; init; }

    public static InputDescriptor Read(JsonData json) =>
        new()
        {
            Name = json.TextOf("name")!,
            Key = json.TextOf("key") ?? json.TextOf("name")!,
            Type = json.TextOf("type") ?? PlainType,
            Description = json.TextOf("description"),
            Schema = json.Find("schema"),
            BuiltSchema = json.Find("built"),
            Unbuildable = json.TextOf("unbuildable"),
            Default = json.Find("default"),
            Rules = json.Find("rules") is { } rules ? new RuleSet(rules) : null,
            Printed = json.Find("printed") is null ? null : json.TextsOf("printed"),
            Variants = [.. json.ItemsOf("vary").Select(variant => new InputVariant(variant))],
            IsOptional = json.FlagOf("optional"),
        };

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "name", Name },
            { "key", Key == Name ? null : Key },
            { "type", Type == PlainType ? null : Type },
            { "description", Description },
            { "schema", Schema },
            { "built", BuiltSchema },
            { "unbuildable", Unbuildable },
            { "default", Default },
            { "rules", Rules?.Json },
            { "printed", Printed is null ? null : DataList.Of(Printed) },
            { "vary", DataList.UnlessEmpty(Variants.Select(variant => variant.Json)) },
            { "optional", DataNode.Flag(IsOptional) },
        };
#endif
}

/// <summary>A value that an input may take when the caller gives none.</summary>
internal sealed class InputVariant(JsonData json)
{
    public JsonData Json => json;

    public JsonData Value { get; } = json.GetProperty("value");

    public double Weight { get; } = json.NumberOf("weight") ?? 0;

#if PROMPTGEN_COMPILER
    public static DataMap Write(DataNode value, DataNode weight) => new() { { "value", value }, { "weight", weight } };
#endif
}
