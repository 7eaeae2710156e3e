using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Declarations;

/// <summary>The keys of a prompt that are not inputs, with its folders' defaults merged in.</summary>
internal sealed record BoundSettings
{
    public required DataMap Settings { get; init; }

    public required DataMap Environments { get; init; }

    public required DataMap Metadata { get; init; }

    /// <summary><c>config.culture</c> as it is written, which may be no culture at all.</summary>
    public required DataNode? Culture { get; init; }

    /// <summary>The JSON Schema in the response format, if that has one.</summary>
    public required DataNode? ResponseSchema { get; init; }
}

/// <summary>Sorts a file's keys into settings and metadata. It needs the settled inputs, since a key that the body prints is neither.</summary>
internal sealed class SettingsBinder(PromptUnit unit, InputTable inputs, List<Problem> problems)
{
    private PromptDocument Document => unit.Root.Document;

    public BoundSettings Bind()
    {
        var reader = new SettingsReader(problems, takesQuotedNumbers: Document.Format.Rules.ConvertsValues);
        if (Document.Path.Role == FileRole.Prompt)
            AddFolderDefaults(reader);
        reader.Add(Document.Settings.Where(entry => !IsInput(entry)));

        var metadata = new DataMap(Document.Metadata.Where(IsMetadata));
        if (Document.Dialect.HasPlaceholders)
            WarnOfMisspeltSettings(metadata);

        return new BoundSettings
        {
            Settings = reader.Settings,
            Environments = reader.Environments,
            Metadata = metadata,
            Culture = reader.Culture,
            ResponseSchema = reader.ResponseSchema,
        };
    }

    private void AddFolderDefaults(SettingsReader reader)
    {
        foreach (var file in unit.Defaults)
            problems.Try(() =>
            {
                var defaults = DocumentReader.ReadSettingsFile(file);
                problems.AddRange(OddCharacterChecker.InData(defaults));
                reader.AddDefaultsFile(defaults);
            });
    }

    private bool IsInput(DataEntry entry) =>
        entry.Value is DataScalar
        && Document.Format.Rules.PlainKeysAreInputs
        && inputs.Find(entry.Key) is { Declaration: null or { IsPlain: true } };

    private bool IsMetadata(DataEntry entry) =>
        !IsInput(entry)
        && !ModelSettings.IsSetting(entry.Key)
        && !ModelSettings.IsConnection(entry.Key)
        && !FrontMatterKeys.IsDirective(entry.Key);

    private void WarnOfMisspeltSettings(DataMap metadata)
    {
        foreach (var entry in metadata)
        {
            if (FrontMatterKeys.Meant(entry.Key) is { } meant && Document.FrontMatter.Entry(meant) is null)
                problems.Add(Problems.MisspeltSetting(entry.KeySpan, entry.Key, meant, "kept as metadata"));
        }
    }
}
