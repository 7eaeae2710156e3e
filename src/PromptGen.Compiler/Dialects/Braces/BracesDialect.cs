using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Only <c>{identifier}</c> is a placeholder.</summary>
internal sealed class BracesDialect : Dialect
{
    public static readonly BracesDialect Instance = new();

    public override string Name => "braces";

    public override bool PrintsOnly => true;

    public override IReadOnlyList<Node> Parse(TemplateSource source) =>
        BracesParser.Parse(source, doubledBraces: false);

    public override IEnumerable<string> GuessNames(Span body) => NameGuess.InBraces(body);

    public override string? Placeholder(string path) => HasMembers(path) ? null : "{" + path + "}";
}
