namespace PromptGen.Compiler.Editing;

/// <summary>A fix that is offered only if the file builds with it. A null among its changes is one that cannot be made.</summary>
internal sealed record Proposal(string Title, IReadOnlyList<Change?> Changes)
{
    public TextEdit? ToEdit() => Changes.Contains(null) ? null : Change.Merge(Changes.OfType<Change>());
}
