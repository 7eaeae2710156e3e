using System.Globalization;
using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Parsing;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>Checks JSON against what a file wrote as JSON Schema and no C# type can say, such as a union. Nothing is repaired.</summary>
internal sealed class WrittenSchema(JsonElement root)
{
    /// <summary>A schema can refer to itself without going into the value.</summary>
    private const int MostDepth = 256;

    /// <summary>Options that overlap can each be tried at every level of a deep value.</summary>
    private const int MostStepsForEachCharacter = 200;

    private int _depth;
    private long _stepsLeft;

    /// <returns>Null, or the first thing that does not fit.</returns>
    public static Breach? Check(JsonElement schema, JsonElement value)
    {
        var checker = new WrittenSchema(schema)
        {
            _stepsLeft = MostStepsForEachCharacter * (value.GetRawText().Length + 100L),
        };
        var breach = checker.Of(value, schema);
        return checker._stepsLeft < 0 ? new Breach("it is too deeply nested to be checked") : breach;
    }

    private static bool IsOfType(JsonElement value, string type) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => type == "number"
                || (type == "integer" && value.TryGetDouble(out var number) && number % 1 == 0),
            JsonValueKind.True or JsonValueKind.False => type == "boolean",
            var kind => string.Equals(kind.ToString(), type, StringComparison.OrdinalIgnoreCase),
        };

    private static Breach? OfKind(JsonElement value, JsonElement schema)
    {
        var types = schema.TextOf("type") is { } one ? [one] : schema.TextsOf("type");
        if (types.Length > 0 && !Array.Exists(types, type => IsOfType(value, type)))
            return new Breach($"expected {string.Join(" or ", types)}", IsOtherForm: true);

        List<JsonElement> allowed = schema.Find("const") is { } only ? [only] : [.. schema.ItemsOf("enum")];
        return allowed.Count > 0 && !allowed.Exists(choice => JsonValues.AreEqual(choice, value))
            ? new Breach(
                $"expected {string.Join(" or ", allowed.Take(CallChoices.MostListed).Select(choice => choice.GetRawText()))}",
                IsOtherForm: true
            )
            : null;
    }

    private static Breach? OfScalar(JsonElement value, JsonElement schema)
    {
        if (new SchemaLimits(schema).Breach(value, text: null) is { } limit)
            return new Breach(limit);
        if (
            value.ValueKind == JsonValueKind.Number
            && schema.Find("multipleOf") is { ValueKind: JsonValueKind.Number } step
            && !IsMultiple(value, step)
        )
            return new Breach($"expected a multiple of {step.GetRawText()}");

        var format = schema.TextOf("format");
        var scalar = format is "date" or "date-time" or "uuid"
            ? RuntimeScalar.Find(format == "uuid" ? "Guid" : format)
            : null;
        return scalar is not null && value.ValueKind == JsonValueKind.String && scalar.Parse(value.Text()) is null
            ? new Breach("expected " + scalar.Wanted)
            : null;
    }

    private static bool IsMultiple(JsonElement value, JsonElement step) =>
        value.TryGetDecimal(out var number) && step.TryGetDecimal(out var unit) && unit > 0 && number % unit == 0;

    private Breach? Of(JsonElement value, JsonElement? written)
    {
        _stepsLeft = _depth < MostDepth ? _stepsLeft - 1 : -1;
        if (written is not { ValueKind: JsonValueKind.Object } schema || _stepsLeft < 0)
            return written?.ValueKind == JsonValueKind.False ? new Breach("there is no such field") : null;
        if (value.ValueKind == JsonValueKind.Null && schema.FlagOf("nullable"))
            return null;

        _depth++;
        var breach = OfKind(value, schema)
            ?? OfObject(value, schema)
            ?? OfArray(value, schema)
            ?? OfScalar(value, schema)
            ?? OfOthers(value, schema);
        _depth--;
        return breach;
    }

    private Breach? OfObject(JsonElement value, JsonElement schema)
    {
        if (value.ValueKind != JsonValueKind.Object)
            return null;

        var breaches = value
            .EnumerateObject()
            .Select(member => OfMember(member, schema)?.Within("." + member.Name))
            .OfType<Breach>()
            .ToList();
        var needed = schema
            .Find("dependentRequired")
            .Members()
            .Where(given => value.Find(given.Name) is not null)
            .SelectMany(given => given.Value.EnumerateArray().Select(name => name.Text()));
        var missing = schema.TextsOf("required").Concat(needed).FirstOrDefault(name => value.Find(name) is null);
        return breaches.Find(breach => breach.IsOtherForm)
            ?? breaches.FirstOrDefault()
            ?? (missing is null ? null : new Breach("this required field is missing").Within("." + missing));
    }

    private Breach? OfMember(JsonProperty member, JsonElement owner)
    {
        if (
            owner.Find("propertyNames") is { } names
            && Of(StandardJson.Parse(JsonPrinter.Print(member.Name, indent: 0)), names) is { } misnamed
        )
            return new Breach("for its name, " + misnamed.Problem);

        var schemas = owner
            .Find("patternProperties")
            .Members()
            .Where(pattern => new SchemaPattern(pattern.Name, isWhole: false).Matches(member.Name) == true)
            .Select(pattern => (JsonElement?)pattern.Value)
            .Prepend(owner.Find("properties")?.Find(member.Name))
            .Where(schema => schema is not null)
            .DefaultIfEmpty(owner.Find("additionalProperties"));
        return schemas.Select(schema => Of(member.Value, schema)).FirstOrDefault(breach => breach is not null);
    }

    private Breach? OfArray(JsonElement value, JsonElement schema)
    {
        if (value.ValueKind != JsonValueKind.Array)
            return null;

        List<JsonElement> items = [.. value.EnumerateArray()];
        if (
            schema.FlagOf("uniqueItems")
            && items.Select(item => JsonPrinter.Print(JsonValues.From(item), indent: 0)).Distinct().Count()
                < items.Count
        )
            return new Breach("expected no item twice");

        if (schema.Find("contains") is { } needed && items.TrueForAll(item => Of(item, needed) is not null))
            return new Breach("expected an item that fits " + needed.GetRawText());

        List<JsonElement> first = [.. schema.ItemsOf("prefixItems")];
        return items
            .Select(
                (item, index) =>
                    Of(item, index < first.Count ? first[index] : schema.Find("items"))
                        ?.Within($"[{index.ToString(CultureInfo.InvariantCulture)}]")
            )
            .FirstOrDefault(breach => breach is not null);
    }

    // A service is sent oneOf as anyOf, so a value that fits two options is what was asked for.
    private Breach? OfOthers(JsonElement value, JsonElement schema)
    {
        var referred = schema.TextOf("$ref") is { } reference
            ? root.Find("$defs")?.Find(reference.Split('/')[^1])
            : null;
        var branch = schema.Find("if") is { } condition
            ? schema.Find(Of(value, condition) is null ? "then" : "else")
            : null;
        return Of(value, referred)
            ?? Of(value, branch)
            ?? schema.ItemsOf("allOf").Select(part => Of(value, part)).FirstOrDefault(breach => breach is not null)
            ?? OfOptions(value, schema.ItemsOf("anyOf"))
            ?? OfOptions(value, schema.ItemsOf("oneOf"))
            ?? (
                schema.Find("not") is { } denied && Of(value, denied) is null
                    ? new Breach("expected a value that does not fit " + denied.GetRawText())
                    : null
            );
    }

    /// <summary>Where the value is clearly meant as one option, the fault is that option's.</summary>
    private Breach? OfOptions(JsonElement value, IEnumerable<JsonElement> options)
    {
        var breaches = new List<Breach>();
        foreach (var option in options)
        {
            if (Of(value, option) is not { } breach)
                return null;

            breaches.Add(breach);
        }

        var meant = breaches.FindAll(breach => !breach.IsOtherForm) is [_, ..] close ? close : breaches;
        return meant switch
        {
            [] => null,
            [var only] => only,
            _ => new Breach(
                "it fits none of the schema's options: "
                    + string.Join(
                        "; ",
                        meant
                            .Select(one =>
                                $"{one.Problem}{(one.Path.Length > 0 ? " at " + one.Path.TrimStart('.') : "")}"
                            )
                            .Distinct()
                    )
            ),
        };
    }

    /// <param name="Problem">What is wrong.</param>
    /// <param name="IsOtherForm">Whether the value's kind, or a tag among its members, shows that it is meant as something else.</param>
    /// <param name="Path">Where it is, below the value.</param>
    internal sealed record Breach(string Problem, bool IsOtherForm = false, string Path = "")
    {
        public Breach Within(string step) => new(Problem, IsOtherForm && Path.Length == 0, step + Path);
    }
}
