using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Testing;

/// <summary>Finds the paths that no reply has, and the checks that no value of a path's type passes.</summary>
internal static class ExpectationChecker
{
    private static readonly ReplyPart FreeText = new(PromptType.String, MayBeAbsent: false);

    public static void Check(TestCase written, PromptType? output, CaseProblems problems)
    {
        Check("sends", written.Sends, FreeText, problems);
        foreach (var expectation in written.Expect)
        {
            if (output is null && expectation.Steps.Count > 0)
                problems.Add(
                    expectation.Span,
                    $"The reply is free text, so it has no '{expectation.Path}'. Write $ for the whole of it."
                );
            else if (
                Follow(expectation, output is null ? FreeText : new(output, MayBeAbsent: false), problems) is { } part
            )
                Check(expectation.Path, expectation.Checks, part, problems);
        }
    }

    private static ReplyPart? Follow(Expectation expectation, ReplyPart part, CaseProblems problems)
    {
        foreach (var step in expectation.Steps)
        {
            if (part.At(step) is { } inner)
            {
                part = inner;
                continue;
            }

            var advice = part.Type switch
            {
                RecordType => CaseProblems.Advice(step.Name ?? "", part.Members),
                ListType => "A list needs an index, as in [0].",
                _ => $"The path goes on past a value of type {part.Type.Display}.",
            };
            problems.Add(expectation.Span, $"The output schema has no '{expectation.Path}'. {advice}");
            return null;
        }

        return part;
    }

    private static void Check(string path, IReadOnlyList<Check> checks, ReplyPart part, CaseProblems problems)
    {
        foreach (var check in checks)
        {
            var at =
                check.Kind is CheckKind.Min or CheckKind.Max || check.Value.Span.Length == 0
                    ? check.Span
                    : check.Value.Span;
            if (WhyNever(check, part) is { } why)
                problems.Add(at, $"This check of '{path}' can never hold. {why}");
        }

        double? Bound(CheckKind kind) =>
            (checks.FirstOrDefault(check => check.Kind == kind)?.Value as DataScalar)?.Number;
        if (Bound(CheckKind.Min) > Bound(CheckKind.Max))
            problems.Add(
                checks.First(check => check.Kind == CheckKind.Min).Span,
                $"This check of '{path}' can never hold. 'min' is above 'max'."
            );
    }

    private static string? WhyNever(Check check, ReplyPart part) =>
        check.Kind switch
        {
            CheckKind.Equals => WhyNeverEqual(part, check.Value),
            CheckKind.OneOf when check.Value.Items.All(option => WhyNeverEqual(part, option) is not null) =>
                WhyNeverEqual(part, check.Value.Items[0]),
            CheckKind.Contains => WhyNeverContained(part.Type, check.Value),
            CheckKind.Min or CheckKind.Max when !HasAmount(part.Type) =>
                $"'{CheckReader.KeyOf(check.Kind)}' is for a number, a list or a text, and its type is {part.Type.Display}.",
            _ => null,
        };

    private static bool HasAmount(PromptType type) =>
        type.IsUnchecked || type.IsNumber || type is ListType or ScalarType { Scalar.Id: "String" };

    private static string? WhyNeverContained(PromptType type, DataNode wanted) =>
        type switch
        {
            ListType { Item: EnumType or { IsNumber: true } or { IsBool: true } } list => WhyNeverEqual(
                new ReplyPart(list.Item, MayBeAbsent: false),
                wanted
            ),
            EnumType { Shape: { IsFlags: false } shape }
                when wanted.Text is { } text && !shape.Values.Any(value => value.Text.Contains(text)) => NoSuchValue(
                shape,
                text
            ),
            _ => null,
        };

    private static string? WhyNeverEqual(ReplyPart part, DataNode wanted) =>
        (part.Type, wanted) switch
        {
            ({ IsUnchecked: true }, _) => null,
            (_, { IsNull: true }) => part.MayBeNull ? null : "The value is never null.",
            (EnumType { Shape: var shape }, { Text: { } text }) => shape.IsFlags
            || shape.Values.Any(value => value.Text == text)
                ? null
                : NoSuchValue(shape, text),
            (ScalarType scalar, { Text: { } text }) when CanSpell(scalar.Scalar, text) => null,
            (ListType, DataList) => FirstOf(wanted.Items.Select(item => WhyNeverEqual(part.At(default)!, item))),
            (RecordType or MapType, DataMap) => FirstOf(wanted.Entries.Select(entry => WhyNeverEqual(part, entry))),
            _ => $"Its type is {part.Type.Display}, and the check has {wanted.Describe()}.",
        };

    private static string? WhyNeverEqual(ReplyPart owner, DataEntry member) =>
        owner.At(new PathStep(member.Key, 0)) is { } inner
            ? WhyNeverEqual(inner, member.Value)
            : $"The value has no '{member.Key}'. {CaseProblems.Advice(member.Key, owner.Members)}";

    private static string? FirstOf(IEnumerable<string?> reasons) => reasons.FirstOrDefault(why => why is not null);

    private static bool CanSpell(Scalar scalar, string text) =>
        scalar.Family switch
        {
            ScalarFamily.Bool => bool.TryParse(text, out _),
            ScalarFamily.Whole => ValueChecker.IsWhole(text),
            ScalarFamily.Real => ScalarParser.Real(text) is not null,
            ScalarFamily.Date => ScalarParser.Instant(text) is not null,
            _ => true,
        };

    private static string NoSuchValue(EnumShape shape, string text)
    {
        var known = shape.Values.Select(value => value.Text).ToList();
        return $"There is no value '{text}'. {CaseProblems.Advice(text, known, $"It is one of {Problems.List(known)}.")}";
    }
}
