namespace PromptGen.Compiler.Dialects;

/// <summary>Mustache, as Prompty has it: Handlebars' tags, but a name that the context lacks is looked for further out.</summary>
internal sealed class MustacheDialect : HandlebarsDialect
{
    public static new readonly MustacheDialect Instance = new();

    public override string Name => "mustache";

    public override bool CanBeChosen => false;

    public override bool LooksOutward => true;
}
