using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Jinja, which prints and iterates values as Python does.</summary>
internal sealed class JinjaDialect : Dialect
{
    public static readonly JinjaDialect Instance = new();

    public override string Name => "jinja";

    public override FunctionCatalog Functions => JinjaFunctions.Catalog;

    public override string Literal(string text) => "{% raw %}" + text + "{% endraw %}";

    public override bool LoopsHaveScope => true;

    public override IReadOnlyList<Node> Parse(TemplateSource source) => JinjaParser.Parse(source);

    public override BoundExpression Print(BoundExpression value) =>
        value.Type is ListType or AnyType or { IsBool: true }
        || value is BoundBinary { Operator: BinaryOperator.Divide }
            ? new BoundCall(RuntimeFunctions.PythonText, PromptType.String, value)
            : value;

    public override Iteration? Iterate(BoundExpression source, LoopStyle style) =>
        source.Type switch
        {
            AnyType => Iteration.Through(RuntimeFunctions.PythonItems, source, PromptType.Any),
            MapType or RecordType or ScalarType { IsText: true } => Iteration.Through(
                RuntimeFunctions.PythonItems,
                source,
                PromptType.String
            ),
            _ => base.Iterate(source, style),
        };

    public override bool IsSize(string member) => member is "size" or "length";

    public override Problem UnknownFunction(string name, Span at, IEnumerable<string> own) =>
        Problems.UnknownFunction(at, "filter or function", name, Functions.Names, Problems.PassItInstead);
}
