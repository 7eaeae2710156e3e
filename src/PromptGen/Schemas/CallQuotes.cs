using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>The texts that a part of the reply must quote in one call.</summary>
/// <param name="Source">Where they come from, as the file says it.</param>
/// <param name="Texts">Those of each item, by its id.</param>
/// <param name="Sibling">The field that has the id, or null if any item serves.</param>
internal sealed record CallQuotes(string Source, ILookup<string, Quotable> Texts, string? Sibling)
{
    private const string Advice = "Copy one unbroken passage, word for word.";

    private Quotable[] All => field ??= [.. Texts.SelectMany(item => item)];

    public void Check(SchemaReader reader, string quotation)
    {
        if (Quotable.Breach(quotation, All, $"'{Source}'") is { } breach)
            reader.Fail(breach, advice: Advice);
    }

    /// <summary>Holds a field to the items that its sibling names. Each may be one value or a list.</summary>
    public void Check(SchemaReader reader, string name, object? quotations, object? ids)
    {
        Quotable[] named = [.. ValueMembers.AllAt(ids, "").SelectMany(id => Texts[CallChoices.KeyOf(id)])];
        var all = quotations as List<object?> ?? [quotations];
        for (var index = 0; index < all.Count; index++)
        {
            foreach (var quotation in ValueMembers.AllAt(all[index], "").OfType<string>())
            {
                if (Quotable.Breach(quotation, named, $"the item that '{Sibling}' names") is { } breach)
                    reader.Fail(
                        breach,
                        all == quotations ? FormattableString.Invariant($"{name}[{index}]") : name,
                        AdviceFor(quotation)
                    );
            }
        }
    }

    private string AdviceFor(string quotation) =>
        Texts.FirstOrDefault(item => Quotable.Breach(quotation, [.. item], Source) is null) is { } holder
            ? $"They occur in '{holder.Key.Replace("<", "&lt;")}'."
            : Advice;
}
