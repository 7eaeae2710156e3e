using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Pipeline;

/// <summary>The steps from compiled prompts to C# files and problems.</summary>
internal static class OutputSteps
{
    public static IncrementalValueProvider<CodeStyle> ChooseStyle(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<ProjectSettings> settings,
        IncrementalValuesProvider<CompiledPrompt> prompts
    )
    {
        var features = context.CompilationProvider.Select((compilation, _) => Features.Of(compilation));
        var packsText = prompts
            .Select((prompt, _) => Literals.Weight(prompt))
            .Collect()
            .Select((weights, _) => Literals.NeedPacking(weights));
        var userParts = context.SyntaxProvider.CreateSyntaxProvider(UserParts.MayMatter, UserParts.Read).Collect();
        return settings
            .Combine(features, (project, offered) => new CodeStyle(project, offered, PacksText: false))
            .Combine(packsText, (style, packs) => style with { PacksText = packs })
            .Combine(userParts, (style, parts) =>
                style with
                {
                    UserParts = new Sequence<UserPart>(parts.Where(style.MayGenerate)),
                }
            );
    }

    public static IncrementalValueProvider<Library> GatherLibrary(
        IncrementalValuesProvider<CompiledPrompt> callable,
        IncrementalValueProvider<ProjectSettings> settings,
        IncrementalValueProvider<Compilation> compilation
    )
    {
        var signatures = callable.Select((prompt, _) => new Signature(prompt)).Collect();
        var names = signatures
            .Select((all, _) => all.Any(prompt => prompt.Path.IsOptional))
            .Combine(settings, (hasOptional, project) => new OwnTypeSearch(project, hasOptional))
            .Combine(compilation)
            .Select((pair, cancellation) => pair.Left.Run(pair.Right, cancellation));
        return signatures
            .Combine(names, (all, taken) => new Library(all, taken.ClassName, taken.OwnTypes))
            .WithTrackingName(Steps.Library);
    }

    public static IncrementalValuesProvider<GeneratedFile?> EmitPrompts(
        IncrementalValuesProvider<CompiledPrompt> callable,
        IncrementalValueProvider<Library> library,
        IncrementalValueProvider<CodeStyle> style
    )
    {
        var fileNames = library.Select((all, _) => new FileNames(all));
        return callable
            .Combine(style, PromptFileEmitter.Emit)
            .WithTrackingName(Steps.Emit)
            .Combine(fileNames, GeneratedFile? (file, names) => names.Place(file));
    }

    public static IncrementalValueProvider<GeneratedFile?> EmitLibrary(
        IncrementalValueProvider<Library> library,
        IncrementalValueProvider<CodeStyle> style
    ) => library.Combine(style, GeneratedFile? (all, chosen) => LibraryEmitter.Emit(all, chosen));

    public static IncrementalValueProvider<Sequence<Problem>> GatherProblems(
        IncrementalValuesProvider<CompiledPrompt> prompts,
        IncrementalValueProvider<Library> library,
        IncrementalValueProvider<FileSet> files,
        IncrementalValueProvider<Manifest> manifest,
        IncrementalValueProvider<SourceFile?> lockFile
    )
    {
        var ofProject = files
            .Select((set, _) => set.Problems)
            .Combine(manifest, (clashes, registry) => new Sequence<Problem>(clashes.Concat(registry.Problems)));
        return prompts
            .Collect()
            .Combine(library, (all, routed) => new Findings(all, routed))
            .Combine(ofProject, (found, problems) => found with { OfProject = problems })
            .Combine(lockFile, (found, locked) =>
                Reporting.Gather(found.Prompts, found.Library, found.OfProject, locked)
            );
    }

    private sealed record Findings(IReadOnlyList<CompiledPrompt> Prompts, Library Library)
    {
        public Sequence<Problem> OfProject { get; init; } = new([]);
    }
}
