using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Handlebars with Dotprompt's helpers, which prints and tests values as JavaScript does.</summary>
internal class HandlebarsDialect : Dialect
{
    public static readonly HandlebarsDialect Instance = new();

    public override string Name => "handlebars";

    public override string LoopKey => "key";

    public override bool IndexesText => true;

    public override bool NullHasNoSize => true;

    public override FunctionSymbol LookUp => RuntimeFunctions.JavaScriptEntry;

    public override IReadOnlyList<Node> Parse(TemplateSource source) =>
        HandlebarsParser.Parse(source, new DotpromptHelpers());

    public override IEnumerable<string> GuessNames(Span body) =>
        base.GuessNames(body).Where(name => name is not ("role" or "history"));

    public override BoundExpression Print(BoundExpression value) =>
        value.Type is ListType or AnyType or ScalarType { Scalar.Id: "Double" or "Single" }
            ? new BoundCall(RuntimeFunctions.JavaScriptText, PromptType.String, value)
            : value;

    public override BoundExpression Truth(BoundExpression value) =>
        value.Type is AnyType or MapType
            ? new BoundCall(RuntimeFunctions.JavaScriptTruth, PromptType.Bool, value)
            : value;

    // Both take 0 for a value, and a section takes empty text too.
    public override BoundExpression Opens(BoundExpression value, LoopStyle style) =>
        value.Type switch
        {
            AnyType when style == LoopStyle.Section => new BoundCall(RuntimeFunctions.Opens, PromptType.Bool, value),
            AnyType => new BoundCall(HandlebarsFunctions.IsTrueOrZero, PromptType.Bool, value),
            _ when value.Type.IsNumber || (value.Type.IsText && style == LoopStyle.Section) => new BoundBinary(
                BinaryOperator.NotEqual,
                value,
                BoundExpression.Null,
                PromptType.Bool
            ),
            _ => Truth(value),
        };

    public override Iteration? Iterate(BoundExpression source, LoopStyle style) =>
        (style, source.Type) switch
        {
            (LoopStyle.Section, AnyType) => Iteration.Through(RuntimeFunctions.Contexts, source, PromptType.Any),
            (LoopStyle.Each, AnyType) => Entries(source, PromptType.Any, PromptType.Any),
            (LoopStyle.Each, MapType map) => Entries(source, Iteration.KeyOf(map), map.Value),
            (LoopStyle.Each, RecordType) => Entries(source, PromptType.String, PromptType.Any),
            _ => base.Iterate(source, style),
        };

    public override bool IsSize(string member) => member is "size" or "length";

    public override string IncludeArgument(string name, string value) => $" {name}={value}";

    private static Iteration Entries(BoundExpression source, PromptType key, PromptType value) =>
        Iteration.Through(RuntimeFunctions.Entries, source, Iteration.Entry(key, value)) with
        {
            HasKeys = true,
        };
}
