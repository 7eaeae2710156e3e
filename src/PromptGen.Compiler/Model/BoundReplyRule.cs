using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Model;

/// <summary>A checked entry of <c>output.rules</c>, and its place in the file.</summary>
internal sealed record BoundReplyRule(ReplyRule Rule, Span Span)
{
    /// <summary>The values that are sent in the reply's schema, if any are.</summary>
    public InputPart? Sent => Rule.IsInSchema ? Rule.OneOf : null;
}
