using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Decides whether text such as <c>{order.Total:N2}</c> is a placeholder, by what its first name is declared to be.</summary>
internal sealed class TentativeBinder(BindingPass pass, Site site)
{
    /// <summary>The node that it turns out to be.</summary>
    public Node Decide(TentativeNode node)
    {
        var isPlaceholder = Find(node.Name) is { } declared && Fills(node, declared);
        if (!isPlaceholder)
        {
            pass.Unfilled.Add(node.Span);
            return new TextNode(node.Escape?.To(node.Span) ?? node.Span);
        }

        return node.Escape is null ? new PrintNode(node.Span, node.Value) : new TextNode(node.Span);
    }

    // Asking for what a type cannot have is surely a mistake only where that type is stated, and outside code.
    private bool Fills(TentativeNode node, Declared declared) =>
        declared.Type is not InferredType && (MaySuit(node, declared.Type) || (declared.IsStated && !node.IsInCode));

    private bool MaySuit(TentativeNode node, PromptType type) =>
        (node.Members, type) switch
        {
            ([], ScalarType scalar) => node.Format is null || FormatBinder.KindOf(scalar.Scalar) is not null,
            ([], EnumType or ListType) => node.Format is null,
            ([var first, ..], ListType or { IsText: true }) => site.Dialect.IsSize(first),
            (_, ScalarType) => type.IsDate,
            _ => true,
        };

    /// <summary>Looks where the name resolver would, but makes no input of the name, and marks none as used.</summary>
    private Declared? Find(string name)
    {
        foreach (var one in site.VisibleChain())
        {
            var local = one.Scope?.Chain().FirstOrDefault(scope => scope.Values.ContainsKey(name))?.Values
                ?? one.Frame.Arguments;
            var own = one.Frame.Caller is null ? null : one.Frame.File.Document.DeclarationOf(name);
            if (own is { IsPlain: false, Type: { } stated })
                return new Declared(stated, IsStated: true);
            if (local.TryGetValue(name, out var known))
                return new Declared(known.Value.Type, IsStated: false);
            if (own is null && one == site && one.Frame.Caller is not null && one.Frame.DeclaresInputs)
                return null;
        }

        return pass.Inputs.Find(name) is { IsUndeclared: false, IsInferred: false } input
            ? new Declared(input.Type, IsStated: input.Declaration is { IsPlain: false })
            : null;
    }

    private sealed record Declared(PromptType Type, bool IsStated);
}
