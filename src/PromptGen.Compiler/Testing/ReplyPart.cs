using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Testing;

/// <summary>What is known of the value at a path in the reply.</summary>
internal sealed record ReplyPart(PromptType Type, bool MayBeAbsent)
{
    private static readonly ReplyPart Unknown = new(PromptType.Any, MayBeAbsent: true);

    public bool MayBeNull => MayBeAbsent || Type.IsNullable || Type.IsUnchecked;

    public List<string> Members =>
        Type is RecordType record ? [.. FieldsOf(record.Shape).Select(member => member.Name).Distinct()] : [];

    /// <summary>The fields of a record and of all its variants.</summary>
    public static IEnumerable<Field> FieldsOf(RecordShape shape) =>
        shape.Fields.Concat(shape.Variants.SelectMany(variant => variant.Shape.Fields));

    /// <summary>Null if no reply has such a part.</summary>
    public ReplyPart? At(PathStep step) =>
        (Type, step.Name) switch
        {
            ({ IsUnchecked: true }, _) => Unknown,
            (ListType list, null) => new(list.Item, MayBeAbsent: true),
            (MapType map, not null) => new(map.Value, MayBeAbsent: true),
            (RecordType record, { } name) => MemberOf(record.Shape, name),
            _ => null,
        };

    private ReplyPart? MemberOf(RecordShape shape, string name)
    {
        var hasVariants = shape.Variants.Count > 0;
        var found = FieldsOf(shape).Where(member => LooseName.MemberLike(name)(member.Name)).ToList();
        return found switch
        {
            _ when hasVariants && name == shape.Discriminator => Unknown,
            [] => null,
            [var only] => new(only.Type, MayBeNull || hasVariants || !only.IsRequired),
            _ => Unknown,
        };
    }
}
