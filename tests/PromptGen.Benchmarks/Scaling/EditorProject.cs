using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.Extensions.AI;

namespace PromptGen.Benchmarks.Scaling;

/// <summary>A project as an editor holds it, with the Release build of this checkout's generator.</summary>
internal static class EditorProject
{
    private static readonly AdhocWorkspace Workspace = new();

    private static readonly AnalyzerFileReference Generator = new(
        Path.GetFullPath(
            "../../../../../src/PromptGen.Generator/bin/Release/netstandard2.0/PromptGen.Generator.dll",
            AppContext.BaseDirectory
        ),
        new Loader()
    );

    private static readonly MetadataReference[] References =
    [
        .. Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
            .Where(path => !path.EndsWith(".Native.dll", StringComparison.Ordinal))
            .Concat([typeof(Prompt).Assembly.Location, typeof(ChatMessage).Assembly.Location])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static ImmutableArray<ISourceGenerator> Generators => Generator.GetGenerators(LanguageNames.CSharp);

    public static Project Of(string code, params (string Path, string Text)[] prompts)
    {
        var manifest =
            "project\t/app\nrootNamespace\tApp\n"
            + string.Concat(prompts.Select(prompt => $"file\t/app/prompts/{prompt.Path}\tprompts\n"));
        var withoutPrompts = Workspace
            .CurrentSolution.AddProject("App", "App", LanguageNames.CSharp)
            .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary))
            .WithMetadataReferences(References)
            .AddAnalyzerReference(Generator)
            .AddDocument("Program.cs", code, filePath: "/app/Program.cs")
            .Project.AddAdditionalDocument("PromptGen.manifest", manifest, filePath: "/app/obj/PromptGen.manifest")
            .Project;
        return prompts.Aggregate(withoutPrompts, (project, prompt) =>
            project.AddAdditionalDocument(prompt.Path, prompt.Text, filePath: "/app/prompts/" + prompt.Path).Project
        );
    }

    private sealed class Loader : IAnalyzerAssemblyLoader
    {
        public void AddDependencyLocation(string fullPath) { }

        public Assembly LoadFromPath(string fullPath) => Assembly.LoadFrom(fullPath);
    }
}
