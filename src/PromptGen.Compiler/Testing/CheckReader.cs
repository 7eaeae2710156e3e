using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;

namespace PromptGen.Compiler.Testing;

/// <summary>Reads the checks under one key of a case, and refuses those that could never fail.</summary>
internal sealed class CheckReader(List<Problem> problems)
{
    private static readonly Dictionary<string, CheckKind> Kinds = new()
    {
        ["equals"] = CheckKind.Equals,
        ["contains"] = CheckKind.Contains,
        ["not_contains"] = CheckKind.NotContains,
        ["matches"] = CheckKind.Matches,
        ["one_of"] = CheckKind.OneOf,
        ["min"] = CheckKind.Min,
        ["max"] = CheckKind.Max,
        ["max_tokens"] = CheckKind.MaxTokens,
        ["judge"] = CheckKind.Judge,
    };

    public static IReadOnlyList<string> Keys { get; } = [.. Kinds.Keys];

    /// <summary>Whether a value may be a column, which is checked with each row.</summary>
    public bool HasColumns { get; init; }

    public static string KeyOf(CheckKind kind) => Kinds.First(known => known.Value == kind).Key;

    public List<Check> ReadOfRequest(DataEntry entry)
    {
        var checks = Read(entry);
        foreach (var judge in checks.Where(check => check.Kind == CheckKind.Judge))
            problems.Add(new(Rule.BadTest, judge.Span, "'judge' is for the reply. Move it under 'expect'."));
        return checks;
    }

    public List<Check> Read(DataEntry entry)
    {
        if (entry.Value is not DataMap checks)
            return [new Check(CheckKind.Equals, entry.KeySpan, entry.Value)];
        if (checks.Entries.Count == 0)
            problems.Add(
                new(Rule.BadTest, entry.KeySpan, $"'{entry.Key}' has no check. It takes {Problems.List(Keys)}.")
            );
        return [.. checks.SelectMany(ReadOne)];
    }

    /// <summary>What the value must be, if it is not that.</summary>
    public static string? Wanted(CheckKind kind, DataNode value) =>
        kind switch
        {
            CheckKind.Contains
            or CheckKind.NotContains when value is { Text: "" } or { IsNull: true } or DataList { Items.Count: 0 } =>
                "a value that is not empty, or a list of them",
            CheckKind.Matches or CheckKind.Judge when string.IsNullOrEmpty(value.Text) => "a text",
            CheckKind.OneOf when value.Items.Count == 0 => "a list of values",
            CheckKind.Min or CheckKind.Max or CheckKind.MaxTokens when (value as DataScalar)?.Number is null =>
                "a number",
            _ => null,
        };

    private IEnumerable<Check> ReadOne(DataEntry entry)
    {
        if (!Kinds.TryGetValue(entry.Key, out var kind))
        {
            problems.Add(
                TestFileReader.AsTestProblem(Problems.UnknownKey(entry.KeySpan, entry.Key, "the checks", Keys))
            );
            return [];
        }

        var isList = kind is CheckKind.Contains or CheckKind.NotContains && entry.Value.Items.Count > 0;
        var values = isList ? entry.Value.Items : [entry.Value];
        foreach (var value in values.Where(value => !HasColumns || Placeholders.Whole(value) is null))
        {
            if (Wanted(kind, value) is { } wanted)
                problems.Add(
                    new(Rule.BadTest, entry.KeySpan, $"'{entry.Key}' takes {wanted}, and has {value.Describe()}.")
                );
        }

        var faults = new List<Problem>();
        if (kind == CheckKind.Matches)
            RulesReader.CheckPattern(entry.Value, faults);
        problems.AddRange(faults.Select(TestFileReader.AsTestProblem));
        return values.Select(value => new Check(kind, entry.KeySpan, value));
    }
}
