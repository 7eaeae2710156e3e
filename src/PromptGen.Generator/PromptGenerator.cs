using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Routing;
using PromptGen.Generator.Emit;
using PromptGen.Generator.Pipeline;

namespace PromptGen.Generator;

/// <summary>Turns prompt files into C#. Each step passes on values that compare equal when nothing that matters has changed.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class PromptGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var manifest = context
            .AdditionalTextsProvider.Where(Manifest.IsManifest)
            .Collect()
            .Select((texts, cancellation) => Manifest.Read(texts.FirstOrDefault(), cancellation));
        var settings = manifest.Select((one, _) => one.Settings);
        var sources = context
            .AdditionalTextsProvider.Combine(manifest)
            .Select((pair, _) => pair.Right.Find(pair.Left))
            .Where(file => file is not null)
            .Select((file, cancellation) => file!.Read(cancellation))
            .WithComparer(SameText.Instance);

        var settingsFiles = sources
            .Where(file => new PromptPath(file.Path).Role == FileRole.Settings)
            .Collect()
            .Select((files, _) => new FileSet(files));
        var parsed = sources
            .Where(file => new PromptPath(file.Path).Role != FileRole.Settings)
            .Combine(settingsFiles)
            .Select((pair, _) => (File: pair.Left, Config: pair.Right.ConfigOf(pair.Left)))
            .Select((pair, _) => ParsedPrompt.Parse(pair.File, pair.Config))
            .WithTrackingName(Steps.Parse);

        var files = parsed.Collect().Combine(settingsFiles).Select((pair, _) => pair.Right.With(pair.Left));
        var units = parsed
            .Combine(files)
            .Select((pair, _) => pair.Right.UnitOf(pair.Left))
            .Where(unit => unit is not null)
            .Select((unit, _) => unit!);
        var typeNames = units
            .SelectMany((unit, _) => TypeResolver.NamesIn(unit))
            .Collect()
            .Select((names, _) => new Sequence<string>(names.Distinct()));
        var types = typeNames
            .Combine(settings)
            .Combine(files)
            .Select((all, _) => (Names: all.Left.Left, Settings: all.Left.Right, Files: all.Right))
            .Combine(context.CompilationProvider)
            .Select(
                (all, cancellation) =>
                    ProjectTypes.Find(all.Left.Names, all.Left.Settings, all.Left.Files, all.Right, cancellation)
            );
        var prompts = units
            .Combine(types)
            .Select((pair, _) => (Unit: pair.Left, Types: pair.Right.For(pair.Left)))
            .Select((pair, _) => PromptCompiler.Compile(pair.Unit, pair.Types.Options))
            .WithTrackingName(Steps.Bind);

        var packsText = prompts
            .Select((prompt, _) => Literals.Weight(prompt))
            .Collect()
            .Select((weights, _) => Literals.NeedPacking(weights));
        var style = settings
            .Combine(context.CompilationProvider.Select((compilation, _) => Features.Of(compilation)))
            .Combine(packsText)
            .Select((all, _) => new CodeStyle(all.Left.Left, all.Left.Right, all.Right))
            .Combine(context.SyntaxProvider.CreateSyntaxProvider(UserParts.MayMatter, UserParts.Read).Collect())
            .Select(
                (pair, _) =>
                    pair.Left with
                    {
                        UserParts = new Sequence<UserPart>(pair.Right.Where(pair.Left.MayGenerate)),
                    }
            );
        var callable = prompts.Where(prompt => prompt.Path.Role == FileRole.Prompt);
        var library = callable
            .Select((prompt, _) => new Signature(prompt))
            .Collect()
            .Combine(settings)
            .Select((pair, _) => new Library(pair.Left, pair.Right.ClassName))
            .WithTrackingName(Steps.Library);

        var code = callable
            .Combine(style)
            .Select((pair, _) => PromptFileEmitter.Emit(pair.Left, pair.Right))
            .WithTrackingName(Steps.Emit);
        var fileNames = library.Select((all, _) => new FileNames(all));
        context.RegisterSourceOutput(
            code.Combine(fileNames).Select((pair, _) => pair.Right.Place(pair.Left)),
            (output, file) => file?.AddTo(output)
        );
        context.RegisterSourceOutput(
            library.Combine(style).Select((pair, _) => LibraryEmitter.Emit(pair.Left, pair.Right)),
            (output, file) => file?.AddTo(output)
        );

        var lockFile = context
            .AdditionalTextsProvider.Combine(manifest)
            .Where(pair => pair.Right.IsLock(pair.Left))
            .Select((pair, cancellation) => RegisteredFile.Lock(pair.Left).Read(cancellation));
        var problems = prompts
            .Collect()
            .Combine(library)
            .Combine(files.Select((set, _) => set.Problems).Combine(manifest))
            .Combine(lockFile.Collect())
            .Select(
                (all, _) =>
                    Reporting.Gather(
                        all.Left.Left.Left,
                        all.Left.Left.Right,
                        [.. all.Left.Right.Left, .. all.Left.Right.Right.Problems],
                        all.Right.FirstOrDefault()
                    )
            );
        context.RegisterSourceOutput(problems, Reporting.Report);
    }
}
