using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Binding;

/// <summary>Counts how large a template has grown with its includes.</summary>
internal sealed class ExpansionBudget
{
    private int _statements;
    private long _characters;

    public bool HasTooMuchText => _characters > Limits.ExpandedSize;

    public void AddText(long characters) => _characters += characters;

    /// <exception cref="ProblemException">The template is past a limit.</exception>
    public void Add(Node node, Site site)
    {
        _statements++;
        AddText(node is TextNode or PrintNode ? node.Span.Length : 0);
        if (_statements > Limits.Statements || HasTooMuchText)
        {
            throw new ProblemException(
                Problems.Limit(
                    IncludeBinder.OutermostInclude(site) ?? node.Span,
                    "With its includes expanded, the template is past the limit of 16 MiB or 500,000 tags. Include less, or pass the text as an input."
                )
            );
        }
    }
}
