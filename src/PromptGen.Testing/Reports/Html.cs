using System.Net;
using PromptGen.Testing.Running;

namespace PromptGen.Testing.Reports;

/// <summary>The pieces of the HTML report. Every text from outside goes through <see cref="Text"/>.</summary>
internal static class Html
{
    public static string Text(string text) => WebUtility.HtmlEncode(Figures.Printable(text));

    public static string Each<T>(IEnumerable<T> items, Func<T, string> markup) =>
        string.Join('\n', items.Select(markup));

    public static string Badge(Standing standing, string? text = null) =>
        $"""<span class="badge {standing.Word()}">{text ?? standing.Word()}</span>""";

    // A browser drops one line break after <pre>, which must not be the text's own.
    public static string Value(string name, string? text) =>
        text is null ? "" : $"<dt>{Text(name)}</dt><dd><pre>\n{Text(text)}</pre></dd>";

    public static string Table(string kind, IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows) =>
        $"""
            <table class="{kind}">
            <thead><tr>{Each(headings, heading => $"<th>{heading}</th>")}</tr></thead>
            <tbody>{Each(rows, row =>
                $"<tr>{string.Concat(row.Select(cell => $"<td>{Text(cell)}</td>"))}</tr>"
            )}</tbody>
            </table>
            """;
}
