using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Symbols;

/// <summary>Every type that a prompt can name: the project's C#, what it references, and what its prompts generate.</summary>
internal sealed class TypeCatalog
{
    private readonly Compilation _compilation;
    private readonly ProjectSettings _settings;
    private readonly CancellationToken _cancellation;
    private readonly SiblingTypes _siblings;
    private readonly TypeReader _reader;

    public TypeCatalog(
        Compilation compilation,
        ProjectSettings settings,
        IPromptFiles files,
        CancellationToken cancellation
    )
    {
        _compilation = compilation;
        _settings = settings;
        _cancellation = cancellation;
        _siblings = new SiblingTypes(files, settings, CompileSibling);
        _reader = new TypeReader(compilation, _siblings);
    }

    public PromptType? Find(string name) => Find(name, _reader);

    public IEnumerable<string> SimilarTo(string name) => NewFinder().SimilarTo(name).Concat(_siblings.SimilarTo(name));

    private PromptType? Find(string name, TypeReader reader)
    {
        var symbol = NewFinder().Find(name, out var fault);
        return fault is not null ? PromptType.Error with { Description = fault }
            : symbol is null ? null
            : reader.Read(symbol);
    }

    private TypeFinder NewFinder() => new(_compilation, _settings.RootNamespace, _siblings, _cancellation);

    // This can run while a type is half read, so it has a reader of its own.
    private CompiledPrompt CompileSibling(PromptUnit unit)
    {
        var reader = new TypeReader(_compilation, _siblings);
        var options = new CompileOptions
        {
            FindType = name => Find(name, reader),
            SimilarTypes = _ => [],
            HasDateOnly = Features.Of(_compilation).IsModern,
        };
        return PromptCompiler.Compile(unit, options, _cancellation);
    }
}
