using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;

namespace PromptGen.Testing.Data;

/// <summary>Reads the numbers of one column. Where a cell such as <c>1,234</c> has two readings, the column's other cells decide.</summary>
internal sealed partial class NumberColumn
{
    private readonly char? _decimalMark;

    public NumberColumn(DataTable table, int column)
    {
        var marks = table
            .Rows.Select(row => Readings(row.Cells[column]?.Text ?? ""))
            .Where(readings => (readings.WithPoint is null) != (readings.WithComma is null))
            .Select(readings => readings.WithPoint is null ? ',' : '.')
            .Distinct()
            .ToList();
        _decimalMark = marks is [var only] ? only : null;
        TakesPoints = marks.Count == 0 && !table.HasSemicolons;
    }

    /// <summary>Whether nothing speaks against reading <c>1.234</c> as JSON does.</summary>
    private bool TakesPoints { get; }

    /// <exception cref="DataException">It is no number, or two.</exception>
    public DataScalar Read(string cell, bool isWhole)
    {
        var number = Readings(cell) switch
        {
            (null, null) => throw new DataException($"'{cell}' is not a number"),
            (var point, var comma) when point is null || comma is null || point == comma => point ?? comma,
            (var point, var comma) when _decimalMark is { } mark => mark == '.' ? point : comma,
            (var point, _) when TakesPoints && !isWhole && cell.Contains('.') => point,
            (var point, var comma) => throw new DataException(
                $"'{cell}' could be {point} or {comma}. Write it without a mark between thousands, or with a fourth decimal"
            ),
        };
        return new DataScalar(ScalarKind.Number, number!);
    }

    private static (string? WithPoint, string? WithComma) Readings(string cell)
    {
        var text = cell.Trim().Replace('\u2212', '-');
        return (
            Plain(text),
            Plain(
                string.Concat(
                    text.Select(next =>
                        next switch
                        {
                            ',' => '.',
                            '.' => ',',
                            _ => next,
                        }
                    )
                )
            )
        );
    }

    private static string? Plain(string text)
    {
        var digits = string.Concat(text.Where(next => char.IsAsciiDigit(next) || next is '.' or '-' or 'e' or 'E'));
        return !WithDecimalPoint().IsMatch(text) ? null
            : digits.Contains('e', StringComparison.OrdinalIgnoreCase) ? digits
            : decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number.ToString(CultureInfo.InvariantCulture)
            : digits;
    }

    [GeneratedRegex(
        @"\A[-+]?(([0-9]+|[1-9][0-9]{0,2}([, '\u00A0\u202F][0-9]{3})+)(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?\z"
    )]
    private static partial Regex WithDecimalPoint();
}
