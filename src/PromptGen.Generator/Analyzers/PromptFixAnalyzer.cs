using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Pipeline;

namespace PromptGen.Generator.Analyzers;

/// <summary>
/// Editors offer fixes in a non-C# file only for an analyzer's diagnostics. The generator must still report the errors, since
/// analyzers can be turned off, so this reports a hidden twin that carries each fix. A command-line build skips it.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PromptFixAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor Fix = new(
        "PG0900",
        "A fix is available",
        "{0}",
        "PromptGen",
        DiagnosticSeverity.Hidden,
        isEnabledByDefault: true
    );

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(Fix);

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            var texts = start.Options.AdditionalFiles;
            var project = new Lazy<(Manifest, PromptFiles)>(() =>
            {
                var manifest = Manifest.Read(texts.FirstOrDefault(Manifest.IsManifest), CancellationToken.None);
                var registered = texts.Select(manifest.Find).OfType<RegisteredFile>().ToLookup(file => file.Path);
                return (
                    manifest,
                    new PromptFiles(registered.Select(same => same.Key), path =>
                        registered[path].First().Read(CancellationToken.None)
                    )
                );
            });
            start.RegisterAdditionalFileAction(file => Check(file, project.Value.Item1, project.Value.Item2));
        });
    }

    private static void Check(AdditionalFileAnalysisContext context, Manifest manifest, PromptFiles files)
    {
        if (manifest.Find(context.AdditionalFile) is not { } file || files.FindPrompt(file.Path) is not { } parsed)
            return;

        var companion = parsed.Document.Path.Companion is { } path ? files.FindSettings(path) : null;
        CompiledPrompt CompileEdited(SourceFile edited) =>
            Compile(ParsedPrompt.Parse(edited, companion, context.CancellationToken), context, manifest, files);

        var prompt = Compile(parsed, context, manifest, files);
        foreach (var problem in prompt.Problems.Where(problem => problem.Place.Path == context.AdditionalFile.Path))
        {
            foreach (var (title, edit) in ProblemFixes.For(problem, prompt, CompileEdited))
            {
                var properties = ImmutableDictionary<string, string?>
                    .Empty.Add("Start", edit.Start.ToString(CultureInfo.InvariantCulture))
                    .Add("End", edit.End.ToString(CultureInfo.InvariantCulture))
                    .Add("Text", edit.Text);
                context.ReportDiagnostic(
                    Diagnostic.Create(Fix, Reporting.LocationOf(problem.Place), properties, title)
                );
            }
        }
    }

    private static CompiledPrompt Compile(
        ParsedPrompt parsed,
        AdditionalFileAnalysisContext context,
        Manifest manifest,
        PromptFiles files
    )
    {
        var unit = new PromptUnit(parsed, files);
        var types = ProjectTypes.Find(
            TypeResolver.NamesIn(unit),
            manifest.Settings,
            files,
            context.Compilation,
            context.CancellationToken
        );
        return PromptCompiler.Compile(unit, types.Options, context.CancellationToken);
    }
}
