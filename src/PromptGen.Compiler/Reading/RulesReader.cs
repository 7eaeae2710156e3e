using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Compiler.Reading;

/// <summary>Checks one input's rules, and gives them the form that the runtime reads.</summary>
internal static class RulesReader
{
    private static readonly string[] Keys =
    [
        "trim",
        "min_length",
        "max_length",
        "overflow",
        "allow",
        "deny",
        "normalize",
        "message",
    ];
    private static readonly string[] Forms = ["NFC", "NFD", "NFKC", "NFKD"];

    public static DataMap Read(DataEntry entry, List<Problem> problems)
    {
        var rules = new DataMap();
        if (entry.Value is not DataMap)
            problems.Add(
                Problems.FrontMatter(
                    entry.KeySpan,
                    $"The rules of '{entry.Key}' must be a mapping, as in {{ trim: true, max_length: 8000 }}."
                )
            );

        foreach (var (spelled, at, value) in entry.Value.Entries)
        {
            var key = spelled switch
            {
                "normalise" => "normalize",
                "minLength" => "min_length",
                "maxLength" => "max_length",
                _ => spelled,
            };
            var (rule, wanted) = key switch
            {
                "trim" => (value is DataScalar { Kind: ScalarKind.Bool } ? value : null, "true or false"),
                "min_length" or "max_length" => (
                    value is DataScalar { Number: >= 0 and <= int.MaxValue and var length } && length % 1 == 0
                        ? value
                        : null,
                    "a whole number"
                ),
                "overflow" => (value.Text is "reject" or "truncate" ? value : null, "reject or truncate"),
                "normalize" => (
                    value.IsTrue ? (DataNode)"NFC"
                    : Forms.Contains(value.Text?.ToUpperInvariant()) ? (DataNode)value.Text!.ToUpperInvariant()
                    : null,
                    "NFC, NFD, NFKC or NFKD"
                ),
                "message" => (value.Text is null ? null : (DataNode)value.Text, "text"),
                "allow" or "deny" => (
                    Patterns(value is DataList ? value.Items : [value], problems),
                    "a pattern in quotes, or a list of them"
                ),
                _ => ((DataNode?)null, (string?)null),
            };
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

        if ((rules["min_length"] as DataScalar)?.Number > (rules["max_length"] as DataScalar)?.Number)
            problems.Add(
                Problems.WrongType(
                    rules["min_length"]!.Span,
                    "min_length is above max_length, so no value can pass. Change one of them."
                )
            );
        if (rules["overflow"] is { } overflow && entry.Value["max_length"] is null && entry.Value["maxLength"] is null)
            problems.Add(
                Problems.FrontMatter(
                    overflow.Span,
                    "'overflow' says what happens past max_length, which is not set. Add max_length."
                )
            );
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

    private static DataList? Patterns(IReadOnlyList<DataNode> patterns, List<Problem> problems)
    {
        foreach (var pattern in patterns)
            CheckPattern(pattern, problems);
        return patterns.All(pattern => pattern.Text is not null)
            ? DataList.Of(patterns.Select(pattern => pattern.Text!))
            : null;
    }
}
