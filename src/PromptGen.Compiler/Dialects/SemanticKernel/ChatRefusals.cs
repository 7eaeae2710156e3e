using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Semantic Kernel finds messages in the rendered text. Here they are found in the template, which cannot show them all.</summary>
internal static class ChatRefusals
{
    /// <exception cref="ProblemException">Messages could come from where the template's markup does not reach.</exception>
    public static void CheckTree(IReadOnlyList<Node> tree)
    {
        var all = tree.Descendants().ToList();
        if (all.OfType<IncludeNode>().FirstOrDefault() is { } include)
            throw Refuse(include.Span, "An include in a Semantic Kernel template", "Write its text in place.");

        var captured = all.OfType<CaptureNode>().SelectMany(capture => capture.Body.Descendants());
        if (captured.FirstOrDefault(IsMessage) is { } message)
            throw Refuse(
                message.Span.Find("<message"),
                "A message inside a variable",
                "A value's text never starts a message; write the message where it is sent."
            );
    }

    public static bool IsMessage(Node node) =>
        node is MessagesNode
        || (node is TextNode && node.Span.Text.IndexOf("<message ", StringComparison.OrdinalIgnoreCase) >= 0);

    public static ProblemException Unbalanced(Span at) =>
        Refuse(
            at,
            "Markup that a condition or a loop cuts through",
            "Put the whole element inside the block, or the block inside the text of a <message> or <text>."
        );

    public static ProblemException PiecedRole(Span at) =>
        Refuse(
            at,
            "A role that is put together from pieces",
            "Write it out or give one value, as in <message role=\"user\">, with a whole message in each branch."
        );

    public static ProblemException NestedHelper(Span at) =>
        Refuse(at, "A message inside another message, an element or a comment", "Move it out.");

    public static ProblemException BesideOptionalPart(Span at) =>
        Refuse(
            at,
            "Text beside a <text> or media that is not always there",
            "Semantic Kernel sends it only when they are absent. Put it in a <text>."
        );

    public static ProblemException BeforeFirstLabel(Span at) =>
        Refuse(
            at,
            "Text before the first role label",
            "Semantic Kernel would leave it out. Put 'system:' on a line above it."
        );

    public static Problem LabelWithinLine(Span at) =>
        new(
            Rule.TwoReadings,
            at,
            $"Semantic Kernel starts a message at '{at.Text}' even within a line, and here it is text. To start a message, move it to the start of a line."
        );

    public static ProblemException FunctionCall(Span at, string variable) =>
        Refuse(at, $"The function call '{at.Text}'", $"Call the function in C#, and pass its result as a {variable}.");

    private static ProblemException Refuse(Span at, string construct, string advice) =>
        new(Problems.Unsupported(at, construct, advice));
}
