using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Checks one input's rules, and gives them the form that the runtime reads.</summary>
internal static class RulesReader
{
    public const string MaxItems = "max_items";
    public const string MaxTokens = "max_tokens";
    public const string Overflow = "overflow";

    private static readonly string[] Keys =
    [
        "trim",
        "min_length",
        "max_length",
        MaxItems,
        MaxTokens,
        Overflow,
        "allow",
        "deny",
        "normalize",
        "message",
    ];
    private static readonly string?[] Overflows = ["reject", "truncate", "drop_first", "drop_last"];
    private static readonly string[] Forms = ["NFC", "NFD", "NFKC", "NFKD"];

    /// <param name="entry">The input's entry under <c>input.rules</c>.</param>
    /// <param name="type">The input's type.</param>
    /// <param name="problems">Takes what is wrong.</param>
    public static DataMap Read(DataEntry entry, PromptType type, List<Problem> problems)
    {
        var rules = new DataMap();
        var before = problems.Count;
        if (entry.Value is not DataMap)
            problems.Add(
                Problems.FrontMatter(
                    entry.KeySpan,
                    $"The rules of '{entry.Key}' must be a mapping, as in {{ trim: true, max_length: 8000 }}."
                )
            );

        foreach (var (spelled, at, value) in entry.Value.Entries)
        {
            var key = KeyOf(spelled);
            var (rule, wanted) = ReadRule(key, value, problems);
            if (rule is null)
                problems.Add(
                    wanted is null
                        ? Problems.UnknownKey(at, key, "an input's rules", Keys)
                        : Problems.WrongType(
                            value.Span,
                            $"The rule '{key}' must be {wanted}, and is {value.Describe()}."
                        )
                );
            rules.Add(key, rule);
        }

        if (problems.Count == before)
            problems.AddRange(RulesChecker.Check(rules, entry, type));
        return rules;
    }

    public static void CheckPattern(DataNode pattern, List<Problem> problems)
    {
        try
        {
            _ = new Regex(pattern.Text ?? "");
        }
        catch (ArgumentException fault)
        {
            problems.Add(
                Problems.FrontMatter(pattern.Span, $"This is not a valid .NET regular expression. {fault.Message}")
            );
        }
    }

    private static string KeyOf(string spelled) =>
        spelled switch
        {
            "normalise" => "normalize",
            "minLength" => "min_length",
            "maxLength" => "max_length",
            "maxItems" => MaxItems,
            "maxTokens" => MaxTokens,
            _ => spelled,
        };

    /// <returns>No rule if the value does not fit, and nothing wanted if there is no such rule.</returns>
    private static (DataNode? Rule, string? Wanted) ReadRule(string key, DataNode value, List<Problem> problems) =>
        key switch
        {
            "trim" => (value is DataScalar { Kind: ScalarKind.Bool } ? value : null, "true or false"),
            "min_length" or "max_length" or MaxItems or MaxTokens => (IsCount(value) ? value : null, "a whole number"),
            Overflow => (Overflows.Contains(value.Text) ? value : null, "reject, truncate, drop_first or drop_last"),
            "normalize" => (FormOf(value), "NFC, NFD, NFKC or NFKD"),
            "message" => (value.Text is null ? null : (DataNode)value.Text, "text"),
            "allow" or "deny" => (
                Patterns(value is DataList ? value.Items : [value], problems),
                "a pattern in quotes, or a list of them"
            ),
            _ => (null, null),
        };

    private static bool IsCount(DataNode value) =>
        value is DataScalar { Number: >= 0 and <= int.MaxValue and var count } && count % 1 == 0;

    private static DataNode? FormOf(DataNode value) =>
        value.IsTrue ? (DataNode)"NFC"
        : Forms.Contains(value.Text?.ToUpperInvariant()) ? (DataNode)value.Text!.ToUpperInvariant()
        : null;

    private static DataList? Patterns(IReadOnlyList<DataNode> patterns, List<Problem> problems)
    {
        foreach (var pattern in patterns)
            CheckPattern(pattern, problems);
        return patterns.All(pattern => pattern.Text is not null)
            ? DataList.Of(patterns.Select(pattern => pattern.Text!))
            : null;
    }
}
