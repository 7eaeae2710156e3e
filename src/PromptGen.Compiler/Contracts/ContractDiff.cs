using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Contracts;

internal enum Impact
{
    Breaking,
    Compatible,
    Wording,
}

internal sealed record Change(string Id, Impact Impact, string Description);

/// <summary>Sorts the differences between two sets of contracts by what they do to callers.</summary>
internal sealed class ContractDiff
{
    private readonly List<Change> _changes = [];
    private string _id = "";

    private enum Side
    {
        Input,
        Output,
    }

    public static List<Change> Between(DataMap locked, DataMap current)
    {
        var diff = new ContractDiff();
        foreach (
            var id in locked
                .Concat(current)
                .Select(entry => entry.Key)
                .Distinct()
                .OrderBy(id => id, StringComparer.Ordinal)
        )
        {
            diff._id = id;
            diff.Compare(locked[id], current[id]);
        }

        return diff._changes;
    }

    private static string TypeName(DataNode schema) =>
        schema[SchemaKeywords.Named]?.Text
        ?? (schema["enum"] is null ? null : "enum")
        ?? schema[SchemaKeywords.Type]?.Text?.ToLowerInvariant()
        ?? schema["type"]?.Text
        ?? (schema["$ref"] is null ? "any" : "object");

    private static IEnumerable<string> Texts(DataNode? list) => list?.Items.Select(item => item.Text ?? "") ?? [];

    private static string ParameterOf(DataNode input) => Names.Camel(input["name"]?.Text ?? "");

    private static bool IsRequired(DataNode input) => input["required"]?.IsTrue == true;

    private static string NeedOf(DataNode input) => IsRequired(input) ? "required" : "optional";

    private static string WordFor(Side side) => side == Side.Input ? "input" : "output";

    private void Add(bool breaks, string description) =>
        _changes.Add(new Change(_id, breaks ? Impact.Breaking : Impact.Compatible, description));

    private void Compare(DataNode? before, DataNode? after)
    {
        if (before is null || after is null)
        {
            Add(after is null, after is null ? "the prompt was removed" : "the prompt was added");
            return;
        }

        var count = _changes.Count;
        CompareKinds(before["kind"]?.Text, after["kind"]?.Text);
        CompareRouteValues(before["routeValues"]?.Entries ?? [], after["routeValues"]?.Entries ?? []);
        CompareInputs(before["inputs"]?.Items ?? [], after["inputs"]?.Items ?? []);
        CompareOutputs(before["output"], after["output"]);
        foreach (var source in Texts(after[ReplyRule.OneOfKey]).Except(Texts(before[ReplyRule.OneOfKey])))
            Add(true, $"the reply must now be one of '{source}', so a call without such values may be refused");

        foreach (
            var (breaks, description) in LimitDiff.OfBudgets(before[BudgetDescriptor.Key], after[BudgetDescriptor.Key])
        )
            Add(breaks, description);

        if (_changes.Count == count && before["hash"]?.Text != after["hash"]?.Text)
            _changes.Add(new Change(_id, Impact.Wording, "its text or settings changed"));
    }

    private void CompareKinds(string? before, string? after)
    {
        if (before != after)
            Add(after != "text", $"it changed from {before} to {after}");
    }

    private void CompareOutputs(DataNode? before, DataNode? after)
    {
        if (before is not null && after is not null)
            CompareSchemas(before, after, Side.Output, "$");
        else if (before is not null)
            Add(true, "the output schema was removed");
        else if (after is not null)
            Add(false, "an output schema was added");
    }

    private void CompareRouteValues(IReadOnlyList<DataEntry> before, IReadOnlyList<DataEntry> after)
    {
        if (!before.Select(one => one.Key).SequenceEqual(after.Select(one => one.Key)))
            Add(
                true,
                $"its route parameters changed from ({string.Join(", ", before.Select(one => one.Key))}) to ({string.Join(", ", after.Select(one => one.Key))})"
            );

        foreach (var (old, now) in before.Join(after, one => one.Key, one => one.Key, (old, now) => (old, now)))
            CompareValues(old.Value, now.Value, value => $"route value '{value}' of '{old.Key}'");
    }

    private void CompareValues(DataNode? before, DataNode? after, Func<string, string> describe)
    {
        foreach (var value in Texts(before).Except(Texts(after)))
            Add(true, $"{describe(value)} was removed");
        foreach (var value in Texts(after).Except(Texts(before)))
            Add(false, $"{describe(value)} was added");
    }

    private void CompareInputs(IReadOnlyList<DataNode> before, IReadOnlyList<DataNode> after)
    {
        foreach (var old in before)
            CompareInput(old, after.FirstOrDefault(input => ParameterOf(input) == ParameterOf(old)));

        var oldNames = before.Select(ParameterOf).ToList();
        foreach (var added in after.Where(input => !oldNames.Contains(ParameterOf(input))))
            Add(IsRequired(added), $"{NeedOf(added)} input '{added["name"]?.Text}' was added");

        CompareOrder(oldNames, after);
    }

    private void CompareInput(DataNode before, DataNode? after)
    {
        var name = before["name"]?.Text ?? "";
        if (after is null)
        {
            Add(true, $"input '{name}' was removed");
            return;
        }

        if (before["required"]?.IsTrue != after["required"]?.IsTrue)
            Add(IsRequired(after), $"input '{name}' became {NeedOf(after)}");
        if (before["default"]?.ToString() != after["default"]?.ToString())
            Add(false, $"the default of input '{name}' changed");
        CompareVariants(before["vary"], after["vary"], name);
        foreach (var (breaks, description) in LimitDiff.OfInput(before, after, name))
            Add(breaks, description);

        CompareSchemas(before["schema"] ?? new DataMap(), after["schema"] ?? new DataMap(), Side.Input, name);
    }

    private void CompareVariants(DataNode? before, DataNode? after, string name)
    {
        static string Shown(DataNode? variants) => variants is null ? "none" : VariantsReader.Describe(variants);

        if (Shown(before) != Shown(after))
            Add(false, $"the variants of input '{name}' changed from ({Shown(before)}) to ({Shown(after)})");
    }

    private void CompareOrder(List<string> oldNames, IReadOnlyList<DataNode> after)
    {
        var newNames = after.Select(ParameterOf).ToList();
        var kept = oldNames.Intersect(newNames).ToList();

        // An optional input put before an existing one moves that one, as surely as swapping them would.
        var isShifted =
            kept.Count == oldNames.Count
            && after.Take(kept.Count).Any(input => !kept.Contains(ParameterOf(input)) && !IsRequired(input));
        if (isShifted || !kept.SequenceEqual(newNames.Intersect(oldNames)))
            Add(
                true,
                $"the inputs were reordered from ({string.Join(", ", oldNames)}) to ({string.Join(", ", newNames)})"
            );
    }

    private void CompareSchemas(DataNode before, DataNode after, Side side, string path)
    {
        var subject = side == Side.Output ? $"output field '{path}'" : $"input '{path}'";
        if (TypeName(before) != TypeName(after))
        {
            Add(true, $"{subject} changed from {TypeName(before)} to {TypeName(after)}");
            return;
        }

        if (before[SchemaKeywords.Null] is null != after[SchemaKeywords.Null] is null)
            Add(
                side == Side.Output || after[SchemaKeywords.Null] is null,
                $"{subject} became {(after[SchemaKeywords.Null] is null ? "required" : "optional")}"
            );

        CompareValues(before["enum"], after["enum"], value => $"value '{value}' of {subject}");
        foreach (var inner in (string[])["items", "additionalProperties"])
        {
            if (before[inner] is not null || after[inner] is not null)
                CompareSchemas(before[inner] ?? new DataMap(), after[inner] ?? new DataMap(), side, path + "[]");
        }

        CompareFields(before["properties"] ?? new DataMap(), after["properties"] ?? new DataMap(), side, path);
        CompareFields(before["$defs"] ?? new DataMap(), after["$defs"] ?? new DataMap(), side, path + ".$defs");
    }

    private void CompareFields(DataNode before, DataNode after, Side side, string path)
    {
        foreach (var old in before.Entries)
        {
            if (after[old.Key] is { } now)
                CompareSchemas(old.Value, now, side, $"{path}.{old.Key}");
            else
                Add(true, $"{WordFor(side)} field '{path}.{old.Key}' was removed");
        }

        foreach (var added in after.Entries.Where(entry => before[entry.Key] is null))
            Add(
                side == Side.Input && added.Value[SchemaKeywords.Null] is null,
                $"{(added.Value[SchemaKeywords.Null] is null ? "required" : "optional")} {WordFor(side)} field '{path}.{added.Key}' was added"
            );

        // An input's fields are its constructor's parameters: the required ones first, each in the file's order.
        IEnumerable<string> Order(DataNode fields, DataNode others) =>
            fields
                .Entries.OrderBy(entry => entry.Value[SchemaKeywords.Null] is not null)
                .Select(entry => entry.Key)
                .Where(name => others[name] is not null);
        if (side == Side.Input && !Order(before, after).SequenceEqual(Order(after, before)))
            Add(true, $"the fields of input '{path}' were reordered");
    }
}
