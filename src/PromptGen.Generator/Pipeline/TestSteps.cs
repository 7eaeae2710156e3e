using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Testing;

namespace PromptGen.Generator.Pipeline;

/// <summary>The steps from test files to warnings. No generated code depends on them.</summary>
internal static class TestSteps
{
    public static IncrementalValuesProvider<TestFile> Read(
        IncrementalValuesProvider<AdditionalText> texts,
        IncrementalValueProvider<Manifest> manifest
    ) =>
        texts
            .Combine(manifest, (text, registry) => registry.FindTest(text))
            .WhereNotNull()
            .Select((file, cancellation) => file.Read(cancellation))
            .WithComparer(SameText.Instance)
            .Select((file, _) => TestFileReader.Read(file));

    public static IncrementalValueProvider<Sequence<Problem>> Check(
        IncrementalValuesProvider<TestFile> tests,
        IncrementalValuesProvider<CompiledPrompt> callable,
        IncrementalValueProvider<Library> library
    ) =>
        callable
            .Collect()
            .Combine(library, (prompts, routed) => (Prompts: prompts, Library: routed))
            .Combine(tests.Collect(), (all, files) =>
                new Sequence<Problem>(TestFileChecker.Check(files, all.Prompts, all.Library))
            );
}
