using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>Reads both versions of Prompty's front matter. Connection settings and <c>${...}</c> references are never carried over.</summary>
internal static class PromptyReader
{
    private static readonly string[] Descriptive = ["name", "displayName", "authors", "tags", "metadata"];
    private static readonly string[] PropertyKeys =
    [
        "kind",
        "type",
        "default",
        "description",
        "example",
        "sample",
        "required",
    ];

    public static void Read(PromptDocument document)
    {
        var header = document.FrontMatter;
        KeysReader.ReadCommonKeys(document);
        document.Version ??= header["metadata"]?["version"]?.Text;
        foreach (var entry in header.Where(entry => Descriptive.Contains(entry.Key)))
            document.Metadata.Add(entry);

        document.Try(() => ReadTemplate(document));
        document.Try(() => ReadInputs(document));
        document.Try(() => ReadModel(document));
        document.Try(() => ReadOutputs(document));
    }

    private static bool IsReference(DataNode? node) => node?.Text?.StartsWith("${", StringComparison.Ordinal) == true;

    private static void ReadTemplate(PromptDocument document)
    {
        var template = document.FrontMatter["template"];
        var format = template?["format"]?["kind"] ?? template?["format"] ?? template?["type"] ?? template;
        document.Dialect = format?.Text?.ToLowerInvariant() switch
        {
            null or "jinja2" or "jinja" or "nunjucks" => JinjaDialect.Instance,
            "mustache" or "handlebars" => HandlebarsDialect.Instance,
            _ => throw new ProblemException(
                Problems.Unsupported(format.Span, $"The template format '{format.Text}'", "Use jinja2 or mustache.")
            ),
        };
    }

    private static void ReadInputs(PromptDocument document)
    {
        var sample = new DataMap(document.Sample);
        foreach (
            var (name, at, value) in PromptyProperties.Of(
                document.FrontMatter["inputs"] ?? document.FrontMatter["inputSchema"]
            )
        )
        {
            // A bare value stands for an input with that default.
            var property = value.Entries.Any(entry => PropertyKeys.Contains(entry.Key) || entry.Key == "name")
                ? value
                : new DataMap { { "default", value.IsNull ? null : value } };
            var given = IsReference(property["default"]) ? null : property["default"];
            var schema = PromptyProperties.ToSchema(property, requiredByDefault: false);
            var kind = PromptyProperties.KindOf(property);
            var hasShape =
                schema["properties"] is not null
                || schema["items"] is not null
                || schema["enum"] is not null
                || schema["type"]?.Text is "integer" or "number" or "boolean";
            KeysReader.Declare(
                document,
                new InputDeclaration(
                    name,
                    at,
                    hasShape ? JsonSchemaReader.Read(schema)
                        : kind is "image" or "audio" or "file" ? new MediaType()
                        : null
                )
                {
                    Description = property["description"]?.Text,
                    IsOptional =
                        property["default"] is not null
                        || kind == "thread"
                        || property["required"] is { IsTrue: false },
                    Default = kind is "thread" or "image" or "audio" or "file" ? null : given,
                    Fallback = kind switch
                    {
                        "thread" => new MessagesType(),
                        "string" or "str" => PromptType.String,
                        null => null,
                        _ => PromptType.Any,
                    },
                }
            );
            if ((property["example"] ?? property["sample"]) is { } example && !IsReference(example))
                sample.Add(name, example);
        }

        document.Sample = sample;
    }

    private static void ReadModel(PromptDocument document)
    {
        var model = document.FrontMatter["model"];
        var options = new[] { model?["parameters"], model?["options"], model?["options"]?["additionalProperties"] }
            .SelectMany(block => block?.Entries ?? [])
            .ToList();
        document.Settings = new DataMap
        {
            { "model", ModelName(model) },
            {
                "config",
                new DataMap(
                    options.Where(option =>
                        option.Key is not ("additionalProperties" or "tools") && !IsReference(option.Value)
                    )
                )
            },
        };

        ReadTools(document, document.FrontMatter[FrontMatterKeys.Tools] ?? model?["parameters"]?["tools"]);
    }

    private static string? ModelName(DataNode? model)
    {
        var connection = model?["configuration"];
        DataNode?[] places =
        [
            model,
            model?["id"],
            connection?["model"],
            connection?["name"],
            connection?["azure_deployment"],
        ];
        var name = Array.Find(places, node => node?.Text is not null && !IsReference(node))?.Text;
        return name is not null && model!["provider"]?.Text is ("anthropic" or "openai") and var provider
            ? $"{provider}/{name}"
            : name;
    }

    private static void ReadTools(PromptDocument document, DataNode? tools)
    {
        if (IsReference(tools))
            document.Problems.Add(
                new Problem(
                    Rule.UndeclaredInOtherFormat,
                    tools!.Span,
                    $"The tools in '{tools.Text}' are not read, so none is declared. Write them in the front matter, or pass them in ChatOptions.Tools."
                )
            );
        document.Tools.AddRange((tools?.Items ?? []).Select(ToolReader.Read));
    }

    private static void ReadOutputs(PromptDocument document)
    {
        var outputs = document.FrontMatter["outputs"] ?? document.FrontMatter["outputSchema"];
        if (outputs is null || !PromptyProperties.Of(outputs).Any())
            return;

        // In the first version, outputs only pick fields from a reply that is asked for as JSON.
        var model = document.FrontMatter["model"];
        var isFirstVersion =
            model?["api"] is not null || model?["configuration"] is not null || model?["parameters"] is not null;
        if (isFirstVersion && model?["parameters"]?["response_format"] is null)
            return;

        document.OutputSpan = outputs.Span;
        document.Output = JsonSchemaReader.Read(PromptyProperties.ToObjectSchema(outputs, requiredByDefault: true));
    }
}
