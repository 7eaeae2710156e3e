using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>The compiler's fixes, for the problems on the lines that the editor asks about.</summary>
internal static class QuickFixes
{
    public static List<CodeAction>? For(EditedFile file, CodeActionParams request, CancellationToken cancellation)
    {
        if (file.Own?.Prompt is not { } prompt)
            return null;

        var (root, source) = (file.Root, file.Source);
        CompiledPrompt Compile(SourceFile edited) =>
            root.CheckDraft(root.ParseDraft(edited, cancellation), cancellation).Prompt;

        return
        [
            .. from shown in root.Problems
            where shown.Place.Path == source.FullPath
            where shown.Place.Line <= request.Range.End.Line && request.Range.Start.Line <= shown.Place.EndLine
            let problem = shown.Cause ?? shown
            where prompt.Problems.Contains(problem)
            from fix in ProblemFixes.For(problem, prompt, Compile)
            where fix.Edit.Path == source.FullPath
            select new CodeAction(
                fix.Title,
                CodeAction.QuickFix,
                [Diagnostic.Of(shown)],
                new WorkspaceEdit(new() { [request.TextDocument.Uri] = [RangeEdit.Of(fix.Edit, source.Saved)] })
            ),
        ];
    }
}
