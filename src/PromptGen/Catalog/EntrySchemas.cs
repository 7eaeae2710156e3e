using System.Text.Json;
using System.Text.Json.Nodes;
using PromptGen.Descriptors;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.Catalog;

/// <summary>Describes what an entry takes and answers, in standard JSON Schema.</summary>
internal static class EntrySchemas
{
    public static JsonElement OfInputs(PromptEntry entry, bool withRouteValues)
    {
        var standard = new StandardSchema(isOfInputs: true);
        var objects = entry.Files.Select(file => ObjectOf(file, standard)).ToList();
        var properties = new JsonObject();
        var required = new List<string>();
        foreach (var value in withRouteValues ? entry.RouteValues : [])
        {
            properties[value.Name] = new JsonObject
            {
                ["type"] = "string",
                ["enum"] = StandardSchema.Texts(value.Values),
            };
            if (value.IsRequired)
                required.Add(value.Name);
        }

        var members = objects
            .SelectMany(one => one.Members)
            .Where(member => !entry.RouteValues.Any(value => LooseName.MemberLike(value.Name)(member.Name)));
        foreach (var same in members.GroupBy(member => member.Name))
        {
            properties[same.Key] = StandardSchema.AnyOf(same.Select(member => member.Schema));
            if (same.Count(member => member.IsRequired) == objects.Count)
                required.Add(same.Key);
        }

        var others = objects.Select(one => one.Others).OfType<JsonNode>().ToList();
        return standard.Finish(
            new JsonObject
            {
                ["type"] = "object",
                ["properties"] = properties,
                ["required"] = StandardSchema.Texts(required),
                ["additionalProperties"] = others.Count == 0 ? false : StandardSchema.AnyOf(others),
            }
        );
    }

    /// <param name="entry">A route whose branches answer differently gets a choice of schemas.</param>
    /// <param name="ofText">The schema that stands for a reply in free text.</param>
    public static JsonElement OfReply(PromptEntry entry, string ofText)
    {
        var standard = new StandardSchema(isOfInputs: false);
        var replies = entry.Files.Select(file =>
            file.Output is { } output ? standard.Of(output) : JsonNode.Parse(ofText)!
        );
        return standard.Finish(StandardSchema.AnyOf(replies).AsObject());
    }

    private static InputObject ObjectOf(FileEntry file, StandardSchema standard)
    {
        var members = file
            .Inputs.Where(input => input != file.Spread && input.Unbuildable is null)
            .Select(input => new Member(input.Key, SchemaOf(input, standard), input.IsRequired))
            .ToList();
        if (file.Spread is not { Schema: var whole })
            return new InputObject(members, Others: null);

        var schema = standard.Of(whole);
        if (schema["properties"] is not JsonObject fields)
            return new InputObject(members, schema["additionalProperties"] ?? new JsonObject());

        var spread = whole.Fields.Select(one => new Member(one.Name, fields[one.Name]!, one.IsRequired));
        return new InputObject([.. spread, .. members], Others: null);
    }

    private static JsonObject SchemaOf(JsonInput input, StandardSchema standard)
    {
        var schema = standard.Of(input.Schema);
        if (input.Descriptor.Description is { } description)
            schema["description"] = description;
        if (input.Descriptor.Default is { } fallback)
            schema["default"] = StandardSchema.Copy(fallback);
        if (input.Descriptor.Rules is { } rules)
            AddLimits(schema, rules, isText: input.Schema.Kind == SchemaKind.Text);

        return schema;
    }

    // Patterns stay private: a list of denied words tells an outsider how to get round it.
    private static void AddLimits(JsonObject schema, RuleSet rules, bool isText)
    {
        if (rules is { MaxItems: { } items, Overflow: not (Overflow.DropFirst or Overflow.DropLast) })
            schema["maxItems"] = items;
        if (isText && rules.MinLength is { } least)
            schema["minLength"] = least;
        if (isText && rules is { MaxLength: { } most, Overflow: not Overflow.Truncate })
            schema["maxLength"] = most;
    }

    private sealed record Member(string Name, JsonNode Schema, bool IsRequired);

    /// <param name="Members">The members that have names.</param>
    /// <param name="Others">The schema of any other member, or null if there may be none.</param>
    private sealed record InputObject(List<Member> Members, JsonNode? Others);
}
