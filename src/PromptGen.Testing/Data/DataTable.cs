using PromptGen.Compiler.Data;

namespace PromptGen.Testing.Data;

/// <summary>A data file, or a part of it, cannot be read in one way only.</summary>
internal sealed class DataException(string message) : Exception(message);

/// <param name="Number">As a spreadsheet or an editor shows it.</param>
/// <param name="Cells">One for each column. An empty one is null.</param>
internal sealed record DataRow(int Number, DataNode?[] Cells);

/// <summary>The records of a data file.</summary>
/// <param name="Name">Its path, as the case gives it.</param>
/// <param name="Columns">Their headers.</param>
/// <param name="Rows">Without the empty ones.</param>
internal sealed record DataTable(string Name, string[] Columns, List<DataRow> Rows)
{
    /// <summary>Whether semicolons part the cells, as they do where a point may group digits.</summary>
    public bool HasSemicolons { get; init; }

    /// <summary>What a header and a placeholder for it have in common.</summary>
    public static string Loose(string name) =>
        string.Concat(name.Normalize().Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The index of the column that a name means, or null.</summary>
    /// <exception cref="DataException">It could mean several.</exception>
    public int? Find(string name)
    {
        var alike = Enumerable.Range(0, Columns.Length).Where(index => Loose(Columns[index]) == Loose(name)).ToList();
        return (alike.Count > 1 && alike.FindAll(index => Columns[index] == name) is [_] exact ? exact : alike) switch
        {
            [] => null,
            [var only] => only,
            _ => throw new DataException(
                $"{Name}: columns {alike[0] + 1} and {alike[1] + 1} are both called '{name}'. Rename one."
            ),
        };
    }
}
