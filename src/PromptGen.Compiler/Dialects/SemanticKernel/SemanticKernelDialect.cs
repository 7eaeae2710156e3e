using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>Semantic Kernel's own syntax: <c>{{$name}}</c>.</summary>
internal sealed class SemanticKernelDialect : Dialect
{
    public static readonly SemanticKernelDialect Instance = new();

    public override string Name => "semantic-kernel";

    public override IReadOnlyList<Node> Parse(TemplateSource source) => SemanticKernelParser.Parse(source);

    public override string? Placeholder(string path) => HasMembers(path) ? null : "{{$" + path + "}}";

    public override string Literal(string text) => "{{ '{' }}" + text.Substring(1);
}
