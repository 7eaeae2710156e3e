using CsvHelper;
using PromptGen.Compiler.Data;

namespace PromptGen.Testing.Data;

/// <summary>Reads CSV and TSV. The header is the first line with the most of the case's names, which also tells the delimiter.</summary>
internal static class DelimitedText
{
    private const int MostRowsAboveHeader = 20;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    /// <exception cref="DataException">A row does not fit the header.</exception>
    public static DataTable Read(string name, string text, IEnumerable<string> wanted)
    {
        var names = wanted.Select(DataTable.Loose).ToHashSet();
        var isTabbed = name.EndsWith(".tsv", StringComparison.OrdinalIgnoreCase);
        var candidates =
            from delimiter in Delimiters.OrderBy(one => (one == '\t') != isTabbed)
            from record in Records(text, delimiter).Where(one => !one.IsEmpty).Take(MostRowsAboveHeader)
            let known = record.Cells.Select(DataTable.Loose).Distinct().Count(names.Contains)
            orderby known descending, record.Cells.Length > 1 descending, record.Number
            select record;
        if (candidates.FirstOrDefault() is not { } header)
            return new DataTable(name, [], []);

        // In a single column, "Text" below "text" may well be data.
        var sameName = header.Filled > 1 ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        var rows = Records(text, header.Delimiter)
            .Where(record =>
                record.Number > header.Number && !record.IsEmpty && !record.Cells.SequenceEqual(header.Cells, sameName)
            )
            .Select(record => RowOf(name, record, header));
        return new DataTable(name, header.Cells, [.. rows]) { HasSemicolons = header.Delimiter == ';' };
    }

    private static DataRow RowOf(string name, Record record, Record header)
    {
        var at = $"{name}, row {record.Number}";
        if (record.HasStrayQuote)
            throw new DataException(
                $"{at}: a quoted cell does not end at its closing quote. Write a quote within it twice."
            );
        if (record.Filled > header.Filled && record.Filled > header.Cells.Length)
            throw new DataException(
                $"{at}, column {record.Filled}: the header has no such column. Put quotes around a cell that holds the delimiter."
            );
        if (record.Cells.Length < header.Filled)
            throw new DataException(
                $"{at}, column '{header.Cells[record.Cells.Length]}': the row ends before it. Put quotes around a cell that holds a line break."
            );

        var cells = header.Cells.Select((_, index) => record.Cells.ElementAtOrDefault(index));
        return new DataRow(
            record.Number,
            [.. cells.Select(cell => string.IsNullOrEmpty(cell) ? null : (DataNode)cell)]
        );
    }

    private static IEnumerable<Record> Records(string text, char delimiter)
    {
        var hasStrayQuote = false;
        var options = new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,

            // A quote within a cell that starts without one, as in 5" disk, is only text.
            OnMalformedRecord = bad => hasStrayQuote = bad.Reason != CsvMalformedReason.StrayQuote,
        };
        using var reader = CsvReader.FromText(text, options);
        for (var number = 1; reader.Read(); number++)
        {
            yield return new Record(
                number,
                [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)],
                delimiter,
                hasStrayQuote
            );
            hasStrayQuote = false;
        }
    }

    private sealed record Record(int Number, string[] Cells, char Delimiter, bool HasStrayQuote)
    {
        /// <summary>How many cells it has without the empty ones at its end.</summary>
        public int Filled => Array.FindLastIndex(Cells, cell => !string.IsNullOrWhiteSpace(cell)) + 1;

        public bool IsEmpty => Filled == 0;
    }
}
