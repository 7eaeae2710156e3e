namespace PromptGen.Tool.Lsp.Protocol;

// What the editor sends, as far as the server reads it.

internal sealed record DocumentId(string Uri);

internal sealed record VersionedDocumentId(string Uri, int? Version);

internal sealed record DocumentItem(string Uri, int? Version, string Text);

/// <summary>The whole new text, since the server asks for no partial changes.</summary>
internal sealed record ContentChange(string Text);

internal sealed record DidOpenParams(DocumentItem TextDocument);

internal sealed record DidChangeParams(VersionedDocumentId TextDocument, IReadOnlyList<ContentChange> ContentChanges);

internal sealed record DocumentParams(DocumentId TextDocument);

internal sealed record PositionParams(DocumentId TextDocument, Position Position);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record ReferenceParams(DocumentId TextDocument, Position Position, ReferenceContext? Context);

internal sealed record RenameParams(DocumentId TextDocument, Position Position, string NewName);

internal sealed record CodeActionParams(DocumentId TextDocument, TextRange Range);
