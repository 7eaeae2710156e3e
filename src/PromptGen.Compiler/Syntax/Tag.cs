using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>A Handlebars or Jinja tag, with the text that stands before it.</summary>
/// <param name="Kind">The mark that says what sort of tag it is, in its lexer's terms.</param>
/// <param name="Span">The whole tag.</param>
/// <param name="Content">What stands between its marks.</param>
internal sealed record Tag(string Kind, Span Span, Span Content)
{
    /// <summary>Stands for the end of the template, and carries its last text.</summary>
    public const string End = "end of file";

    public List<TextNode> Before { get; } = [];

    public string Indent { get; set; } = "";

    public void TrimBefore()
    {
        if (Before.Count > 0 && Before[Before.Count - 1] is var last)
            Before[Before.Count - 1] = last with { Span = last.Span with { Length = last.Span.Text.TrimEnd().Length } };
    }
}
