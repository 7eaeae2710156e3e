using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Testing;

/// <summary>Reads the keys of a case that are about its data, its pass rate and its tools.</summary>
internal sealed class EvaluationReader(DataNode written, List<Problem> problems)
{
    public static readonly string[] Keys = ["data", "pass_rate", "tools", "calls"];

    private static readonly string[] DataEndings = [".csv", ".tsv", ".jsonl"];

    public TestCase AddTo(TestCase one)
    {
        var whole = one with { Data = ReadData(), PassRate = ReadPassRate(), Tools = ReadTools(), Calls = ReadCalls() };
        if (whole.Data is null)
            CheckLiteralBraces(whole);
        else
            CheckDoubledBraces(whole);
        return whole;
    }

    private void Add(Span at, string message) => problems.Add(new Problem(Rule.BadTest, at, message));

    private DataNode? ReadData()
    {
        if (written.Entry("data") is not { } data)
            return null;
        if (!DataEndings.Any(ending => data.Value.Text?.EndsWith(ending, StringComparison.OrdinalIgnoreCase) == true))
            Add(data.KeySpan, $"'data' names a .csv, .tsv or .jsonl file, and has {data.Value.Describe()}.");
        return data.Value;
    }

    private double? ReadPassRate()
    {
        var entry = written.Entry("pass_rate");
        var rate = (entry?.Value as DataScalar)?.Number;
        if (entry is not null && rate is not (>= 0 and <= 1))
            Add(entry.KeySpan, $"'pass_rate' is a number from 0 to 1, such as 0.85, and has {entry.Value.Describe()}.");
        return rate;
    }

    private DataMap ReadTools()
    {
        if (written.Entry("tools") is { Value: not DataMap } tools)
            Add(tools.KeySpan, "'tools' maps each tool to what it returns, as in { find_order: { status: shipped } }.");
        return written["tools"] as DataMap ?? [];
    }

    private ExpectedCalls? ReadCalls()
    {
        if (written.Entry("calls") is not { } calls)
            return null;

        static DataEntry? CallOf(DataNode item) =>
            item switch
            {
                { Text: { } name } => new DataEntry(name, item.Span, new DataMap()),
                { Entries: [{ Value: DataMap or { IsNull: true } } only] } => only,
                _ => null,
            };

        var listed = calls.Value.Items.Select(CallOf).ToList();
        if (calls.Value is not DataList || listed.Contains(null))
            Add(calls.KeySpan, "'calls' lists each call, as in [{ find_order: { number: A-7 } }], or is [] for none.");
        return new ExpectedCalls(calls.KeySpan, [.. listed.OfType<DataEntry>()]);
    }

    // 'sends' may well ask that no placeholder is left in the request.
    private void CheckLiteralBraces(TestCase one)
    {
        foreach (var value in one.ValuesAboutReply)
        {
            var names = Placeholders.In(value).Concat(Placeholders.DoubledIn(value));
            if (
                names.FirstOrDefault(name => TestedPrompt.Named(name, one.Input, input => input.Key) is not null) is
                { } name
            )
                Add(
                    value.Span,
                    $"'{{{name}}}' is only text here, since the case has no 'data'. Write the input's value, or use 'matches' to look for the braces."
                );
        }
    }

    private void CheckDoubledBraces(TestCase one)
    {
        foreach (var value in one.ValuesWithColumns)
        {
            if (Placeholders.DoubledIn(value).FirstOrDefault() is { } name)
                Add(
                    value.Span,
                    $"A column has one pair of braces. Write {{{name}}}, or {{\\{{{name}}}}} for the text."
                );
        }
    }
}
