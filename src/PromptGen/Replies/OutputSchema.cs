using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Replies;

/// <summary>JSON that has passed the output schema, and its value for a generated reader.</summary>
internal readonly record struct FittingValue(JsonElement Json, object? Value, bool IsRepaired, bool IsIrregular);

/// <summary>A prompt's output schema, as the reader of replies asks about it.</summary>
internal sealed class OutputSchema(OutputDescriptor output)
{
    public Schema Root
    {
        get => field ??= Schema.Parse(output.Schema);
        init;
    }

    public OutputDescriptor Descriptor => output;

    /// <summary>Whether the file ties the reply to its inputs, so that each call has a schema of its own.</summary>
    public bool HasRules => output.Rules.Length > 0;

    /// <summary>In the schema of one call: choices that the reply cannot do without, of which the call has none.</summary>
    public InputPart? Unfilled { get; init; }

    /// <summary>What the service is asked for.</summary>
    public ChatResponseFormat Format => field ??= ChatResponseFormat.ForJsonSchema(output.Sent, output.Name);

    /// <inheritdoc cref="OutputDescriptor.IsWrapped"/>
    public bool IsWrapped => output.IsWrapped;

    public bool TakesScalars => Root.Kind is not (SchemaKind.Object or SchemaKind.Array or SchemaKind.Map);

    private IEnumerable<string> Names => Root.AllNames.Concat(IsWrapped ? ["value"] : []);

    /// <exception cref="PromptInputException">No reply could be valid.</exception>
    public void RequireChoices(string promptId)
    {
        if (Unfilled is { } choices)
            throw new PromptInputException(
                promptId,
                choices.Input,
                ReplyRule.OneOfKey,
                $"input '{choices}' has no values that the reply could have, and the reply must have one of them."
            );
    }

    /// <returns>Null, or the first thing that does not fit.</returns>
    public ReplyFault? Check(JsonElement json, out FittingValue fitting)
    {
        var value = Unwrap(json);
        var reader = new SchemaReader(Root, SchemaUse.Reply);
        fitting = new FittingValue(value, reader.Read(value), reader.HasRepaired, reader.IsIrregular);
        if (IsSchemaItself(json))
            return new ReplyFault(PromptOutputReason.Invalid, "this is the schema, and not a value of it");

        return reader.Problems is [var (path, problem), ..]
            ? new ReplyFault(PromptOutputReason.Invalid, problem, path) { Advice = reader.Advice }
            : null;
    }

    /// <summary>Whether JSON that does not fit was still meant as the answer.</summary>
    public bool IsAttempt(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object when IsSchemaItself(json) => false,
            JsonValueKind.Object => Root.Kind == SchemaKind.Map || HasOwnName(json),
            JsonValueKind.Array => Root.Kind == SchemaKind.Array
                || json.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Object && HasOwnName(item)),
            _ => true,
        };

    /// <summary>Whether text that is not JSON was still meant as the answer.</summary>
    public bool IsAttempt(string broken) =>
        Root.Kind == SchemaKind.Any
        || Root.Kind == (broken[0] == '[' ? SchemaKind.Array : SchemaKind.Map)
        || (LooseName.Of(broken) is var loose && Names.Any(name => loose.Contains(LooseName.Of(name))));

    /// <summary>A text that is the same for two values only if the caller would get the same.</summary>
    public string Identity(FittingValue value) => Print(value, ReadAs.TemplateValues);

    /// <summary>The JSON with its repairs made, so that names, numbers and enum values are as the schema has them.</summary>
    public JsonElement InOwnSpelling(FittingValue value) =>
        value.IsRepaired ? StandardJson.Parse(Print(value, ReadAs.AllMembers)) : value.Json;

    /// <summary>As <see cref="InOwnSpelling"/>, without the members that the schema does not have.</summary>
    public JsonElement AsAnswer(FittingValue value) =>
        value.IsRepaired || value.IsIrregular ? StandardJson.Parse(Print(value, ReadAs.GivenFields)) : value.Json;

    private string Print(FittingValue value, ReadAs result) =>
        JsonPrinter.Print(new SchemaReader(Root, new(JsonSource.Reply, result)).Read(value.Json), indent: 0);

    private bool HasOwnName(JsonElement json) =>
        json.EnumerateObject().Any(member => Names.Any(name => LooseName.Same(name, member.Name)));

    private JsonElement Unwrap(JsonElement json)
    {
        var isOneOfSeveral = Root.Discriminator is { } name && json.Find(name) is not null;
        if (!IsWrapped || isOneOfSeveral || json.ValueKind != JsonValueKind.Object)
            return json;

        // Two members of that name are for the schema to refuse.
        var inner = json.EnumerateObject().Where(member => member.NameEquals("value")).Take(2).ToList();
        return inner is [var only] ? only.Value : json;
    }

    // A field called "type" or "description" would let an echo of the schema fit.
    private bool IsSchemaItself(JsonElement json) =>
        json.TextOf("type") == "object"
        && json.Find("properties")?.ValueKind == JsonValueKind.Object
        && Root.Kind == SchemaKind.Object
        && !Names.Any(name => LooseName.Same(name, "properties"));
}
