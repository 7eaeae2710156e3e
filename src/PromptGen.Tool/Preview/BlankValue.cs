using System.Text.Json;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Types;
using PromptGen.Tool.Running;

namespace PromptGen.Tool.Preview;

/// <summary>The emptiest value that fits a type and still shows its shape, for a form to start with.</summary>
internal static class BlankValue
{
    public static DataNode Of(PromptType type, int depth = 0) =>
        type switch
        {
            EnumType { Shape.Values: [var first, ..] } => first.Text,
            ListType list => new DataList(depth < 3 ? [Of(list.Item, depth + 1)] : []),
            RecordType record when depth < 6 => OfRecord(record.Shape, depth),
            MessagesType => new DataList([]),
            MapType or AnyType or RecordType => new DataMap(),
            ScalarType scalar => OfScalar(scalar.Scalar),
            _ => "",
        };

    public static DataMap OfVariant(Variant variant, string discriminator, int depth)
    {
        var value = new DataMap { { discriminator, variant.Tag } };
        foreach (var member in variant.Shape.Fields.Where(member => value.Entry(member.Name) is null))
        {
            if (DefaultOf(member) is { } own)
                value.Add(member.Name, own);
            else if (!member.Type.IsNullable || depth < 2)
                value.Add(member.Name, Of(member.Type, depth + 1));
            else if (member.Clr.Absence != Absence.ByType)
                value.Add(member.Name, DataScalar.Null);
        }

        return value;
    }

    private static DataMap OfRecord(RecordShape shape, int depth)
    {
        var variant = shape.IsAbstract ? shape.Variants.Find(one => one.Tag is not null) : null;
        return OfVariant(variant ?? new Variant(null, shape), shape.Discriminator, depth);
    }

    private static DataNode? DefaultOf(Field member) =>
        TypedText.TryParse(member.Clr.DefaultText ?? "null", out _) switch
        {
            { ValueKind: JsonValueKind.String } text => (DataNode)text.GetString()!,
            { ValueKind: JsonValueKind.Number } number => new DataScalar(ScalarKind.Number, number.GetRawText()),
            { ValueKind: JsonValueKind.True or JsonValueKind.False } flag => (DataNode)flag.GetBoolean(),
            _ => null,
        };

    private static DataNode OfScalar(Scalar scalar) =>
        (scalar.Family, scalar.Id) switch
        {
            (ScalarFamily.Whole or ScalarFamily.Real, _) => 0,
            (ScalarFamily.Bool, _) => false,
            (ScalarFamily.Date, _) => scalar.Format == "date" ? "2030-01-31" : "2030-01-31T09:30:00Z",
            (_, "Guid") => Guid.Empty.ToString(),
            (_, "TimeSpan" or "TimeOnly") => "09:30:00",
            (_, "Version") => "1.0",
            (_, "Char") => "a",
            _ => (DataNode)"",
        };
}
