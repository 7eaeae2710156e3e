using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Scriban, less what cannot be checked at build time.</summary>
internal sealed class ScribanDialect : Dialect
{
    public static readonly ScribanDialect Instance = new();

    private static readonly HashSet<string> Modules =
    [
        .. ScribanFunctions.Catalog.Names.Where(name => name.Contains('.')).Select(name => name.Split('.')[0]),
    ];

    public override string Name => "scriban";

    public override FunctionCatalog Functions => ScribanFunctions.Catalog;

    public override bool DictionariesHaveSize => true;

    public override string UnassignedLocalAdvice =>
        "Semantic Kernel's {{$name}} is read only in a file without Scriban's includes and statements, and its name has only letters, digits and '_'.";

    public override IReadOnlyList<Node> Parse(TemplateSource source) => ScribanParser.Parse(source);

    // A last line that holds only control tags prints nothing.
    public override bool EndsLine(Span body, IReadOnlyList<Node> nodes) =>
        nodes is [.., not (TextNode or PrintNode)]
        && body.File.Between(body.File.LineStart(body.End), body.End)
            .Text.TrimStart()
            .StartsWith("{{", StringComparison.Ordinal);

    public override string Literal(string text) => "{%{" + text + "}%}";

    public override BoundExpression? Operate(
        BinaryOperator kind,
        BoundExpression left,
        BoundExpression right,
        PromptType? type
    )
    {
        var isOpen = left.Type is AnyType || right.Type is AnyType;
        var shiftsDate = kind.IsArithmetic() && (left.Type.IsDate || right.Type.IsDate);
        if (type is null || !(isOpen || shiftsDate))
            return null;

        var call = kind.IsEquality()
            ? new BoundCall(RuntimeFunctions.Equal, type, left, right)
            : new BoundCall(RuntimeFunctions.Operate, type, left, new BoundLiteral(kind.Symbol()), right);
        return kind == BinaryOperator.NotEqual ? new BoundUnary(UnaryOperator.Not, call, type) : call;
    }

    public override bool IsModule(string name) => Modules.Contains(name);

    public override Problem UnknownFunction(string name, Span at, IEnumerable<string> own)
    {
        if (name is "include" or "include_join" or "object.eval" or "object.eval_template")
        {
            return Problems.Unsupported(
                at,
                name == "include" ? "An include inside an expression" : $"'{name}'",
                "Templates are fixed at build time. Write {{ include \"file\" }} as a tag of its own, inside 'capture' if you need its text."
            );
        }

        if (name is "escape" or "e")
            return Problems.UnknownFunction(
                at,
                "function",
                name,
                [],
                "To keep a value from closing the template's tags, give its input the rule 'untrusted: true'."
            );

        return
            Functions.Names.FirstOrDefault(known => known.EndsWith("." + name, StringComparison.Ordinal))
                is { } inModule
            ? Problems.UnknownFunction(at, "function", name, [], $"Did you mean '{inModule}'?")
            : Problems.UnknownFunction(at, "function", name, Functions.Names.Concat(own), Problems.LiteralAdvice);
    }

    public override string IncludeArgument(string name, string value) => $" {name}: {value}";
}
