using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Values;

namespace PromptGen.Inputs;

/// <summary>The values that one input varies between.</summary>
internal sealed class Variants(string promptId, InputDescriptor input)
{
    private const int FractionBits = 53;

    public string Input => input.Name;

    public IEnumerable<JsonElement> Values => input.Variants.Select(variant => variant.Value);

    public bool Has(string value) => Values.Any(one => ValuePrinter.Print(JsonValues.From(one)) == value);

    /// <summary>Users stay with their variant for as long as this stays as it is, so it must never change.</summary>
    public JsonElement Choose(string? key)
    {
        var hash = Hashes.Sha256(
            key is null ? Guid.NewGuid().ToByteArray() : Encoding.UTF8.GetBytes($"{promptId}\0{Input}\0{key}")
        );
        var fraction =
            (BinaryPrimitives.ReadUInt64BigEndian(hash) >> (64 - FractionBits)) / (double)(1L << FractionBits);
        var variants = input.Variants;
        var point = fraction * variants.Sum(variant => variant.Weight);

        var last = Array.FindLastIndex(variants, variant => variant.Weight > 0);
        var (index, reach) = (0, variants[0].Weight);
        while (index < last && point >= reach)
            reach += variants[++index].Weight;

        return variants[index].Value;
    }
}
