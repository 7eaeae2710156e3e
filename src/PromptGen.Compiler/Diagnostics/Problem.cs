using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Diagnostics;

/// <summary>A diagnostic as comparable data.</summary>
internal sealed record Problem(Rule Rule, Place Place, string Message)
{
    public Problem(Rule rule, Span span, string message)
        : this(rule, span.ToPlace(), OneLine(OddCharacters.Annotate(message, span))) { }

    /// <summary>The name that the problem is about, for code fixes.</summary>
    public string? Subject { get; init; }

    /// <summary>Text that would fix it if put at <see cref="Place"/>.</summary>
    public string? Suggestion { get; init; }

    /// <summary>The problem that this one is <see cref="Softened"/> from.</summary>
    public Problem? Cause { get; private init; }

    /// <summary>The same, said of a file that must not fail a build. Two ids stand for all, so that a project can keep them from being errors.</summary>
    /// <param name="path">The file that an error leaves out.</param>
    public Problem Softened(string path) =>
        Rule.IsError
            ? new(Rule.LeftOut, Place, $"'{path}' is left out, because of {Rule.Id}: {Message}") { Cause = this }
            : new(Rule.OptionalWarning, Place, $"{Rule.Id}: {Message}") { Cause = this };

    /// <summary>The line that MSBuild would print.</summary>
    public override string ToString() =>
        $"{Place.Path}({Place.Line + 1},{Place.Column + 1}): {(Rule.IsError ? "error" : "warning")} {Rule.Id}: {Message}";

    // Messages quote the file, which can hold anything and be of any length.
    private static string OneLine(string message) =>
        new([
            .. (
                message.Length > 1200
                    ? message.Substring(0, 600) + " ... " + message.Substring(message.Length - 400)
                    : message
            ).Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c),
        ]);
}
