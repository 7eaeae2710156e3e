using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Files;

/// <summary>What a name means in one of the prompts that hold it.</summary>
internal sealed record Meaning(CheckedUnit Unit, Reference Reference)
{
    public NamedSymbol Symbol => Reference.Symbol;
}

/// <summary>The file that a request is about, in its up-to-date root.</summary>
internal sealed record EditedFile(LiveRoot Root, SourceFile Source)
{
    /// <summary>Null for a file of settings.</summary>
    public CheckedUnit? Own => Root.UnitOf(Source);

    /// <summary>The prompts that include it, directly or not.</summary>
    public IEnumerable<CheckedUnit> Includers =>
        Root.Units.Where(unit =>
            unit.Prompt.Path.Role == FileRole.Prompt
            && unit.Prompt.Source.File != Source
            && unit.Unit.Files.Any(file => file.File == Source)
        );

    /// <summary>A name in a partial means what its includers make of it, which can differ between them.</summary>
    public List<Meaning> MeaningsAt(Position position)
    {
        var offset = position.OffsetIn(Source);
        List<Meaning> In(IEnumerable<CheckedUnit> units) =>
            [
                .. from unit in units
                let reference = unit.Model.At(Source, offset)
                where reference is not null
                select new Meaning(unit, reference),
            ];

        if (Own is not { } own)
            return In(Root.Units.Where(unit => Root.Files.CompanionOf(unit.Prompt.Path) == Source));

        var inherited = own.Prompt.Path.Role == FileRole.Partial ? In(Includers) : [];
        return inherited.Count > 0 ? inherited : In([own]);
    }
}
