using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>Mustache, as Prompty has it: Handlebars' tags, but a name that the context lacks is looked for further out, and 0 and empty text open no section.</summary>
internal sealed class MustacheDialect : HandlebarsDialect
{
    public static new readonly MustacheDialect Instance = new();

    public override string Name => "mustache";

    public override bool CanBeChosen => false;

    public override bool LooksOutward => true;

    public override BoundExpression Opens(BoundExpression value, LoopStyle style) => Truth(value);

    public override Iteration? Iterate(BoundExpression source, LoopStyle style) =>
        style == LoopStyle.Section && source.Type is AnyType
            ? Iteration.Through(RuntimeFunctions.TrueContexts, source, PromptType.Any)
            : base.Iterate(source, style);
}
