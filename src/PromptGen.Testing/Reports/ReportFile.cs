using PromptGen.Loading.Files;
using PromptGen.Testing.Scoring;

namespace PromptGen.Testing.Reports;

/// <summary>A report to be written, in the format that its name ends in.</summary>
internal sealed class ReportFile
{
    private readonly Func<RunOutcome, string> _render;

    /// <exception cref="ArgumentException">There is no such format.</exception>
    public ReportFile(string path)
    {
        Path = path;
        _render = System.IO.Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".xml" => JUnitReport.Of,
            ".html" or ".htm" => HtmlReport.Of,
            ".json" => JsonReport.Of,
            ".md" => MarkdownReport.Of,
            _ => throw new ArgumentException(
                $"A report's file ends in .html, .md, .json or .xml, and '{path}' does not."
            ),
        };
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
    }

    public string Path { get; }

    public void Write(RunOutcome run) => WholeFile.Write(Path, _render(run));
}
