using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Pipeline;

/// <summary>A prompt with only the C# types that it names, so that a change to any other type leaves it equal.</summary>
internal sealed record TypedUnit(PromptUnit Unit, ProjectTypes Types);

/// <summary>The steps that give each parsed prompt what binding it needs: the files that it uses and the types that it names.</summary>
internal static class BindingSteps
{
    public static IncrementalValueProvider<FileSet> GatherFiles(
        IncrementalValuesProvider<ParsedPrompt> parsed,
        IncrementalValueProvider<FileSet> settingsFiles
    ) => parsed.Collect().Combine(settingsFiles, (prompts, settings) => settings.With(prompts));

    public static IncrementalValuesProvider<PromptUnit> FormUnits(
        IncrementalValuesProvider<ParsedPrompt> parsed,
        IncrementalValueProvider<FileSet> files
    ) => parsed.Combine(files, (prompt, set) => set.UnitOf(prompt)).WhereNotNull();

    public static IncrementalValueProvider<ProjectTypes> FindTypes(
        IncrementalValuesProvider<PromptUnit> units,
        IncrementalValueProvider<ProjectSettings> settings,
        IncrementalValueProvider<FileSet> files,
        IncrementalValueProvider<Compilation> compilation
    )
    {
        var names = units
            .SelectMany((unit, _) => TypeResolver.NamesIn(unit))
            .Collect()
            .Select((all, _) => new Sequence<string>(all.Distinct()));
        var scope = settings.Combine(files, (project, set) => new TypeScope(project, set));
        return names
            .Combine(scope, (wanted, within) => new TypeSearch(wanted, within))
            .Combine(compilation)
            .Select((pair, cancellation) => pair.Left.Run(pair.Right, cancellation));
    }

    public static IncrementalValuesProvider<TypedUnit> PairWithTypes(
        IncrementalValuesProvider<PromptUnit> units,
        IncrementalValueProvider<ProjectTypes> types
    ) => units.Combine(types, (unit, all) => new TypedUnit(unit, all.For(unit)));

    private sealed record TypeScope(ProjectSettings Settings, FileSet Files);

    private sealed record TypeSearch(Sequence<string> Names, TypeScope Scope)
    {
        public ProjectTypes Run(Compilation compilation, CancellationToken cancellation) =>
            ProjectTypes.Find(Names, Scope.Settings, Scope.Files, compilation, cancellation);
    }
}
