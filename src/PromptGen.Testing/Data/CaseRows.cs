using PromptGen.Compiler.Data;
using PromptGen.Compiler.Testing;
using PromptGen.Shared;
using PromptGen.Testing.Running;

namespace PromptGen.Testing.Data;

/// <summary>One record of a case's data, or a case that has none.</summary>
/// <param name="Key">Stands for its inputs' values.</param>
/// <param name="Number">Its place in the data file, or null without one.</param>
/// <param name="Inputs">Its inputs.</param>
internal sealed record Row(string Key, int? Number, DataMap Inputs)
{
    /// <summary>The key in a recording. A case without data has one row, whose replies go stale when its inputs change.</summary>
    public string? StoredKey => Number is null ? null : Key;

    public string Label => LabelOf(Number, Inputs);

    public static string LabelOf(int? number, DataNode inputs) =>
        (number is null ? "" : $"row {number}: ")
        + Figures.Excerpt(
            string.Join(
                " · ",
                inputs.Entries.Where(one => !one.Value.IsNull).Select(one => one.Value.Text ?? one.Value.ToString())
            )
        );
}

/// <summary>A row with one choice of variants.</summary>
/// <param name="Row">The row.</param>
/// <param name="Case">The case, with that row's cells in place of its placeholders.</param>
/// <param name="Request">What it sends.</param>
internal sealed record FilledRow(Row Row, TestCase Case, Request Request);

/// <summary>Makes the rows of a case, and holds each to the prompt's types.</summary>
internal sealed class CaseRows(PromptEntry entry, TestCase written)
{
    private readonly Dictionary<string, int> _occurrences = [];

    /// <summary>Why some rows cannot be run.</summary>
    public List<string> Faults { get; } = [];

    private IEnumerable<string> OpenInputs =>
        entry
            .Files.SelectMany(file => file.Names)
            .Concat(entry.RouteValues.Select(value => value.Name))
            .DistinctBy(DataTable.Loose)
            .Where(name => TestedPrompt.Named(name, written.Input, given => given.Key) is null);

    /// <param name="folder">The test file's.</param>
    /// <exception cref="PromptException">The inputs of a case without data do not fit.</exception>
    /// <exception cref="DataException">The data file cannot be read, or lacks a column.</exception>
    public List<FilledRow> Read(string folder)
    {
        if (written.Data?.Text is not { } name)
        {
            var only = new Row(CaseInputs.KeyOf(entry, written.Input), Number: null, written.Input);
            return CaseInputs.Fill(entry, written.Input).ConvertAll(request => new FilledRow(only, written, request));
        }

        List<string> placeholders = [.. written.ValuesWithColumns.SelectMany(Placeholders.In).Distinct()];
        var table = DataFile.Read(folder, name, placeholders.Concat(OpenInputs));
        var columns = placeholders.ToDictionary(one => one, one => table.Find(one) ?? throw NoColumn(table, one));
        var inputs = new DataMap(written.Input);
        foreach (var input in OpenInputs)
        {
            // Any name serves for the placeholder of a column that is named as an input.
            var standIn = $"_{columns.Count}";
            if (table.Find(input) is { } column)
            {
                columns[standIn] = column;
                inputs.Add(input, $"{{{standIn}}}");
            }
            else if (IsRequired(input))
                throw NoColumn(
                    table,
                    input,
                    $" Or give the input its column, as in input: {{ {input}: '{{column}}' }}."
                );
        }

        var cells = new RowCells(table, columns);
        return [.. table.Rows.SelectMany(row => TryFill(cells, inputs, row))];
    }

    private static DataException NoColumn(DataTable table, string name, string advice = "") =>
        new($"{table.Name} has no column '{name}'. {CaseProblems.Advice(name, table.Columns)}{advice}");

    private bool IsRequired(string name) =>
        entry.Files.All(file => file.Inputs.Any(input => input.Key == name && input.IsRequired));

    private List<FilledRow> TryFill(RowCells cells, DataMap inputs, DataRow row)
    {
        try
        {
            return Fill(cells, inputs, row);
        }
        catch (DataException fault)
        {
            Faults.Add(fault.Message);
        }
        catch (PromptException fault)
        {
            var input = fault is PromptInputException refusal
                ? TestedPrompt.Named(refusal.InputName, inputs, one => one.Key)
                : null;
            Faults.Add(cells.Fault(row, input is null ? [] : cells.ColumnsIn(input.Value), fault.Message).Message);
        }

        return [];
    }

    private List<FilledRow> Fill(RowCells cells, DataMap given, DataRow record)
    {
        var inputs = new DataMap(given.Select(one => one with { Value = InputValue(cells, one, record) }));
        var key = CaseInputs.KeyOf(entry, inputs);
        var occurrence = _occurrences[key] = _occurrences.GetValueOrDefault(key) + 1;
        var row = new Row(occurrence == 1 ? key : $"{key}-{occurrence}", record.Number, inputs);
        return CaseInputs
            .Fill(entry, inputs)
            .ConvertAll(request => new FilledRow(row, ChecksOf(cells, record, request), request));
    }

    private TestCase ChecksOf(RowCells cells, DataRow record, Request request) =>
        new RowChecks(cells, record).Fill(written, request.Prompt.Output?.Root);

    // An empty cell leaves an optional input to its default.
    private DataNode InputValue(RowCells cells, DataEntry input, DataRow record)
    {
        var value = cells.Fill(input.Value, CaseInputs.SchemaOf(entry, input.Key), record);
        var isOptional = entry.Files.Any(file =>
            file.Inputs.Any(one => !one.IsRequired && LooseName.MemberLike(input.Key)(one.Key))
        );
        return value.Text == "" && isOptional && Placeholders.Whole(input.Value) is not null ? DataScalar.Null : value;
    }
}
