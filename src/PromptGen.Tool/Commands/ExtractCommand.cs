using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.MSBuild;
using Microsoft.CodeAnalysis.Text;
using PromptGen.CodeFixes.Extracting;
using PromptGen.Compiler.Editing;
using PromptGen.Loading.Files;
using PromptGen.Tool.Renaming;

namespace PromptGen.Tool.Commands;

internal static partial class ExtractCommand
{
    public static Command Create()
    {
        var place = new Argument<string>("FILE.cs:LINE")
        {
            Description = "Where the string is. Add :COLUMN if the line has several.",
        };
        var id = new Argument<string>("ID")
        {
            Description = "The new prompt's path from the prompt folder, without its extension.",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Print the diff, and change nothing." };
        var solution = new Option<string?>("--solution")
        {
            Description = "The solution or project that compiles the file. [default: the nearest above it]",
            HelpName = "FILE",
        };
        var description = Cli.Describe(
            "Moves a C# string to a prompt file, and leaves a typed call.",
            "extract Services/Support.cs:42 support/triage",
            "extract Program.cs:7 greet --dry-run"
        );
        return new Command("extract", description) { place, id, dryRun, solution }.Handle(
            async (line, cancellation) =>
            {
                var at = Place.Parse(line.GetRequiredValue(place));
                var root = line.GetValue(Cli.Root) is { } given ? Path.GetFullPath(given) : null;
                using var workspace = MSBuildWorkspace.Create();
                var document = await FindAsync(
                    workspace,
                    at.File,
                    line.GetValue(solution) ?? line.GetValue(Cli.Project),
                    cancellation
                );
                var moved = await MoveAsync(document, at, root, line.GetRequiredValue(id), cancellation);
                await WriteAsync(document, moved, line.GetValue(dryRun), cancellation);
                return ExitCode.Fine;
            }
        );
    }

    private static async Task<Document> FindAsync(
        MSBuildWorkspace workspace,
        string file,
        string? chosen,
        CancellationToken cancellation
    )
    {
        var real = Links.RealPath(file);
        foreach (var path in Solutions.Candidates(file, chosen))
        {
            Terminal.Note($"Loading {Terminal.Shown(path)}...");
            workspace.CloseSolution();
            var found = (await Solutions.OpenAsync(workspace, path, cancellation))
                .Projects.OrderByDescending(PromptProject.UsesPromptGen)
                .SelectMany(project => project.Documents)
                .FirstOrDefault(document =>
                    document.FilePath is { } own && PathRules.Current.Same(Links.RealPath(own), real)
                );
            if (found is not null)
                return found;
        }

        throw RenamePlan.Refuse(
            $"No C# project compiles '{Terminal.Shown(file)}'. Name the solution or project with --solution."
        );
    }

    private static async Task<Extraction> MoveAsync(
        Document document,
        Place at,
        string? root,
        string id,
        CancellationToken cancellation
    )
    {
        try
        {
            var project = await PromptProject.OpenAsync(document.Project, root, cancellation);
            var model = (await document.GetSemanticModelAsync(cancellation))!;
            var text = at.Find(model, await document.GetTextAsync(cancellation));
            return await new StringExtractor(document, model, text, cancellation).MoveAsync(project, id);
        }
        catch (ExtractionException refusal)
        {
            throw RenamePlan.Refuse(refusal.Message);
        }
    }

    private static async Task WriteAsync(
        Document document,
        Extraction moved,
        bool isDryRun,
        CancellationToken cancellation
    )
    {
        var changes = new ChangeSet();
        var code = changes.OfFile(document.FilePath!);
        if (code.OldText.Length != (await document.GetTextAsync(cancellation)).Length)
            throw RenamePlan.Refuse(
                $"'{Terminal.Shown(code.From)}' is in an encoding that cannot be edited safely. Save it as UTF-8."
            );

        foreach (var change in moved.Changes)
            changes.Add(new TextEdit(code.From, change.Span.Start, change.Span.End, change.NewText!));

        if (isDryRun)
        {
            Console.Out.Write(ChangeSet.DiffOfNew(moved.Path, moved.Text) + changes.Diff());
        }
        else
        {
            ChangeWriter.Create(moved.Path, moved.Text, code);
            Terminal.Line($"created {Terminal.Shown(moved.Path)}");
            Terminal.Line($"changed {Terminal.Shown(code.From)}");
        }

        foreach (var note in moved.Notes)
            Terminal.Note("note: " + note);
    }

    [GeneratedRegex(@"^(?<file>.+?):(?<line>[1-9][0-9]{0,8})(?::(?<column>[1-9][0-9]{0,8}))?\z")]
    private static partial Regex PlacePattern();

    /// <summary>Lines and columns start at one.</summary>
    private sealed record Place(string File, int Line, int? Column)
    {
        public static Place Parse(string text)
        {
            var parts = PlacePattern().Match(text).Groups;
            if (!parts[0].Success)
                throw new ToolException(
                    ExitCode.Usage,
                    $"'{text}' is no place in a file. Write it as in Program.cs:12."
                );
            if (!System.IO.File.Exists(parts["file"].Value))
                throw new ToolException(ExitCode.Usage, $"There is no file '{parts["file"].Value}'.");

            int? Number(string name) =>
                parts[name].Success ? int.Parse(parts[name].Value, CultureInfo.InvariantCulture) : null;
            return new Place(Path.GetFullPath(parts["file"].Value), Number("line")!.Value, Number("column"));
        }

        public ExpressionSyntax Find(SemanticModel model, SourceText source)
        {
            if (Line > source.Lines.Count)
                throw RenamePlan.Refuse($"'{Terminal.Shown(File)}' has only {source.Lines.Count} lines.");

            var (finder, line) = (new StringFinder(model), source.Lines[Line - 1]);
            var found = Column is { } column
                ? [.. new[] { finder.At(Math.Min(line.End, line.Start + column - 1)) }.OfType<ExpressionSyntax>()]
                : finder.OnLine(line);
            var places = found.Select(text =>
                $"{Terminal.Shown(File)}:{Line}:{Math.Max(0, text.SpanStart - line.Start) + 1}"
            );
            return found switch
            {
                [var only] => only,
                [] => throw RenamePlan.Refuse(
                    $"There is no string on line {Line} of '{Terminal.Shown(File)}'{(Column is null ? "" : " at that column")}."
                ),
                _ => throw RenamePlan.Refuse(
                    $"The line has {found.Count} strings. Choose one: {string.Join(" or ", places)}."
                ),
            };
        }
    }
}
