using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Reading;

/// <summary>Checks model settings and gives each its one spelling. Later layers win over earlier ones, key by key.</summary>
/// <param name="problems">Takes what is wrong.</param>
/// <param name="takesQuotedNumbers">Whether <c>"128"</c> is a number, as other tools allow.</param>
internal sealed class SettingsReader(List<Problem> problems, bool takesQuotedNumbers)
{
    public const string CacheKey = "prompt_cache";

    public DataMap Settings { get; } = [];

    public DataMap Environments { get; } = [];

    /// <summary>The culture of the template's formats, as the file gives it.</summary>
    public DataNode? Culture { get; private set; }

    /// <summary>A JSON Schema given as <c>response_format</c>, in OpenAI's form.</summary>
    public DataNode? ResponseSchema { get; private set; }

    /// <summary>Whether a setting that has been read reaches a client only in <c>AdditionalProperties</c>.</summary>
    public static bool IsPassedOn(DataEntry setting) =>
        ReasoningKeys.IsInexpressible(setting)
        || !(ModelSettings.IsSetting(setting.Key) || setting.Key is ReasoningKeys.Output or Descriptor.CacheSetting);

    public static bool AsksForCache(DataMap settings) =>
        settings[Descriptor.CacheSetting] is { IsTrue: true } or DataScalar { Kind: ScalarKind.String };

    public void AddDefaultsFile(DataMap file)
    {
        foreach (
            var stray in file.Where(entry =>
                entry.Key is not (FrontMatterKeys.Config or FrontMatterKeys.Environments)
                && !ModelSettings.IsSetting(entry.Key)
            )
        )
            problems.Add(
                Problems.UnknownKey(
                    stray.KeySpan,
                    stray.Key,
                    "a defaults file",
                    ["model", FrontMatterKeys.Config, FrontMatterKeys.Environments]
                )
            );
        Add(file);
    }

    public void Add(IEnumerable<DataEntry> layer)
    {
        foreach (var entry in layer.Where(entry => !entry.Value.IsNull))
        {
            if (entry.Key == FrontMatterKeys.Environments)
            {
                foreach (var environment in Mapping(entry))
                {
                    var name = environment.Key.ToLowerInvariant();
                    var settings = new DataMap(Environments[name]?.Entries ?? []);
                    AddBlock(settings, environment);
                    Environments.Add(name, settings);
                }
            }
            else if (entry.Key == FrontMatterKeys.Config)
            {
                AddBlock(Settings, entry);
            }
            else if (ModelSettings.IsSetting(entry.Key))
            {
                AddOne(Settings, entry);
            }
        }
    }

    private IReadOnlyList<DataEntry> Mapping(DataEntry entry)
    {
        if (entry.Value is not DataMap && !entry.Value.IsNull)
            problems.Add(
                Problems.WrongType(
                    entry.Value.Span,
                    $"'{entry.Key}' must hold keys with values, and holds {entry.Value.Describe()}."
                )
            );
        return entry.Value.Entries;
    }

    private void AddBlock(DataMap target, DataEntry block)
    {
        foreach (
            var entry in Mapping(block).Where(entry => !entry.Value.IsNull && !ModelSettings.IsConnection(entry.Key))
        )
        {
            if (entry.Key == FrontMatterKeys.Config)
            {
                AddBlock(target, entry);
            }
            else if (ModelSettings.IsSetting(entry.Key))
            {
                AddOne(target, entry);
            }
            else if (entry.Key == Cultures.Key)
            {
                AddCulture(target, entry);
            }
            else if (Spelling.Loose(entry.Key) == Spelling.Loose(CacheKey))
            {
                AddCache(target, entry);
            }
            else if (Spelling.Loose(entry.Key) == ReasoningKeys.Block)
            {
                foreach (var member in ReasoningKeys.Split(entry))
                    target.Add(member);
            }
            else
            {
                target.Add(entry);
                if (ModelSettings.Meant(entry.Key, [CacheKey]) is { } meant)
                    problems.Add(
                        Problems.MisspeltSetting(entry.KeySpan, entry.Key, meant, "passed on in AdditionalProperties")
                    );
            }
        }
    }

    private void AddCache(DataMap target, DataEntry entry)
    {
        if (entry.Value is DataScalar { Kind: ScalarKind.Bool } or { Text: "5m" or "1h" })
            target.Add(entry with { Key = Descriptor.CacheSetting });
        else
            problems.Add(
                new Problem(
                    Rule.NoEffect,
                    entry.Value.Span,
                    $"'{entry.Key}' has no effect, because it is {entry.Value.Describe()}. Write true, false, 5m or 1h."
                )
            );
    }

    private void AddCulture(DataMap target, DataEntry entry)
    {
        var isOwn = target == Settings;
        if (isOwn)
            Culture = entry.Value;
        if (!Cultures.IsTag(entry.Value))
            target.Add(entry);
        else if (!isOwn)
            problems.Add(FormatProblems.CultureInEnvironment(entry.KeySpan));
    }

    private void AddOne(DataMap target, DataEntry entry)
    {
        var setting = ModelSettings.Find(entry.Key)!;
        var isQuotedNumber =
            takesQuotedNumbers && setting.Kind.IsNumeric && entry.Value is DataScalar { Kind: ScalarKind.String };
        var given = isQuotedNumber ? DataScalar.NumberOrText(entry.Value.Text!, entry.Value.Span) : entry.Value;
        if (setting.Kind == SettingKind.ResponseFormat)
            ResponseSchema = given["json_schema"]?["schema"] ?? ResponseSchema;

        if (setting.Kind.Read(given) is { } value)
            target.Add(new DataEntry(setting.Name, given.Span, value));
        else
            problems.Add(
                Problems.WrongType(
                    given.Span,
                    $"The setting '{entry.Key}' must be {setting.Kind.Wanted}, and is {given.Describe()}."
                )
            );
    }
}
