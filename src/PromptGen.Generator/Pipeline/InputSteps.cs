using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Generator.Pipeline;

/// <summary>A prompt file, with the <c>config.json</c> beside it if its format has one.</summary>
internal sealed record ConfiguredFile(SourceFile File, SourceFile? Config);

/// <summary>The steps from the project's additional files to texts that are ready to parse.</summary>
internal static class InputSteps
{
    public static IncrementalValueProvider<Manifest> ReadManifest(IncrementalValuesProvider<AdditionalText> texts) =>
        texts
            .Where(Manifest.IsManifest)
            .Collect()
            .Select((found, cancellation) => Manifest.Read(found.FirstOrDefault(), cancellation));

    public static IncrementalValuesProvider<SourceFile> ReadSources(
        IncrementalValuesProvider<AdditionalText> texts,
        IncrementalValueProvider<Manifest> manifest
    ) =>
        texts
            .Combine(manifest, (text, registry) => registry.Find(text))
            .WhereNotNull()
            .Select((file, cancellation) => file.Read(cancellation))
            .WithComparer(SameText.Instance);

    public static IncrementalValueProvider<SourceFile?> ReadLockFile(
        IncrementalValuesProvider<AdditionalText> texts,
        IncrementalValueProvider<Manifest> manifest
    ) =>
        texts
            .Combine(manifest, (text, registry) => registry.IsLock(text) ? RegisteredFile.Lock(text) : null)
            .WhereNotNull()
            .Select((file, cancellation) => file.Read(cancellation))
            .Collect()
            .Select(SourceFile? (found, _) => found.FirstOrDefault());

    public static IncrementalValueProvider<FileSet> GatherSettingsFiles(
        IncrementalValuesProvider<SourceFile> sources
    ) => sources.Where(IsSettings).Collect().Select((files, _) => new FileSet(files));

    public static IncrementalValuesProvider<ConfiguredFile> PairWithConfig(
        IncrementalValuesProvider<SourceFile> sources,
        IncrementalValueProvider<FileSet> settingsFiles
    ) =>
        sources
            .Where(file => !IsSettings(file) && new PromptPath(file.Path).Format?.WhyNoPrompt(file) is null)
            .Combine(settingsFiles, (file, settings) => new ConfiguredFile(file, settings.ConfigOf(file)));

    private static bool IsSettings(SourceFile file) => new PromptPath(file.Path).Role == FileRole.Settings;
}
