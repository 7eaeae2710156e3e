using PromptGen.Compiler.Data;
using PromptGen.Compiler.Reading;
using PromptGen.Requests;
using PromptGen.Shared;

namespace PromptGen.Tool.Importing;

/// <summary>Moves the keys of another tool's front matter to their native places.</summary>
internal sealed class SettingsImporter(ImportedPrompt prompt)
{
    /// <param name="entries">The keys.</param>
    /// <param name="provider">Who serves the model, if the file says.</param>
    /// <param name="sendsUnknownKeys">Whether a key that is no known setting is a field of the request, and not metadata.</param>
    public void Import(IEnumerable<DataEntry> entries, string? provider, bool sendsUnknownKeys)
    {
        var (config, metadata) = (new DataMap(), new DataMap());
        foreach (var entry in entries.Where(entry => !entry.Value.IsNull))
        {
            if (entry is { Key: "model", Value.Text: { } model })
                prompt.Keys.Add("model", ModelOf(model, provider));
            else if (entry is { Key: FrontMatterKeys.Tools, Value: DataList tools })
                prompt.Keys.Add(FrontMatterKeys.Tools, Functions(tools));
            else if (entry.Key is "stream" or "stream_options")
                prompt.Note(entry.KeySpan, $"'{entry.Key}' is left out. To stream, call RunStreamingAsync.");
            else if (ModelSettings.IsSetting(entry.Key))
                config.Add(Noted(entry));
            else if (WithoutSecrets(entry) is { } kept)
                (sendsUnknownKeys ? config : metadata).Add(kept);
        }

        prompt.Keys.Add(FrontMatterKeys.Config, config.UnlessEmpty());
        prompt.Keys.Add("metadata", metadata.UnlessEmpty());
    }

    public static bool IsKnownProvider(string? name) => ModelName.Split($"{name}/model") is (not null, _);

    // One prefix is taken off a native name, so a name that starts like one, as OpenRouter's do, needs another.
    private static string ModelOf(string model, string? provider) =>
        IsKnownProvider(provider) ? $"{provider}/{model}"
        : ModelName.Split(model) is (not null, _) ? $"openai/{model}"
        : model;

    private DataEntry Noted(DataEntry setting)
    {
        if (setting.Value["json_schema"] is not null)
            prompt.Note(
                setting.KeySpan,
                "The reply's schema becomes a C# type, and is sent as PromptGen writes that type. 'promptgen show' prints it."
            );
        return setting;
    }

    private DataList? Functions(DataList tools)
    {
        static bool IsFunction(DataNode tool) => tool is DataMap && tool["type"]?.Text is null or "function";

        foreach (var other in tools.Items.Where(tool => !IsFunction(tool)))
            prompt.Note(other.Span, "This tool is no function, so it is left out. Add it to ChatOptions.Tools.");

        var functions = new DataList(tools.Items.Where(IsFunction).Select(tool => tool["function"] ?? tool));
        return functions.Items.Count > 0 ? functions : null;
    }

    private DataEntry? WithoutSecrets(DataEntry entry)
    {
        var texts = entry.Value.Items.Prepend(entry.Value).Select(value => value.Text).OfType<string>();
        if (!Secrets.IsName(entry.Key) && !texts.Any(Secrets.MayBeIn))
            return entry with { Value = WithoutSecrets(entry.Value) };

        prompt.Note(
            entry.KeySpan,
            $"'{entry.Key}' belongs to the connection, so it is left out. Set it on your client."
        );
        return null;
    }

    private DataNode WithoutSecrets(DataNode value) =>
        value switch
        {
            DataMap map => new DataMap(map.Select(WithoutSecrets).OfType<DataEntry>()),
            DataList => new DataList(value.Items.Select(WithoutSecrets)),
            _ => value,
        };
}
