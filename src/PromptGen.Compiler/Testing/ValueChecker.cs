using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Testing;

/// <summary>Finds what the runtime would refuse in a case's input or reply. It forgives more than <see cref="DataChecker"/>, as the runtime does.</summary>
/// <param name="report">Told where each fault is, and a sentence on it.</param>
/// <param name="isReply">A reply may quote a number and have other members. An input may leave a text unquoted.</param>
internal sealed class ValueChecker(Action<Span, string> report, bool isReply)
    : TypeChecker(isReply ? Quoting.QuotedValues : Quoting.BareText)
{
    public static bool IsWhole(string text) =>
        ScalarParser.Whole<long>(text) is not null || ScalarParser.Whole<ulong>(text) is not null;

    protected override bool Skips(PromptType type) => base.Skips(type) || type is MessagesType or MediaType;

    protected override string Within(string path, string name) => path.Length == 0 ? name : base.Within(path, name);

    protected override string? AsWhole(string number, Scalar scalar) => IsWhole(number) ? number : null;

    protected override bool IsValid(string text, Scalar scalar) =>
        scalar.Family switch
        {
            ScalarFamily.Date => ScalarParser.Instant(text.Trim()) is not null,
            ScalarFamily.Text => base.IsValid(text, scalar),
            _ => true,
        };

    protected override void ReportMismatch(DataNode value, PromptType type, string path) =>
        report(value.Span, $"'{path}' takes {type.Display}, and has {value.Describe()}.");

    protected override DataNode CheckKeywords(DataNode value, DataNode result, PromptType type, string path)
    {
        var bounds = type.Keywords?.Where(keyword => SchemaBound.All.Any(bound => bound.Keyword == keyword.Key));
        if (type is ScalarType && KeywordChecker.FirstBroken(value, new DataMap(bounds ?? [])) is { } breach)
            report(value.Span, $"'{path}' has {value.Describe()}, which breaks '{breach.Key}: {breach.Value}'.");

        return result;
    }

    protected override DataNode CheckChoice(DataNode value, EnumShape shape, string path)
    {
        var text = value.Text!;
        var known = shape.Values.Select(one => one.Text).ToList();
        bool IsMeant(string choice) => LooseName.Same(choice, text) || LooseName.Same(choice, text.Trim());

        if (!shape.IsFlags && !known.Exists(IsMeant))
            report(
                value.Span,
                $"'{path}' cannot be '{text}'. {CaseProblems.Advice(text, known, $"It is one of {Problems.List(known)}.")}"
            );

        return value;
    }

    protected override DataNode CheckRecord(DataNode value, RecordShape shape, string path)
    {
        if (shape.Variants.Count > 0)
            return value;

        var names = shape.Fields.ConvertAll(member => member.Name);
        var given = value.Entries.ToLookup(entry => TestedPrompt.Named(entry.Key, shape.Fields, member => member.Name));
        var refusesUnknownKeys = !isReply || shape.IsClosed;
        List<DataEntry> refused = refusesUnknownKeys ? [.. given[null]] : [];
        foreach (var entry in refused)
            report(
                entry.KeySpan,
                $"there is no '{Within(path, entry.Key)}' to give. {CaseProblems.Advice(entry.Key, names)}"
            );

        var misspelt = refused.ConvertAll(entry => Spelling.Closest(entry.Key, names));
        foreach (var member in shape.Fields)
        {
            if (given[member].FirstOrDefault(entry => member.IsRequired || !entry.Value.IsNull) is { } entry)
                Check(entry.Value, member.Type, Within(path, entry.Key));
            else if (member.IsRequired && !member.Type.IsUnchecked && !misspelt.Contains(member.Name))
                report(value.Span, $"the required '{Within(path, member.Name)}' is missing.");
        }

        return value;
    }
}
