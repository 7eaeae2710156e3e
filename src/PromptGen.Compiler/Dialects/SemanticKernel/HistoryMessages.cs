using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>What the helpers for a chat history write. Each of its items has a <c>role</c> and a <c>content</c>.</summary>
internal static class HistoryMessages
{
    public static MessagesNode One(Span at, Expression item) =>
        new(
            at,
            [
                new RoleNode(at, new MemberExpression(at, item, "role", at)),
                new PrintNode(at, new MemberExpression(at, item, "content", at)),
            ]
        );

    public static MessagesNode All(Span at, Expression history)
    {
        var item = new Declaration("turn", at);
        var body = One(at, new NameExpression(at, item.Name)).Nodes;
        return new(at, [new ForNode(at, LoopStyle.Named, [item], history, body, [])]);
    }
}
