using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>The values that one input varies between.</summary>
internal sealed class Variants
{
    private const int FractionBits = 53;

    private readonly string _promptId;
    private readonly double[] _weights;

    private Variants(string promptId, JsonElement input, JsonElement[] variants)
    {
        _promptId = promptId;
        _weights = Array.ConvertAll(variants, one => one.NumberOf("weight") ?? 0);
        Input = input.TextOf("name")!;
        Values = Array.ConvertAll(variants, one => one.GetProperty("value"));
    }

    public string Input { get; }

    /// <summary>In the order in which the compiler sorted them.</summary>
    public JsonElement[] Values { get; }

    public static Variants? Of(string promptId, JsonElement input) =>
        input.ItemsOf("vary").ToArray() is { Length: > 0 } variants ? new Variants(promptId, input, variants) : null;

    /// <summary>The value that each varied input of a prompt has, as the file spells it.</summary>
    public static IEnumerable<(Variants Variants, string Value)> ChosenFor(Prompt prompt)
    {
        var all = prompt.Source.Variants;
        var values = Array.TrueForAll(all, variants => variants is null) ? [] : prompt.OwnValues();
        return values
            .Select((value, index) => (all[index], value))
            .Where(one => one.Item1 is not null)
            .Select(one => (one.Item1!, ValuePrinter.Print(one.value)));
    }

    public bool Has(string value) => Array.Exists(Values, one => ValuePrinter.Print(JsonValues.From(one)) == value);

    /// <summary>Users stay with their variant for as long as this stays as it is, so it must never change.</summary>
    public JsonElement Choose(string? key)
    {
        var hash = Hashes.Sha256(
            key is null ? Guid.NewGuid().ToByteArray() : Encoding.UTF8.GetBytes($"{_promptId}\0{Input}\0{key}")
        );
        var fraction =
            (BinaryPrimitives.ReadUInt64BigEndian(hash) >> (64 - FractionBits)) / (double)(1L << FractionBits);
        var point = fraction * _weights.Sum();
        var last = Array.FindLastIndex(_weights, weight => weight > 0);
        var (index, reach) = (0, _weights[0]);
        while (index < last && point >= reach)
            reach += _weights[++index];
        return Values[index];
    }
}
