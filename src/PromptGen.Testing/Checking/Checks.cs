using System.Text.Json;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Testing;
using PromptGen.Descriptors;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Testing.Running;
using PromptGen.Values;

namespace PromptGen.Testing.Checking;

/// <summary>The checks that need no model. What is absent fails all but those that ask for null.</summary>
internal static class Checks
{
    private static readonly TimeSpan PatternTimeLimit = TimeSpan.FromSeconds(5);

    /// <summary>Null if the check holds.</summary>
    public static Finding? Run(Check check, Subject subject, Func<string, int> countTokens)
    {
        var amount = subject.IsPresent ? AmountOf(check.Kind, subject, countTokens) : null;
        var holds = check.Kind switch
        {
            CheckKind.Equals => AreEqual(subject, check.Value),
            CheckKind.OneOf => check.Value.Items.Any(option => AreEqual(subject, option)),
            _ when !subject.IsPresent => false,
            CheckKind.Contains => Contains(subject, check.Value),
            CheckKind.NotContains => !Contains(subject, check.Value),
            CheckKind.Matches => Matches(subject.Text, check.Value.Text!),
            CheckKind.Min => Compare(amount?.Number, check.Value.Text!) >= 0,
            _ => Compare(amount?.Number, check.Value.Text!) <= 0,
        };
        return holds
            ? null
            : Finding.Failure(check.Span, $"{subject.Name} fails '{CheckReader.KeyOf(check.Kind)}'.") with
            {
                Expected = Describe(check),
                Actual = amount is { Unit: { } unit } ? $"{amount.Number} {unit}" : subject.Shown,
            };
    }

    private static string Describe(Check check) =>
        check.Kind switch
        {
            CheckKind.Contains => $"to contain {AsWritten(check.Value)}",
            CheckKind.NotContains => $"not to contain {AsWritten(check.Value)}",
            CheckKind.Matches => $"to match {check.Value.Text}",
            CheckKind.OneOf => $"one of {check.Value}",
            CheckKind.Min => $"at least {check.Value}",
            CheckKind.Max => $"at most {check.Value}",
            CheckKind.MaxTokens => $"at most {check.Value} tokens",
            _ => check.Value.ToString(),
        };

    // As JSON, 007 would be shown as 7, which is not the text that was looked for.
    private static string AsWritten(DataNode value) =>
        value is DataScalar { Kind: ScalarKind.Number, Text: { } digits } ? digits : value.ToString();

    private static Amount? AmountOf(CheckKind kind, Subject subject, Func<string, int> countTokens) =>
        (kind, subject.Json.ValueKind) switch
        {
            (CheckKind.MaxTokens, _) => Amount.Of(countTokens(subject.Text), "tokens"),
            (not (CheckKind.Min or CheckKind.Max), _) => null,
            (_, JsonValueKind.Number) => new Amount(subject.Json.GetRawText(), Unit: null),
            (_, JsonValueKind.Array) => Amount.Of(subject.Json.GetArrayLength(), "items"),
            (_, JsonValueKind.String) when subject.Schema?.Target is null or { ExactType: null, Choices: [] } =>
                Amount.Of(SchemaBound.LengthOf(subject.Text), "characters"),
            _ => null,
        };

    /// <summary>Null unless both are numbers. A double cannot tell neighbouring 64-bit numbers apart.</summary>
    private static int? Compare(string? one, string other) =>
        one is null ? null
        : ScalarParser.Exact(one) is { } exact && ScalarParser.Exact(other) is { } otherExact
            ? exact.CompareTo(otherExact)
        : ScalarParser.Real(other) is { } real ? ScalarParser.Real(one)?.CompareTo(real)
        : null;

    private static bool Matches(string text, string pattern)
    {
        try
        {
            return Regex.IsMatch(text, pattern, RegexOptions.CultureInvariant, PatternTimeLimit);
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    private static bool Contains(Subject subject, DataNode wanted) =>
        subject.Json.ValueKind switch
        {
            JsonValueKind.Array => ItemsOf(subject)
                .Any(item => AreEqual(item, wanted) || (HoldsFreeText(item) && Contains(item, wanted))),
            JsonValueKind.Object => TextsOfObject(subject, wanted).Any(text => Has(text, wanted)),
            _ => Has(subject.Text, wanted),
        };

    private static bool Has(string text, DataNode wanted) =>
        text.Contains(wanted.Text ?? wanted.ToString(), StringComparison.Ordinal);

    /// <summary>The names of fields are the schema's words, and not the model's. They count only for a check that is itself JSON.</summary>
    private static IEnumerable<string> TextsOfObject(Subject subject, DataNode wanted) =>
        TextsIn(subject.Json)
            .Concat(
                subject.Schema?.Target.Kind == SchemaKind.Map
                    ? subject.Json.EnumerateObject().Select(entry => entry.Name)
                    : []
            )
            .Concat(wanted.Text?.Contains("\":", StringComparison.Ordinal) == false ? [] : [subject.Shown]);

    /// <summary>A number or an enum value is in a list only as a whole.</summary>
    private static bool HoldsFreeText(Subject item) =>
        item.Json.ValueKind is JsonValueKind.String or JsonValueKind.Object or JsonValueKind.Array
        && item.Schema!.Target.Choices.Length == 0;

    private static IEnumerable<string> TextsIn(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.String => [json.Text()],
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => [json.GetRawText()],
            JsonValueKind.Array => json.EnumerateArray().SelectMany(TextsIn),
            JsonValueKind.Object => json.EnumerateObject().SelectMany(member => TextsIn(member.Value)),
            _ => [],
        };

    private static IEnumerable<Subject> ItemsOf(Subject list)
    {
        var schema = list.Schema!.Target;
        return list
            .Json.EnumerateArray()
            .Select(item => new Subject(list.Name, item, schema.Kind == SchemaKind.Array ? schema.Item : schema));
    }

    public static bool AreEqual(Subject subject, DataNode wanted) =>
        (subject.Json.ValueKind, wanted) switch
        {
            _ when !subject.IsPresent || wanted.IsNull => !subject.IsPresent && wanted.IsNull,
            (JsonValueKind.String, { Text: { } text }) => AreSameText(subject, text),
            (JsonValueKind.Number, { Text: { } text }) => Compare(subject.Json.GetRawText(), text) == 0,
            (JsonValueKind.True or JsonValueKind.False, { Text: { } text }) => text.Equals(
                subject.Shown,
                StringComparison.OrdinalIgnoreCase
            ),
            (JsonValueKind.Array, DataList) => subject.Json.GetArrayLength() == wanted.Items.Count
                && ItemsOf(subject).Zip(wanted.Items, AreEqual).All(same => same),
            (JsonValueKind.Object, DataMap members) => HaveSameMembers(subject, members),
            _ => false,
        };

    // A time or an identifier has several spellings.
    private static bool AreSameText(Subject subject, string wanted) =>
        subject.Text == wanted
        || (
            subject.Schema?.Target.ExactType is { } type
            && RuntimeScalar.Find(type) is { } scalar
            && scalar.Parse(wanted)?.Equals(scalar.Parse(subject.Text)) == true
        );

    private static bool HaveSameMembers(Subject subject, DataMap wanted) =>
        wanted.Count(member => !member.Value.IsNull)
            == subject.Json.EnumerateObject().Count(member => member.Value.ValueKind != JsonValueKind.Null)
        && wanted.All(member => subject.At(new PathStep(member.Key, 0)) is { } inner && AreEqual(inner, member.Value));

    /// <summary>A number, or a size with what it counts.</summary>
    private sealed record Amount(string Number, string? Unit)
    {
        public static Amount Of(int count, string unit) => new(ValuePrinter.Print(count), unit);
    }
}
