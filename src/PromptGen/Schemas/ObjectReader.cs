using System.Text.Json;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;
using Member = System.Collections.Generic.KeyValuePair<string, object?>;

namespace PromptGen.Schemas;

/// <summary>Reads objects and dictionaries for a <see cref="SchemaReader"/>.</summary>
internal static class ObjectReader
{
    private const string GivenTwice = "it is given twice, with different values";

    public static RecordValue ReadMap(SchemaReader reader, JsonElement value, Schema schema)
    {
        var entries = new List<Member>();
        foreach (var same in value.EnumerateObject().GroupBy(member => member.Name, member => member.Value))
        {
            var last = same.Last();
            reader.IsIrregular |= same.Skip(1).Any();
            if (reader.Use.IsForCode && same.Skip(1).Any() && same.Any(other => !JsonValues.AreEqual(other, last)))
                reader.Fail(GivenTwice, same.Key);
            entries.Add(new Member(same.Key, reader.ReadMember(same.Key, last, schema.Item)));
        }

        return RecordValue.Of(entries);
    }

    public static RecordValue? Read(SchemaReader reader, JsonElement value, Schema schema)
    {
        var members = value.EnumerateObject().ToList();
        if (schema.Discriminator is not { } name)
            return ReadFields(reader, members, schema, tag: null);

        reader.IsIrregular = true;
        var tags = members.FindAll(member => member.NameEquals(name) && member.Value.ValueKind != JsonValueKind.Null);
        if (tags.Count == 0)
            tags = members.FindAll(member => IsLooseDiscriminator(member, schema));

        var variant = tags.Count == 0 ? -1 : VariantOf(tags[0].Value, schema);
        if (tags.Exists(other => !JsonValues.AreEqual(other.Value, tags[0].Value)))
            return (RecordValue?)reader.Fail(GivenTwice, name);
        if (variant < 0)
            return ReadBase(reader, members, schema, isTagged: tags.Count > 0);

        var (tag, shape) = schema.Variants[variant];
        if (IndexOf(name, shape.Fields) < 0)
            members.RemoveAll(member => IsLooseDiscriminator(member, schema));
        var record = ReadFields(reader, members, shape, new Tag(name, JsonValues.From(tag), variant));
        return reader.Use.IsForCode ? record : (RecordValue)PromptValues.Tagged(name, JsonValues.From(tag)!, record);
    }

    private static bool IsLooseDiscriminator(JsonProperty member, Schema schema) =>
        member.Value.ValueKind != JsonValueKind.Null
        && LooseName.Same(member.Name, schema.Discriminator!)
        && (member.NameEquals(schema.Discriminator) || !schema.AllNames.Contains(member.Name));

    private static string TextOf(JsonElement tag) =>
        tag.ValueKind == JsonValueKind.String ? tag.Text() : tag.GetRawText();

    public static int VariantOf(JsonElement tag, Schema schema) =>
        ScalarReader.Choose([.. schema.Variants.Select(variant => TextOf(variant.Tag))], TextOf(tag), isLoose: true);

    // An object that names no variant is the base type, unless that would drop a variant's fields.
    private static RecordValue? ReadBase(SchemaReader reader, List<JsonProperty> members, Schema schema, bool isTagged)
    {
        var hasVariantField = members.Exists(member =>
            IndexOf(member.Name, schema.Fields) < 0
            && schema.Variants.Any(variant => IndexOf(member.Name, variant.Schema.Fields) >= 0)
        );
        if (!isTagged && !hasVariantField && !schema.IsAbstract)
            return ReadFields(
                reader,
                members.FindAll(member => !member.NameEquals(schema.Discriminator)),
                schema,
                tag: null
            );

        var tags = string.Join(", ", schema.Variants.Select(variant => variant.Tag.GetRawText()));
        return (RecordValue?)reader.Fail("expected one of " + tags, schema.Discriminator);
    }

    private static RecordValue ReadFields(SchemaReader reader, List<JsonProperty> members, Schema schema, Tag? tag)
    {
        var fields = schema.Fields;
        var given = Match(reader, members, schema, out var unknown);
        var values = new object?[fields.Length];
        for (var i = 0; i < fields.Length; i++)
        {
            if (given[i] is { } json)
                values[i] = reader.ReadMember(fields[i].Name, json, fields[i].Schema);
            else
                CheckMayBeAbsent(reader, fields[i]);
        }

        CheckQuotations(reader, fields, values);

        if (
            reader.Use.IsReply
            && tag is null
            && fields.Length > 0
            && unknown.Count > 0
            && unknown.Count == members.Count
        )
            reader.Fail("it has none of the fields " + ScalarReader.Quoted(fields.Select(one => one.Name)));
        if (unknown.Count > 0 && (reader.Use.IsOfCatalog || schema.IsClosed))
            reader.Fail("there is no such field", unknown[0].Name);

        if (reader.Use.IsReply && reader.Use.Result != ReadAs.NetValues)
        {
            List<Member> shown = tag is null ? [] : [new Member(tag.Name, tag.Value)];
            shown.AddRange(GivenFields(fields, given, values, keepsNulls: reader.Use.Result != ReadAs.TemplateValues));
            if (reader.Use.Result == ReadAs.AllMembers)
                shown.AddRange(unknown.Select(other => new Member(other.Name, JsonValues.From(other.Value))));

            return RecordValue.Of(shown);
        }

        return new RecordValue(schema.FieldNames, index => values[index])
        {
            OmitsNulls = !schema.KeepsNulls,
            Variant = tag?.Index ?? -1,
            IsGiven = index => given[index] is not null,
        };
    }

    private static IEnumerable<Member> GivenFields(
        SchemaField[] fields,
        JsonElement?[] given,
        object?[] values,
        bool keepsNulls
    ) =>
        Enumerable
            .Range(0, fields.Length)
            .Where(i => given[i] is not null && (values[i] is not null || keepsNulls || fields[i].HasDefault))
            .Select(i => new Member(fields[i].Name, values[i]));

    private static void CheckQuotations(SchemaReader reader, SchemaField[] fields, object?[] values)
    {
        for (var i = 0; i < fields.Length && reader.Problems.Count == 0; i++)
        {
            if (fields[i].Schema.Target.Quotes is { Sibling: { } sibling } quotes)
                quotes.Check(reader, fields[i].Name, values[i], values.ElementAtOrDefault(IndexOf(sibling, fields)));
        }
    }

    private static void CheckMayBeAbsent(SchemaReader reader, SchemaField absent)
    {
        if (absent.IsRequired)
            reader.Fail("this required field is missing", absent.Name);
        else if (absent.HasDefault && !reader.Use.IsForCode)
            reader.Fail("give this field, since its default is in C# code that does not run here", absent.Name);
    }

    /// <summary>The JSON of each field, or null where it is absent.</summary>
    private static JsonElement?[] Match(
        SchemaReader reader,
        List<JsonProperty> members,
        Schema schema,
        out List<JsonProperty> unknown
    )
    {
        var fields = schema.Fields;
        var given = new JsonElement?[fields.Length];
        unknown = [];
        var next = 0;
        foreach (var member in members)
        {
            // Members come in the schema's order as a rule, which saves making a string of each name.
            var index =
                next < fields.Length && member.NameEquals(fields[next].Name) ? next : IndexOf(member.Name, fields);
            reader.IsIrregular |= index < next;
            next = index + 1;
            if (index < 0)
            {
                unknown.Add(member);
                continue;
            }

            var isExact = member.NameEquals(fields[index].Name);
            reader.HasRepaired |= !isExact;
            if (reader.Use.IsForCode && given[index] is { } earlier && !JsonValues.AreEqual(earlier, member.Value))
                reader.Fail(GivenTwice, fields[index].Name);
            if (isExact || given[index] is null)
                given[index] = member.Value;
        }

        return given;
    }

    public static int IndexOf(string name, SchemaField[] fields)
    {
        var exact = Array.FindIndex(fields, one => one.Name == name);
        if (exact >= 0)
            return exact;

        var isMeant = LooseName.MemberLike(name);
        return Array.FindIndex(fields, one => isMeant(one.Name));
    }

    private sealed record Tag(string Name, object? Value, int Index);
}
