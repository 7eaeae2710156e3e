using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Replies;

/// <summary>Prints a value as the model is asked to write a reply: with every field, null for those that it lacks, and in any wrapper.</summary>
internal static class ExampleReply
{
    /// <exception cref="TemplateFaultException">The value is no valid reply.</exception>
    public static string Print(object? value, OutputSchema schema)
    {
        var whole = Filled(value, schema.Root);
        var json = JsonPrinter.Print(schema.IsWrapped ? RecordValue.Of([new("value", whole)]) : whole, indent: 0);
        return schema.Check(StandardJson.Parse(json), out _) is { } fault
            ? throw new TemplateFaultException($"the example {fault.Predicate.TrimEnd('.')}")
            : json;
    }

    private static object? Filled(object? value, Schema declared) =>
        (value, declared.Target) switch
        {
            (RecordValue record, { Kind: SchemaKind.Object } type) => RecordValue.Of(FieldsOf(record, type)),
            (RecordValue map, { Kind: SchemaKind.Map } type) => RecordValue.Of(
                map.Members.Select(entry => Member(entry.Key, Filled(entry.Value, type.Item)))
            ),
            (System.Collections.IEnumerable items and not string, { Kind: SchemaKind.Array } type) => ValueRules
                .Sequence(items)
                .Select(item => Filled(item, type.Item))
                .ToList(),
            _ => value,
        };

    private static IEnumerable<KeyValuePair<string, object?>> FieldsOf(RecordValue record, Schema type)
    {
        var tag = type.Discriminator is { } name ? record.FindLoose(name) : null;
        var variant = tag is null
            ? -1
            : ObjectReader.VariantOf(StandardJson.Parse(JsonPrinter.Print(tag, indent: 0)), type);
        var fields = (variant < 0 ? type : type.Variants[variant].Schema).Fields.Where(one =>
            tag is null || one.Name != type.Discriminator
        );
        var members = fields.Select(one => Member(one.Name, Filled(record.FindLoose(one.Name), one.Schema)));
        return tag is null ? members : members.Prepend(Member(type.Discriminator!, tag));
    }

    private static KeyValuePair<string, object?> Member(string name, object? value) => new(name, value);
}
