using System.Text;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Testing.Data;

/// <summary>Opens the data file of a case.</summary>
internal static class DataFile
{
    /// <param name="folder">The test file's.</param>
    /// <param name="name">The path from there.</param>
    /// <param name="wanted">The names that its header may have, by which that is found.</param>
    /// <exception cref="DataException">It cannot be read, or has no rows.</exception>
    public static DataTable Read(string folder, string name, IEnumerable<string> wanted)
    {
        var text = Decode(BytesOf(folder, name), name).ReplaceCarriageReturns();
        var table = name.EndsWith(".jsonl", StringComparison.OrdinalIgnoreCase)
            ? ReadJsonLines(name, text)
            : DelimitedText.Read(name, text, wanted);
        return table.Rows.Count > 0 ? table : throw new DataException($"{name} has no rows.");
    }

    // A row is the same row after git or an editor has changed its line breaks.
    private static string ReplaceCarriageReturns(this string text) => text.Replace("\r\n", "\n").Replace('\r', '\n');

    private static byte[] BytesOf(string folder, string name)
    {
        try
        {
            // A spreadsheet keeps the file open.
            using var file = new FileStream(
                Path.Combine(folder, name.Replace('\\', '/')),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite
            );
            var bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new DataException($"{name} cannot be read. {fault.Message}");
        }
    }

    private static string Decode(byte[] bytes, string name)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0xFF, 0xFE, ..] or [_, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            [0xFE, 0xFF, ..] or [0, ..] => new UnicodeEncoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
        try
        {
            return encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException fault)
        {
            var line = bytes.Take(fault.Index).Count(next => next == '\n') + 1;
            throw new DataException(
                $"{name}, line {line}: the text is not Unicode. Save the file as UTF-8, which Excel calls 'CSV UTF-8'."
            );
        }
    }

    private static DataTable ReadJsonLines(string name, string text)
    {
        var records = text.Split('\n')
            .Select((line, index) => (Line: line, Number: index + 1))
            .Where(one => !string.IsNullOrWhiteSpace(one.Line))
            .Select(one => (one.Number, Value: ReadObject(name, one.Line, one.Number)))
            .ToList();

        // Each line spells its own keys.
        string[] columns =
        [
            .. records.SelectMany(one => one.Value.Select(member => member.Key)).Distinct().DistinctBy(DataTable.Loose),
        ];
        DataNode? CellOf(DataMap record, string column) =>
            (
                record.Entry(column)
                ?? record.FirstOrDefault(member => DataTable.Loose(member.Key) == DataTable.Loose(column))
            )
                is { Value.IsNull: false } found
                ? found.Value
                : null;

        return new DataTable(
            name,
            columns,
            records.ConvertAll(one => new DataRow(
                one.Number,
                Array.ConvertAll(columns, column => CellOf(one.Value, column))
            ))
        );
    }

    private static DataMap ReadObject(string name, string line, int number)
    {
        try
        {
            return JsonReader.Read(line, name) as DataMap
                ?? throw new DataException($"{name}, row {number}: each line must be one JSON object.");
        }
        catch (ProblemException fault)
        {
            throw new DataException(
                $"{name}, row {number}: each line must be one JSON object. {fault.Problem.Message}"
            );
        }
    }
}
