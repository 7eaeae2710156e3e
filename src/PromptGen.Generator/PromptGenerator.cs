using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Formats;
using PromptGen.Generator.Pipeline;

namespace PromptGen.Generator;

/// <summary>Turns prompt files into C#. Each step passes on values that compare equal when nothing that matters has changed.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class PromptGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var manifest = InputSteps.ReadManifest(context.AdditionalTextsProvider);
        var settings = manifest.Select((one, _) => one.Settings);
        var sources = InputSteps.ReadSources(context.AdditionalTextsProvider, manifest);
        var lockFile = InputSteps.ReadLockFile(context.AdditionalTextsProvider, manifest);
        var settingsFiles = InputSteps.GatherSettingsFiles(sources);

        var parsed = InputSteps
            .PairWithConfig(sources, settingsFiles)
            .Select((source, cancellation) => ParsedPrompt.Parse(source.File, source.Config, cancellation))
            .WithTrackingName(Steps.Parse);

        var files = BindingSteps.GatherFiles(parsed, settingsFiles);
        var units = BindingSteps.FormUnits(parsed, files);
        var types = BindingSteps.FindTypes(units, settings, files, context.CompilationProvider);
        var prompts = BindingSteps
            .PairWithTypes(units, types)
            .Select((typed, cancellation) => PromptCompiler.Compile(typed.Unit, typed.Types.Options, cancellation))
            .WithTrackingName(Steps.Bind);

        var callable = prompts.Where(prompt => prompt.Path.Role == FileRole.Prompt);
        var style = OutputSteps.ChooseStyle(context, settings, prompts);
        var library = OutputSteps.GatherLibrary(callable, settings, context.CompilationProvider);
        var problems = OutputSteps.GatherProblems(prompts, library, files, manifest, lockFile);
        var tests = TestSteps.Read(context.AdditionalTextsProvider, manifest);

        context.RegisterSourceOutput(OutputSteps.EmitPrompts(callable, library, style), (output, file) =>
            file?.AddTo(output)
        );
        context.RegisterSourceOutput(OutputSteps.EmitLibrary(library, style), (output, file) => file?.AddTo(output));
        context.RegisterSourceOutput(problems, Reporting.Report);
        context.RegisterSourceOutput(TestSteps.Check(tests, callable, library), Reporting.Report);
    }
}
