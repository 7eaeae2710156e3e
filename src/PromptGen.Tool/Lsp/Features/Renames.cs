using PromptGen.Compiler.Model;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;
using PromptGen.Tool.Renaming;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>An input to rename, and all that the rename reads. It holds nothing that the server changes.</summary>
internal sealed record RenameTarget(RenameScope Scope, string File, string Input, TextRange Range);

/// <summary>The edits of a rename by their files' real paths, and the lines that the user must look at.</summary>
internal sealed record RenameEdits(Dictionary<string, RangeEdit[]> Edits, IReadOnlyList<Mention> Left);

/// <summary>Renames an input as <c>rename-input</c> does, but from the editor's texts, and writes nothing.</summary>
internal static class Renames
{
    /// <exception cref="ToolException">There is no input at the position.</exception>
    public static RenameTarget TargetAt(EditedFile file, Position position, RenameScope scope)
    {
        // A partial's input is its own, whatever its includers pass for it.
        var own = file.Own;
        var reference = own?.Model.At(file.Source, position.OffsetIn(file.Source));
        if (own is not null && reference is { Symbol.Kind: SymbolKind.Input })
            return new(scope, own.Prompt.Path.Path, reference.Symbol.Name, TextRange.Of(reference.Span));

        if (own is null && file.MeaningsAt(position) is [{ Symbol.Kind: SymbolKind.Input } meaning, ..])
            return new(scope, meaning.Unit.Prompt.Path.Path, meaning.Symbol.Name, TextRange.Of(meaning.Reference.Span));

        throw new ToolException(
            ExitCode.Prompts,
            own?.Prompt.HasErrors == true ? "Mend this file's errors first." : "Only an input can be renamed here."
        );
    }

    public static async Task<RenameEdits> PlanAsync(
        RenameTarget target,
        string name,
        string? solution,
        CancellationToken cancellation
    )
    {
        var plan = new RenamePlan(target.Scope);

        // The branches of a route share their method, and so its parameters.
        var route = plan.Before.Routes.FirstOrDefault(route => route.Files.Any(path => path.Path == target.File));
        InputRenamer.Plan(plan, route?.Id ?? target.File, target.Input, name);
        var left = await SolutionUpdater.AddCallersAsync(plan, new NameMap(plan), solution, cancellation);
        return new(plan.Changes.All.ToDictionary(change => change.From, EditsOf), left);
    }

    private static RangeEdit[] EditsOf(FileChange change)
    {
        var text = change.OldText;
        return [.. change.OuterEdits().Select(edit => RangeEdit.Of(edit, text))];
    }
}
