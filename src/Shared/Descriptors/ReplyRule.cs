#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>Some values of a call: an input, or a member of it or of its items.</summary>
/// <param name="Input">The input's name.</param>
/// <param name="Path">The members below it, with dots between them.</param>
internal sealed record InputPart(string Input, string Path)
{
    /// <summary>The path of the objects that have the member.</summary>
    public string Owner => Path.Substring(0, Math.Max(0, Path.LastIndexOf('.')));

    public static InputPart? Read(JsonData json, string key) =>
        json.Find(key) is { } part ? new(part.TextOf("input")!, part.TextOf("path") ?? "") : null;

    /// <summary>The rest of its path below some objects on it.</summary>
    public string Below(string owner) => Path.Substring(owner.Length).TrimStart('.');

    public override string ToString() => Path.Length == 0 ? Input.TrimStart('@') : $"{Input}.{Path}";

#if PROMPTGEN_COMPILER
    public DataMap Write() => new() { { "input", Input }, { "path", Path.Length == 0 ? null : Path } };
#endif
}

/// <summary>What ties the values at one path of a reply to the call's inputs.</summary>
/// <param name="Path">Names of fields as the schema spells them, and <see cref="EachItem"/>.</param>
/// <param name="OneOf">The value is one of these.</param>
/// <param name="IsInSchema">Whether those are sent as its <c>enum</c>.</param>
/// <param name="Quotes">The value occurs in one of these.</param>
/// <param name="Item">The sibling field that says in which.</param>
internal sealed record ReplyRule(string[] Path, InputPart? OneOf, bool IsInSchema, InputPart? Quotes, string? Item)
{
    public const string EachItem = "[]";
    public const string OneOfKey = "one_of";
    public const string InSchemaKey = "in_schema";
    public const string QuotesKey = "quotes";
    public const string ItemKey = "item";

    /// <summary>The path of its field, without the lists that the field holds.</summary>
    public string[] FieldPath => [.. Path.Take(1 + Array.FindLastIndex(Path, step => step != EachItem))];

    public static ReplyRule Read(JsonData json) =>
        new(
            json.TextsOf("path"),
            InputPart.Read(json, OneOfKey),
            json.FlagOf(InSchemaKey),
            InputPart.Read(json, QuotesKey),
            json.TextOf(ItemKey)
        );

    /// <summary>The rule of the field that <see cref="Item"/> names, if it has choices.</summary>
    public ReplyRule? SiblingAmong(IEnumerable<ReplyRule> rules) =>
        rules.FirstOrDefault(other =>
            other.OneOf is not null && other.FieldPath.SequenceEqual([.. FieldPath.Take(FieldPath.Length - 1), Item])
        );

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "path", DataList.Of(Path) },
            { OneOfKey, OneOf?.Write() },
            { InSchemaKey, DataNode.Flag(IsInSchema) },
            { QuotesKey, Quotes?.Write() },
            { ItemKey, Item },
        };
#endif
}
