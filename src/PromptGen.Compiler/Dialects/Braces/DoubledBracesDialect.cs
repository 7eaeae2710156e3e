using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Python's format strings, as textprompts has them: <c>{{</c> and <c>}}</c> stand for one brace.</summary>
internal sealed class DoubledBracesDialect : Dialect
{
    public static readonly DoubledBracesDialect Instance = new();

    public override string Name => "textprompts";

    public override bool CanBeChosen => false;

    public override IReadOnlyList<Node> Parse(TemplateSource source) => BracesParser.Parse(source, doubledBraces: true);

    public override IEnumerable<string> GuessNames(Span body) =>
        NameGuess.InBraces(body).Where(name => !NameGuess.IsKeyword(name));

    public override string? Placeholder(string path) => HasMembers(path) ? null : "{" + path + "}";

    public override string Literal(string text) => text.Replace("{", "{{").Replace("}", "}}");
}
