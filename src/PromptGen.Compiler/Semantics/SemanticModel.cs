using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Semantics;

/// <summary>What each name in a prompt and its includes means: the questions that an editor or a rename asks.</summary>
internal sealed class SemanticModel(CompiledPrompt prompt)
{
    private readonly List<Reference> _references =
    [
        .. InFrontMatter(prompt)
            .Concat(prompt.References)
            .GroupBy(one => (one.Span, one.Symbol), (_, same) => same.Last()),
    ];

    public IEnumerable<NamedSymbol> Symbols => _references.Select(reference => reference.Symbol).Distinct();

    /// <summary>The name at a position, or just before it. Null if there is none, or if the file could not be parsed.</summary>
    /// <param name="file">The prompt's file, or one that it includes.</param>
    /// <param name="offset">A position in <see cref="SourceFile.Text"/>.</param>
    public Reference? At(SourceFile file, int offset) =>
        _references
            .Where(reference =>
                reference.Span.InHost is var span && span.File == file && span.Start <= offset && offset <= span.End
            )
            .OrderBy(reference => offset == reference.Span.End)
            .ThenBy(reference => reference.Span.Length)
            .FirstOrDefault();

    public NamedSymbol? Input(string name) =>
        Symbols.FirstOrDefault(symbol => symbol.Kind == SymbolKind.Input && symbol.Name == name);

    /// <summary>Every place that names a symbol, its definition included, by file and then in order.</summary>
    public IEnumerable<Span> UsesOf(NamedSymbol symbol) =>
        _references
            .Where(reference => reference.Symbol == symbol)
            .Select(reference => reference.Span)
            .OrderBy(span => span.File.Path, StringComparer.Ordinal)
            .ThenBy(span => span.Start);

    private static IEnumerable<Reference> InFrontMatter(CompiledPrompt prompt) =>
        prompt.Inputs.SelectMany(input =>
            prompt
                .Document.MentionsOf(input.Name)
                .Select(span => new Reference(span, NamedSymbol.Of(input), input.Type))
                .Concat(DeclaredFields(input.Type, prompt))
        );

    private static IEnumerable<Reference> DeclaredFields(PromptType type, CompiledPrompt prompt) =>
        type.Reach()
            .OfType<RecordType>()
            .SelectMany(record =>
                record
                    .Shape.Fields.Where(member => member.Span.File is not null)
                    .Select(member => new Reference(member.Span, NamedSymbol.Of(member, record.Shape), member.Type))
            );
}
