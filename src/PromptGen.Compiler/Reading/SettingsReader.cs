using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Reading;

/// <summary>Checks model settings and gives each its one spelling. Later layers win over earlier ones, key by key.</summary>
/// <param name="problems">Takes what is wrong.</param>
/// <param name="takesQuotedNumbers">Whether <c>"128"</c> is a number, as other tools allow.</param>
internal sealed class SettingsReader(List<Problem> problems, bool takesQuotedNumbers)
{
    private static readonly (string Name, string Kind, string[] Spellings)[] Known =
    [
        ("model", "text", ["model"]),
        ("temperature", "a number", ["temperature"]),
        ("topP", "a number", ["top_p"]),
        ("topK", "a whole number", ["top_k"]),
        ("maxOutputTokens", "a whole number", ["max_tokens", "maxOutputTokens", "max_completion_tokens"]),
        ("frequencyPenalty", "a number", ["frequency_penalty"]),
        ("presencePenalty", "a number", ["presence_penalty"]),
        ("seed", "a whole number", ["seed"]),
        ("stopSequences", "a list of texts", ["stop", "stop_sequences"]),
        ("toolChoice", "text", ["tool_choice"]),
        ("parallelToolCalls", "true or false", ["parallel_tool_calls", "allowMultipleToolCalls"]),
        ("responseFormat", "text, json or a JSON Schema format", ["response_format"]),
        (ReasoningKeys.Effort, "anything", ["reasoning_effort"]),
    ];

    private static readonly string[] Structural =
    [
        "description",
        "version",
        "config",
        "environments",
        "output",
        "input",
        "tools",
        "syntax",
        "ignore",
        "deprecated",
    ];

    private static readonly HashSet<string> Connection =
    [
        "apikey",
        "apibase",
        "baseurl",
        "endpoint",
        "azureendpoint",
        "apiversion",
        "organization",
        "connection",
        "configuration",
    ];

    private static readonly Dictionary<string, (string Name, string Kind)> BySpelling = Known
        .SelectMany(setting =>
            setting.Spellings.Select(spelling => (Key: Spelling.Loose(spelling), Setting: (setting.Name, setting.Kind)))
        )
        .ToDictionary(pair => pair.Key, pair => pair.Setting);

    public DataMap Settings { get; } = [];

    public DataMap Environments { get; } = [];

    /// <summary>A JSON Schema given as <c>response_format</c>, in OpenAI's form.</summary>
    public DataNode? ResponseSchema { get; private set; }

    public static bool IsSetting(string key) => BySpelling.ContainsKey(Spelling.Loose(key));

    public static bool IsConnection(string key) => Connection.Contains(Spelling.Loose(key));

    /// <summary>Whether a setting that has been read reaches a client only in <c>AdditionalProperties</c>.</summary>
    public static bool IsPassedOn(DataEntry setting) =>
        ReasoningKeys.IsInexpressible(setting) || !(IsSetting(setting.Key) || setting.Key == ReasoningKeys.Output);

    /// <summary>The setting or structural key that a top-level key is a slip for, or null.</summary>
    public static string? MeantAtTop(string key) =>
        NativeReader.WellKnownKeys.Contains(key) ? null : Meant(key, Structural);

    public void AddDefaultsFile(DataMap file)
    {
        foreach (
            var stray in file.Where(entry => entry.Key is not ("config" or "environments") && !IsSetting(entry.Key))
        )
            problems.Add(
                Problems.UnknownKey(stray.KeySpan, stray.Key, "a defaults file", ["model", "config", "environments"])
            );
        Add(file);
    }

    public void Add(IEnumerable<DataEntry> layer)
    {
        foreach (var entry in layer.Where(entry => !entry.Value.IsNull))
        {
            if (entry.Key == "environments")
            {
                foreach (var environment in Mapping(entry))
                {
                    var name = environment.Key.ToLowerInvariant();
                    var settings = new DataMap(Environments[name]?.Entries ?? []);
                    AddBlock(settings, environment);
                    Environments.Add(name, settings);
                }
            }
            else if (entry.Key == "config")
            {
                AddBlock(Settings, entry);
            }
            else if (IsSetting(entry.Key))
            {
                AddOne(Settings, entry);
            }
        }
    }

    // Plurals and stems such as "models" and "mode" are words of their own, not slips.
    private static string? Meant(string key, IEnumerable<string> more) =>
        key.Length >= 5
        && !IsSetting(key)
        && Spelling.Closest(key, Known.SelectMany(setting => setting.Spellings).Concat(more)) is { } meant
        && key != meant + "s"
            ? meant
            : null;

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
        foreach (var entry in Mapping(block).Where(entry => !entry.Value.IsNull && !IsConnection(entry.Key)))
        {
            if (entry.Key == "config")
            {
                AddBlock(target, entry);
            }
            else if (IsSetting(entry.Key))
            {
                AddOne(target, entry);
            }
            else if (Spelling.Loose(entry.Key) == ReasoningKeys.Block)
            {
                foreach (var member in ReasoningKeys.Split(entry))
                    target.Add(member);
            }
            else
            {
                target.Add(entry);
                if (Meant(entry.Key, []) is { } meant)
                    problems.Add(
                        Problems.MisspeltSetting(entry.KeySpan, entry.Key, meant, "passed on in AdditionalProperties")
                    );
            }
        }
    }

    private void AddOne(DataMap target, DataEntry entry)
    {
        var (name, kind) = BySpelling[Spelling.Loose(entry.Key)];
        var isQuotedNumber =
            takesQuotedNumbers
            && kind.EndsWith("number", StringComparison.Ordinal)
            && entry.Value is DataScalar { Kind: ScalarKind.String };
        var value = isQuotedNumber ? DataScalar.NumberOrText(entry.Value.Text!, entry.Value.Span) : entry.Value;
        var number = (value as DataScalar)?.Number;
        var setting = kind switch
        {
            "text" => (value.Text ?? (value["function"] ?? value)["name"]?.Text) is { } text ? (DataNode)text : null,
            "a number" => Math.Abs(number ?? double.NaN) < float.MaxValue ? value : null,
            "a whole number" when name == "seed" => long.TryParse(value.Text, out _) && number is not null
                ? value
                : null,
            "a whole number" => number % 1 == 0 && number is >= 0 and <= int.MaxValue
                ? (DataNode)(int)number.Value
                : null,
            "a list of texts" => (value is DataList ? value.Items : [value]) is var stops
            && stops.All(stop => stop.Text is not null)
                ? DataList.Of(stops.Select(stop => stop.Text!))
                : null,
            "true or false" => value is DataScalar { Kind: ScalarKind.Bool } ? value : null,
            "anything" => value,
            _ => ResponseFormat(value),
        };
        if (setting is null)
            problems.Add(
                Problems.WrongType(value.Span, $"The setting '{entry.Key}' must be {kind}, and is {value.Describe()}.")
            );
        else
            target.Add(new DataEntry(name, value.Span, setting));
    }

    private DataNode? ResponseFormat(DataNode value)
    {
        ResponseSchema = value["json_schema"]?["schema"] ?? ResponseSchema;
        var strict = value["json_schema"]?["strict"] ?? value["strict"];
        return (value.Text ?? value["type"]?.Text) switch
        {
            "json_schema" when strict is DataScalar { Kind: ScalarKind.Bool } => new DataMap
            {
                { "type", "json_schema" },
                { "strict", strict },
            },
            "json" or "json_object" or "json_schema" => (DataNode)"json",
            "text" => (DataNode)"text",
            _ => null,
        };
    }
}
