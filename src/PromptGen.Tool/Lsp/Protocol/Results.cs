using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Editing;

namespace PromptGen.Tool.Lsp.Protocol;

// What the server sends. The protocol fixes the names of the members, and the numbers of the enums.

internal sealed record InitializeResult(ServerCapabilities Capabilities, ServerInfo ServerInfo);

internal sealed record ServerInfo(string Name);

internal sealed class ServerCapabilities
{
    public SyncOptions TextDocumentSync { get; } = new(OpenClose: true, SyncKind.Full, Save: true);

    public CompletionOptions CompletionProvider { get; } = new(["{", ".", "|", "\"", "'", ">", "$"]);

    public bool DefinitionProvider { get; } = true;

    public bool TypeDefinitionProvider { get; } = true;

    public RenameOptions RenameProvider { get; } = new(PrepareProvider: true);

    public bool ReferencesProvider { get; } = true;

    public bool HoverProvider { get; } = true;

    public bool DocumentSymbolProvider { get; } = true;

    public CodeActionOptions CodeActionProvider { get; } = new([CodeAction.QuickFix]);
}

internal enum SyncKind
{
    Full = 1,
}

internal sealed record SyncOptions(bool OpenClose, SyncKind Change, bool Save);

internal sealed record CompletionOptions(IReadOnlyList<string> TriggerCharacters);

internal sealed record RenameOptions(bool PrepareProvider);

internal sealed record CodeActionOptions(IReadOnlyList<string> CodeActionKinds);

internal enum Severity
{
    Error = 1,
    Warning = 2,
}

internal sealed record ShowMessageParams(Severity Type, string Message);

internal sealed record Diagnostic(TextRange Range, Severity Severity, string Code, string Source, string Message)
{
    public static Diagnostic Of(Problem problem) =>
        new(
            TextRange.Of(problem.Place),
            problem.Rule.IsError ? Severity.Error : Severity.Warning,
            problem.Rule.Id,
            "promptgen",
            problem.Message
        );
}

internal sealed record PublishDiagnosticsParams(string Uri, int? Version, IReadOnlyList<Diagnostic> Diagnostics);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record MarkupContent(string Kind, string Value);

internal sealed record Hover(MarkupContent Contents, TextRange Range);

internal enum OutlineKind
{
    File = 1,
    Namespace = 3,
    Function = 12,
    Variable = 13,
    String = 15,
}

internal sealed record DocumentSymbol(
    string Name,
    string Detail,
    OutlineKind Kind,
    TextRange Range,
    TextRange SelectionRange
);

internal sealed record RangeEdit(TextRange Range, string NewText)
{
    public static RangeEdit Of(TextEdit edit, string text) =>
        new(new TextRange(Position.Of(text, edit.Start), Position.Of(text, edit.End)), edit.Text);
}

internal sealed record WorkspaceEdit(Dictionary<string, RangeEdit[]> Changes);

internal sealed record CodeAction(string Title, string Kind, IReadOnlyList<Diagnostic> Diagnostics, WorkspaceEdit Edit)
{
    public const string QuickFix = "quickfix";
}

internal enum CompletionKind
{
    Function = 3,
    Field = 5,
    Variable = 6,
    Property = 10,
    File = 17,
    EnumMember = 20,
}

internal sealed record CompletionItem(
    string Label,
    CompletionKind Kind,
    string? Detail = null,
    string? Documentation = null
)
{
    public RangeEdit? TextEdit { get; init; }
}
