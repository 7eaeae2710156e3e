using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary><c>{identifier}</c> is a placeholder, and for a declared input so is a hole as C# writes it.</summary>
internal sealed class BracesDialect : Dialect
{
    public static readonly BracesDialect Instance = new();

    public override string Name => "braces";

    public override bool PrintsOnly => true;

    public override bool NullHasNoSize => true;

    public override FunctionSymbol LookUp => RuntimeFunctions.Property;

    public override IReadOnlyList<Node> Parse(TemplateSource source) =>
        CSharpPlaceholders.Mark(BracesParser.Parse(source, doubledBraces: false), source.Body);

    public override bool IsSize(string member) => member is "Count" or "Length" or "size";

    public override string DatePart(string member) => member == "DayOfYear" ? "day_of_year" : member.ToLowerInvariant();

    public override IEnumerable<string> GuessNames(Span body) => NameGuess.InBraces(body);

    public override string? Placeholder(string path) => HasMembers(path) ? null : "{" + path + "}";
}
