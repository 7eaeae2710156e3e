using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Checks one input's rules, and gives them the form that the runtime reads.</summary>
internal static class RulesReader
{
    public static readonly string[] Keys =
    [
        RuleKeys.Trim,
        RuleKeys.MinLength,
        RuleKeys.MaxLength,
        RuleKeys.MaxItems,
        RuleKeys.MaxTokens,
        RuleKeys.Overflow,
        RuleKeys.Allow,
        RuleKeys.Deny,
        RuleKeys.Normalize,
        RuleKeys.Message,
        RuleKeys.Stable,
        RuleKeys.Untrusted,
    ];

    /// <summary>The rules that leave a value as it is, which are all that a member of the caller's object can have.</summary>
    private static readonly string[] MemberKeys =
    [
        RuleKeys.MinLength,
        RuleKeys.MaxLength,
        RuleKeys.Allow,
        RuleKeys.Deny,
        RuleKeys.Message,
        RuleKeys.Untrusted,
    ];

    /// <summary>The rules of an input and of its members, or null if it has none.</summary>
    public static RuleSet? Read(InputDeclaration declared, PromptType type, List<Problem> problems)
    {
        var own = declared.Rules is { } entry ? Read(entry, type, problems) : null;
        var members = declared.MemberRules.SelectMany(member =>
            problems.Try(() => ReadMember(member, type, problems)) ?? []
        );
        return DataList.UnlessEmpty(members) is { } all
            ? new RuleSet(new DataMap(own?.Json.Entries ?? []) { { RuleKeys.Members, all } })
            : own;
    }

    /// <param name="entry">The input's entry under <c>input.rules</c>.</param>
    /// <param name="type">The input's type.</param>
    /// <param name="problems">Takes what is wrong.</param>
    private static RuleSet Read(DataEntry entry, PromptType type, List<Problem> problems)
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

        var read = new RuleSet(rules);
        if (problems.Count == before)
            problems.AddRange(RulesChecker.Check(read, entry, type));

        return read;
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

    private static List<DataMap> ReadMember(DataEntry entry, PromptType input, List<Problem> problems)
    {
        var member = MemberPath.Resolve(entry.Key, entry.KeySpan, input);
        var stray = entry.Value.Entries.FirstOrDefault(rule => Keys.Except(MemberKeys).Contains(KeyOf(rule.Key)));
        if (stray is not null)
            throw new ProblemException(
                Problems.FrontMatter(
                    stray.KeySpan,
                    $"'{stray.Key}' cannot apply to a member, since the object is sent as the caller gave it. A member takes {Problems.List(MemberKeys)}."
                )
            );

        var rules = Read(entry, member.Type is AnyType ? PromptType.String : member.Type, problems);
        List<DataMap> read = [new DataMap(rules.Json.Entries) { { RuleKeys.Path, member.Path } }];

        // A template may reach a member of 'any' by another name, so all of that value is guarded.
        if (rules.IsUntrusted && member.KnownPath != member.Path)
            read.Add(new DataMap([rules.Json.Entry(RuleKeys.Untrusted)!]) { { RuleKeys.Path, member.KnownPath } });

        return read;
    }

    private static string KeyOf(string spelled) =>
        spelled switch
        {
            "normalise" => RuleKeys.Normalize,
            "minLength" => RuleKeys.MinLength,
            "maxLength" => RuleKeys.MaxLength,
            "maxItems" => RuleKeys.MaxItems,
            "maxTokens" => RuleKeys.MaxTokens,
            _ => spelled,
        };

    /// <returns>No rule if the value does not fit, and nothing wanted if there is no such rule.</returns>
    private static (DataNode? Rule, string? Wanted) ReadRule(string key, DataNode value, List<Problem> problems) =>
        key switch
        {
            RuleKeys.Trim or RuleKeys.Stable or RuleKeys.Untrusted => (
                value is DataScalar { Kind: ScalarKind.Bool } ? value : null,
                "true or false"
            ),
            RuleKeys.MinLength or RuleKeys.MaxLength or RuleKeys.MaxItems or RuleKeys.MaxTokens => (
                IsCount(value) ? value : null,
                "a whole number"
            ),
            RuleKeys.Overflow => (
                RuleSet.OverflowNamed(value.Text) is null ? null : value,
                "reject, truncate, drop_first or drop_last"
            ),
            RuleKeys.Normalize => (FormOf(value), "NFC, NFD, NFKC or NFKD"),
            RuleKeys.Message => (value.Text is null ? null : (DataNode)value.Text, "text"),
            RuleKeys.Allow or RuleKeys.Deny => (
                Patterns(value is DataList ? value.Items : [value], problems),
                "a pattern in quotes, or a list of them"
            ),
            _ => (null, null),
        };

    private static bool IsCount(DataNode value) =>
        value is DataScalar { Number: >= 0 and <= int.MaxValue and var count } && count % 1 == 0;

    private static DataNode? FormOf(DataNode value) =>
        value.IsTrue ? (DataNode)"NFC"
        : RuleSet.FormNamed(value.Text?.ToUpperInvariant()) is not null ? (DataNode)value.Text!.ToUpperInvariant()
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
