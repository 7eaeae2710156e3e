using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Testing;
using PromptGen.Schemas;

namespace PromptGen.Testing.Data;

/// <summary>Puts a row's cells in place of placeholders, each with the type that its place needs.</summary>
/// <param name="table">The data.</param>
/// <param name="columns">The column of each placeholder.</param>
internal sealed class RowCells(DataTable table, IReadOnlyDictionary<string, int> columns)
{
    private readonly Dictionary<int, NumberColumn> _numbers = [];

    /// <exception cref="DataException">A cell is not of that type.</exception>
    public DataNode Fill(DataNode value, Schema? schema, DataRow row) =>
        value switch
        {
            _ when Placeholders.Whole(value) is { } name => Cell(columns[name], schema, row),
            DataScalar { Kind: ScalarKind.String, Text: { } text } => (DataNode)
                Placeholders.Fill(text, name => TextOf(row.Cells[columns[name]])),
            DataList => new DataList(
                value.Items.Select(item =>
                    Fill(item, schema?.Target is { Kind: SchemaKind.Array } list ? list.Item : null, row)
                )
            ),
            DataMap => new DataMap(
                value.Entries.Select(one => one with { Value = Fill(one.Value, schema?.Target.Member(one.Key), row) })
            ),
            _ => value,
        };

    /// <summary>An empty cell is null, unless the place needs a text.</summary>
    /// <exception cref="DataException">It is not of that type.</exception>
    public DataNode Cell(int column, Schema? schema, DataRow row)
    {
        var type = schema?.Target;
        if (row.Cells[column] is not { } cell)
            return schema is { AllowsNull: false } && type is { Kind: SchemaKind.Text, Choices: [], ExactType: null }
                ? (DataNode)""
                : DataScalar.Null;
        if (cell is not DataScalar { Kind: ScalarKind.String, Text: { } text })
            return type?.Kind == SchemaKind.Text ? (DataNode)TextOf(cell) : cell;

        try
        {
            return type switch
            {
                { Kind: SchemaKind.Whole or SchemaKind.Number } => Number(
                    column,
                    text,
                    isWhole: type.Kind == SchemaKind.Whole
                ),
                { Kind: SchemaKind.Bool } => (DataNode)Flag(text),
                { Kind: SchemaKind.Array or SchemaKind.Map or SchemaKind.Object } or { ExactType: "messages" } => Json(
                    text
                ),
                _ => cell,
            };
        }
        catch (DataException fault)
        {
            throw Fault(row, [column], fault.Message);
        }
    }

    public IEnumerable<int> ColumnsIn(DataNode value) => Placeholders.In(value).Select(name => columns[name]);

    public DataException Fault(DataRow row, IEnumerable<int> at, string cause) =>
        new(
            $"{table.Name}, row {row.Number}{string.Concat(at.Distinct().Select(column => $", column '{table.Columns[column]}'"))}: {cause.TrimEnd('.')}."
        );

    private DataScalar Number(int column, string text, bool isWhole)
    {
        if (!_numbers.TryGetValue(column, out var numbers))
            _numbers[column] = numbers = new NumberColumn(table, column);
        return numbers.Read(text, isWhole);
    }

    private static string TextOf(DataNode? cell) => cell is null ? "" : cell.Text ?? cell.ToString();

    private static bool Flag(string text) =>
        text.Trim().ToLowerInvariant() switch
        {
            "true" or "yes" or "1" => true,
            "false" or "no" or "0" => false,
            _ => throw new DataException($"'{text}' is neither true nor false"),
        };

    private static DataNode Json(string text)
    {
        try
        {
            return JsonReader.Read(text, "cell");
        }
        catch (ProblemException)
        {
            throw new DataException("a list or an object is needed here, written as JSON, as in [\"a\", \"b\"]");
        }
    }
}
