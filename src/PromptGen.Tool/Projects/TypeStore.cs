using PromptGen.Compiler.Data;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Projects;

/// <summary>Turns the project's types into plain data and back. Shapes are kept by key, since they may refer to each other.</summary>
internal sealed class TypeStore(
    Dictionary<string, StoredShape> shapes,
    Dictionary<string, TypeDeclaration?> declarations
)
{
    private readonly Dictionary<string, Shape> _restored = [];
    private readonly HashSet<string> _begun = [.. shapes.Keys];

    public StoredType Store(PromptType type) =>
        Bare(type) with
        {
            IsNullable = type.IsNullable,
            Description = type.Description,
            Keywords = type.Keywords?.ToString(),
            NamedAs = type.NamedAs,
        };

    public PromptType Restore(StoredType type) =>
        Bare(type) with
        {
            IsNullable = type.IsNullable,
            Description = type.Description,
            Keywords = type.Keywords is null ? null : (DataMap)JsonReader.Read(type.Keywords, "keywords"),
            NamedAs = type.NamedAs,
        };

    private StoredType Bare(PromptType type) =>
        type switch
        {
            ScalarType scalar => new(StoredKind.Scalar, scalar.Scalar.Id) { IsFloat = scalar.IsFloat },
            EnumType choice => new(StoredKind.Enum, Store(choice.Shape)),
            RecordType record => new(StoredKind.Record, Store(record.Shape)),
            ListType list => new(StoredKind.List) { Item = Store(list.Item), Clr = list.Clr },
            MapType map => new(StoredKind.Map)
            {
                Key = Store(map.Key),
                Item = Store(map.Value),
                Clr = map.Clr,
            },
            AnyType any => new(StoredKind.Any, any.ClrName),
            MessagesType => new(StoredKind.Messages),
            MediaType => new(StoredKind.Media),
            _ => new(StoredKind.Error),
        };

    private PromptType Bare(StoredType type) =>
        type.Kind switch
        {
            StoredKind.Scalar => new ScalarType(Scalar.All.First(known => known.Id == type.Name))
            {
                IsFloat = type.IsFloat,
            },
            StoredKind.Enum => new EnumType((EnumShape)Restore(type.Name!)),
            StoredKind.Record => new RecordType((RecordShape)Restore(type.Name!)),
            StoredKind.List => new ListType(Restore(type.Item!), type.Clr),
            StoredKind.Map => new MapType(Restore(type.Key!), Restore(type.Item!), type.Clr),
            StoredKind.Any => new AnyType(type.Name),
            StoredKind.Messages => new MessagesType(),
            StoredKind.Media => new MediaType(),
            _ => PromptType.Error,
        };

    // A derived type has one shape as a variant of its base, and another with variants of its own.
    private string Store(Shape shape)
    {
        var key = $"{shape.ClrName} {(shape as RecordShape)?.Variants.Count}";
        if (_begun.Contains(key))
            return key;

        _begun.Add(key);
        var common = new StoredShape(shape.ClrName, shape.Name, shape.Description, shape.IsPublic, shape.Caveats);
        shapes[key] = shape is EnumShape choice
            ? common with
            {
                Values = [.. choice.Values],
                IsFlags = choice.IsFlags,
            }
            : WithMembers(common, (RecordShape)shape);
        return key;
    }

    private StoredShape WithMembers(StoredShape common, RecordShape record) =>
        common with
        {
            Fields =
            [
                .. record
                    .Fields.Concat(record.ReplyOnlyFields)
                    .Select(member => new StoredField(
                        member.Name,
                        Store(member.Type),
                        member.Property,
                        member.Clr,
                        record.ReplyOnlyFields.Contains(member)
                    )),
            ],
            Constructor = record.Constructor?.Select(member => member.Property).ToList(),
            Variants = record.Variants.ConvertAll(variant => new StoredVariant(
                variant.Tag?.ToString(),
                Store(variant.Shape)
            )),
            Discriminator = record.Discriminator,
            IsStruct = record.IsStruct,
            IsAbstract = record.IsAbstract,
            IsClosed = record.IsClosed,
            KeepsNulls = record.KeepsNulls,
            HasCallback = record.HasCallback,
        };

    private Shape Restore(string key)
    {
        if (_restored.TryGetValue(key, out var known))
            return known;

        var stored = shapes[key];
        var shape = _restored[key] = stored.Values is { } values
            ? new EnumShape(values)
            {
                ClrName = stored.ClrName,
                Description = stored.Description,
                IsPublic = stored.IsPublic,
                IsFlags = stored.IsFlags,
            }
            : new RecordShape
            {
                ClrName = stored.ClrName,
                Description = stored.Description,
                IsPublic = stored.IsPublic,
                Discriminator = stored.Discriminator,
                IsStruct = stored.IsStruct,
                IsAbstract = stored.IsAbstract,
                IsClosed = stored.IsClosed,
                KeepsNulls = stored.KeepsNulls,
                HasCallback = stored.HasCallback,
                RunsCode = declarations.GetValueOrDefault(stored.ClrName ?? "")?.RunsCode == true,
            };
        shape.Name = stored.Name;
        shape.Caveats.AddRange(stored.Caveats);
        if (shape is RecordShape record)
            Fill(record, stored);

        return shape;
    }

    private void Fill(RecordShape record, StoredShape stored)
    {
        foreach (var member in stored.Fields)
            (member.IsReplyOnly ? record.ReplyOnlyFields : record.Fields).Add(
                new Field(member.Name, Restore(member.Type)) { Property = member.Property, Clr = member.Clr }
            );

        var all = record.Fields.Concat(record.ReplyOnlyFields).ToList();
        record.Constructor = stored.Constructor?.ConvertAll(property =>
            all.First(member => member.Property == property)
        );
        record.Variants.AddRange(
            stored.Variants.Select(variant => new Variant(
                variant.Tag is null ? null : (DataScalar)JsonReader.Read(variant.Tag, "tag"),
                (RecordShape)Restore(variant.Shape)
            ))
        );
    }
}
