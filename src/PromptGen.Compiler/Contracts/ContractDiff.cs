using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Routing;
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

    /// <summary>The build's warnings: one for each prompt that breaks its callers without a new major version.</summary>
    public static List<Problem> Unannounced(
        SourceFile lockFile,
        IReadOnlyList<CompiledPrompt> prompts,
        IEnumerable<RouteMethod> routes
    )
    {
        try
        {
            var silenced = new HashSet<string>(
                prompts
                    .Where(prompt => prompt.Document.Ignored.Contains(Rule.BreakingChange.Id))
                    .Select(prompt => prompt.Source.File.FullPath)
            );
            return
            [
                .. Unannounced(LockFile.Read(lockFile), LockFile.Contracts(prompts, routes))
                    .Where(problem => !silenced.Contains(problem.Place.Path)),
            ];
        }
        catch (ProblemException fault)
        {
            return [fault.Problem with { Rule = Rule.BadLock }];
        }
    }

    private static IEnumerable<Problem> Unannounced(DataMap locked, DataMap current) =>
        Between(locked, current)
            .Where(change =>
                change.Impact == Impact.Breaking
                && LockFile.Major(current[change.Id]?["version"]?.Text)
                    <= LockFile.Major(locked[change.Id]?["version"]?.Text)
            )
            .GroupBy(change => change.Id)
            .Select(same => new Problem(
                Rule.BreakingChange,
                (current.Entry(same.Key) ?? locked.Entry(same.Key))!.KeySpan,
                $"'{same.Key}' breaks its locked contract: {string.Join("; ", same.Select(change => change.Description))}. "
                    + (
                        current[same.Key] is null
                            ? "Run"
                            : $"Set 'version: {LockFile.Major(locked[same.Key]!["version"]?.Text) + 1}.0', or run"
                    )
                    + " 'promptgen lock' to accept the change."
            ));

    private static string TypeName(DataNode schema) =>
        schema["x-named"]?.Text
        ?? (schema["enum"] is null ? null : "enum")
        ?? schema["x-type"]?.Text?.ToLowerInvariant()
        ?? schema["type"]?.Text
        ?? (schema["$ref"] is null ? "any" : "object");

    private static IEnumerable<string> Texts(DataNode? list) => list?.Items.Select(item => item.Text ?? "") ?? [];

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
        if (before["kind"]?.Text != after["kind"]?.Text)
            Add(after["kind"]?.Text != "text", $"it changed from {before["kind"]?.Text} to {after["kind"]?.Text}");

        CompareRouteValues(before["routeValues"]?.Entries ?? [], after["routeValues"]?.Entries ?? []);
        CompareInputs(before["inputs"]?.Items ?? [], after["inputs"]?.Items ?? []);
        if (before["output"] is { } old && after["output"] is { } now)
            CompareSchemas(old, now, "output", "$");
        else if (before["output"] is not null || after["output"] is not null)
            Add(
                after["output"] is null,
                after["output"] is null ? "the output schema was removed" : "an output schema was added"
            );

        if (_changes.Count == count && before["hash"]?.Text != after["hash"]?.Text)
            _changes.Add(new Change(_id, Impact.Wording, "its text or settings changed"));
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
        static string Key(DataNode input) => Names.Camel(input["name"]?.Text ?? "");
        var (oldNames, newNames) = (before.Select(Key).ToList(), after.Select(Key).ToList());
        var kept = oldNames.Intersect(newNames).ToList();
        foreach (var old in before)
        {
            var name = old["name"]?.Text ?? "";
            if (after.FirstOrDefault(input => Key(input) == Key(old)) is not { } now)
            {
                Add(true, $"input '{name}' was removed");
                continue;
            }

            if (old["required"]?.IsTrue != now["required"]?.IsTrue)
                Add(
                    now["required"]?.IsTrue == true,
                    $"input '{name}' became {(now["required"]?.IsTrue == true ? "required" : "optional")}"
                );
            if (old["default"]?.ToString() != now["default"]?.ToString())
                Add(false, $"the default of input '{name}' changed");
            CompareSchemas(old["schema"] ?? new DataMap(), now["schema"] ?? new DataMap(), "input", name);
        }

        foreach (var added in after.Where(input => !oldNames.Contains(Key(input))))
            Add(
                added["required"]?.IsTrue == true,
                $"{(added["required"]?.IsTrue == true ? "required" : "optional")} input '{added["name"]?.Text}' was added"
            );

        // An optional input put before an existing one moves that one, as surely as swapping them would.
        var isShifted =
            kept.Count == oldNames.Count
            && after.Take(kept.Count).Any(input => !kept.Contains(Key(input)) && input["required"]?.IsTrue != true);
        if (isShifted || !kept.SequenceEqual(newNames.Intersect(oldNames)))
            Add(
                true,
                $"the inputs were reordered from ({string.Join(", ", oldNames)}) to ({string.Join(", ", newNames)})"
            );
    }

    private void CompareSchemas(DataNode before, DataNode after, string side, string path)
    {
        var subject = side == "output" ? $"output field '{path}'" : $"input '{path}'";
        if (TypeName(before) != TypeName(after))
        {
            Add(true, $"{subject} changed from {TypeName(before)} to {TypeName(after)}");
            return;
        }

        if (before["x-null"] is null != after["x-null"] is null)
            Add(
                side == "output" || after["x-null"] is null,
                $"{subject} became {(after["x-null"] is null ? "required" : "optional")}"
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

    private void CompareFields(DataNode before, DataNode after, string side, string path)
    {
        foreach (var old in before.Entries)
        {
            if (after[old.Key] is { } now)
                CompareSchemas(old.Value, now, side, $"{path}.{old.Key}");
            else
                Add(true, $"{side} field '{path}.{old.Key}' was removed");
        }

        foreach (var added in after.Entries.Where(entry => before[entry.Key] is null))
            Add(
                side == "input" && added.Value["x-null"] is null,
                $"{(added.Value["x-null"] is null ? "required" : "optional")} {side} field '{path}.{added.Key}' was added"
            );

        // An input's fields are its constructor's parameters: the required ones first, each in the file's order.
        IEnumerable<string> Order(DataNode fields, DataNode others) =>
            fields
                .Entries.OrderBy(entry => entry.Value["x-null"] is not null)
                .Select(entry => entry.Key)
                .Where(name => others[name] is not null);
        if (side == "input" && !Order(before, after).SequenceEqual(Order(after, before)))
            Add(true, $"the fields of input '{path}' were reordered");
    }
}
