using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>Reads the keys of a YAML prompt, or of the <c>config.json</c> beside an <c>skprompt.txt</c> in its current form and its older one.</summary>
internal static class SemanticKernelReader
{
    private const string UnsafeKey = "allow_dangerously_set_content";

    private static readonly string[] FileKeys =
    [
        "description",
        "template_format",
        "input_variables",
        "output_variable",
        "execution_settings",
    ];
    private static readonly string[] VariableKeys = ["description", "default", "is_required", "json_schema"];

    private static readonly Regex BareValue = new(@"\{\{[-{~\s]{0,20}\$?(?<name>\w{1,200})[-~\s]{0,20}\}\}");

    private static readonly Dictionary<string, Dialect> TemplateFormats = new()
    {
        ["semantic-kernel"] = SemanticKernelDialect.Instance,
        ["handlebars"] = KernelHandlebarsDialect.Instance,
        ["liquid"] = KernelLiquidDialect.Instance,
        ["jinja2"] = KernelJinjaDialect.Instance,
    };

    /// <exception cref="ProblemException">The file names a format that is not known.</exception>
    public static void ReadTemplateFormat(PromptDocument document)
    {
        document.Dialect = SemanticKernelDialect.Instance;
        if (document.FrontMatter["template_format"] is not { } format)
            return;

        document.Dialect = TemplateFormats.TryGetValue(format.Text ?? "", out var dialect)
            ? dialect
            : PlainDialect.Instance;
        if (dialect is null)
            throw new ProblemException(
                Problems.Unsupported(
                    format.Span,
                    $"The template format '{format.Text}'",
                    $"Use one of {Problems.List(TemplateFormats.Keys)}."
                )
            );
    }

    /// <param name="document">The file.</param>
    /// <param name="readsSchemas">Whether an input's <c>json_schema</c> gives its type.</param>
    public static void Read(PromptDocument document, bool readsSchemas)
    {
        KeysReader.ReadCommonKeys(document);
        foreach (var variable in VariablesOf(document))
            KeysReader.Declare(document, ReadInput(variable, document.Dialect, readsSchemas));

        var settings = SettingsOf(document);
        document.Settings = new DataMap
        {
            { "model", settings?["model_id"] },
            {
                "config",
                new DataMap(settings?.Entries.Where(setting => setting.Key is not ("model_id" or "service_id")) ?? [])
            },
        };
    }

    /// <summary>Takes an object or a list in <c>output_variable</c> as the reply's type, unless the settings say what to ask for.</summary>
    public static void ReadOutput(PromptDocument document)
    {
        var schema = document.FrontMatter["output_variable"]?["json_schema"];
        if (schema is null || SettingsOf(document)?["response_format"] is not null)
            return;

        var type = TypeOf(schema);
        if (type is RecordType or ListType or MapType)
            (document.Output, document.OutputSpan) = (type, schema.Span);
    }

    /// <summary>Warnings for the keys that are a typo away from one that is read.</summary>
    public static IEnumerable<Problem> MisspeltKeys(PromptDocument document) =>
        VariablesOf(document)
            .SelectMany(variable => Typos(variable, VariableKeys))
            .Concat(Typos(document.FrontMatter, FileKeys));

    /// <summary>Warnings for the keys that have an effect in Semantic Kernel and none here.</summary>
    public static IEnumerable<Problem> UnheededKeys(PromptDocument document)
    {
        if (SettingsOf(document)?.Entry("function_choice_behavior") is { } choice)
            yield return new Problem(
                Rule.DoubtfulRequest,
                choice.KeySpan,
                "'function_choice_behavior' offers the model a kernel's functions, and there is no kernel here. Add the tools to the call's ChatOptions."
            );

        // Objects need this key too, and only a value that is printed whole can hold messages.
        var printed = document.Body.Matches(BareValue).Select(match => match.Groups["name"].Value).ToList();
        foreach (var variable in VariablesOf(document).Where(variable => variable[UnsafeKey]?.IsTrue == true))
        {
            if (variable["name"]?.Text is { } name && printed.Contains(name, StringComparer.OrdinalIgnoreCase))
                yield return new Problem(
                    Rule.TwoReadings,
                    variable.Entry(UnsafeKey)!.KeySpan,
                    $"Semantic Kernel would find messages in the text of '{name}', and here a value never starts one. If it holds a history, loop over it and write a <message> for each item."
                );
        }
    }

    private static IEnumerable<Problem> Typos(DataNode map, string[] known) =>
        from entry in map.Entries
        where !known.Contains(entry.Key)
        let meant = Spelling.Closest(entry.Key, known.Where(key => map.Entry(key) is null))
        where meant is not null
        select Problems.MisspeltSetting(entry.KeySpan, entry.Key, meant, "not read");

    private static IReadOnlyList<DataNode> VariablesOf(PromptDocument document) =>
        (document.FrontMatter["input_variables"] ?? document.FrontMatter["input"]?["parameters"])?.Items ?? [];

    private static DataNode? SettingsOf(PromptDocument document)
    {
        var services = document.FrontMatter["execution_settings"];
        return services?["default"]
            ?? services?.Entries.Select(service => service.Value).FirstOrDefault()
            ?? document.FrontMatter["completion"];
    }

    private static InputDeclaration ReadInput(DataNode variable, Dialect dialect, bool readsSchemas)
    {
        if (variable["name"] is not { Text: { Length: > 0 } name } at)
            throw new ProblemException(Problems.FrontMatter(variable.Span, "Each input variable needs a 'name'."));

        var stated = readsSchemas && variable["json_schema"] is { } schema ? TypeOf(schema) : null;
        var isText = stated is null && dialect is SemanticKernelDialect;
        var given = variable["default"] ?? variable["defaultValue"];
        var keepsSpelling = isText || (stated is null && IsSpelledUnusually(given));
        return new InputDeclaration(name, at.Span.Find(name), isText ? PromptType.String : stated)
        {
            Description = variable["description"]?.Text,
            IsOptional = given is not null || variable["is_required"] is { IsTrue: false },
            Default = given is not null && keepsSpelling ? (DataNode)(given.Text ?? given.ToString()) : given,
        };
    }

    // As numbers, 1.0 and 007 would not print as they are written.
    private static bool IsSpelledUnusually(DataNode? value) =>
        value is DataScalar { Number: { } number } && number.ToString("R", CultureInfo.InvariantCulture) != value.Text;

    // .NET has the schema as a text that holds JSON, and Python as a mapping.
    private static PromptType? TypeOf(DataNode schema) =>
        schema is not DataScalar written ? JsonSchemaReader.Read(schema)
        : string.IsNullOrWhiteSpace(written.Text) ? null
        : JsonSchemaReader.Read(JsonReader.Read(ScalarExcerpt.Of(written).Whole, Rule.FrontMatter));
}
