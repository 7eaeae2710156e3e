using System.Text.Json;
using PromptGen.Catalog;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Syntax;
using PromptGen.Inputs;
using PromptGen.Requests;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Running;
using PromptGen.Values;

namespace PromptGen.Testing.Data;

/// <summary>Fills a prompt from a case's inputs, once for each choice of variants that they leave open.</summary>
internal static class CaseInputs
{
    private const int KeyLength = 16;

    /// <exception cref="PromptException">The inputs do not fit, or the prompt does not render.</exception>
    public static List<Request> Fill(PromptEntry entry, DataMap written)
    {
        var inputs = new DataMap(
            written.Select(one => one with { Value = AsTyped(one.Value, SchemaOf(entry, one.Key)) })
        );
        List<(string Variant, DataMap Inputs)> choices = [("", inputs)];
        var first = Create(entry, inputs);
        foreach (var variants in LeftOpen(first, inputs))
            choices =
            [
                .. choices.SelectMany(choice => variants.Values.Select(value => With(choice, variants.Input, value))),
            ];

        return choices.ConvertAll(choice =>
        {
            var prompt = choice.Inputs == inputs ? first : Create(entry, choice.Inputs);
            return new Request(choice.Variant, prompt, prompt.ToMessages());
        });
    }

    /// <summary>A name for some inputs that depends on their values alone, and not on how a file spells or orders them.</summary>
    public static string KeyOf(PromptEntry entry, DataMap inputs)
    {
        var values = inputs
            .OrderBy(one => DataTable.Loose(one.Key), StringComparer.Ordinal)
            .Select(one => Canonical(AsTyped(one.Value, SchemaOf(entry, one.Key))));
        return RequestHash.OfText(new DataList(values).ToString())[..KeyLength];
    }

    private static DataNode Canonical(DataNode value) =>
        value switch
        {
            DataScalar { Kind: ScalarKind.Number, Text: { } text } when ScalarParser.Exact(text) is { } number =>
                new DataScalar(ScalarKind.Number, CallChoices.KeyOf(number)),
            DataList => new DataList(value.Items.Select(Canonical)),
            DataMap => new DataMap(
                value
                    .Entries.OrderBy(one => one.Key, StringComparer.Ordinal)
                    .Select(one => one with { Value = Canonical(one.Value) })
            ),
            _ => value,
        };

    private static Prompt Create(PromptEntry entry, DataMap inputs) =>
        entry.Create(JsonElement.Parse(inputs.ToString()));

    private static IEnumerable<Variants> LeftOpen(Prompt prompt, DataMap inputs)
    {
        bool IsGiven(string name) => inputs.Any(one => !one.Value.IsNull && LooseName.MemberLike(name)(one.Key));

        var key = SpecialInput.Find(SpecialInput.VaryBy)!.Parameter;
        return prompt
            .Source.Inputs.Select(input => input.Variants)
            .OfType<Variants>()
            .Where(variants => !IsGiven(key) && !IsGiven(variants.Input));
    }

    private static (string, DataMap) With((string Variant, DataMap Inputs) choice, string input, JsonElement value)
    {
        var others = choice.Inputs.Where(one => !LooseName.MemberLike(input)(one.Key));
        return (
            $"{choice.Variant} {input}={ValuePrinter.Print(JsonValues.From(value))}".TrimStart(),
            new DataMap(others) { { input, JsonReader.Read(value.GetRawText(), input) } }
        );
    }

    public static Schema? SchemaOf(PromptEntry entry, string name) =>
        entry
            .Files.SelectMany(file => file.Inputs)
            .FirstOrDefault(input => LooseName.MemberLike(name)(input.Key))
            ?.Schema
        ?? entry.Files.Select(file => file.Spread?.Schema.Member(name)).FirstOrDefault(schema => schema is not null);

    // YAML reads 1.10 as a number, and where a text is wanted, the author means those four characters.
    public static DataNode AsTyped(DataNode value, Schema? schema) =>
        (value, schema?.Target) switch
        {
            (DataScalar { Text: { } text }, { Kind: SchemaKind.Text }) => (DataNode)text,
            (DataList, { Kind: SchemaKind.Array } list) => new DataList(
                value.Items.Select(item => AsTyped(item, list.Item))
            ),
            (DataMap, { } owner) => new DataMap(
                value.Entries.Select(one => one with { Value = AsTyped(one.Value, owner.Member(one.Key)) })
            ),
            _ => value,
        };
}
