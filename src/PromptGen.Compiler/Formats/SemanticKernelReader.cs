using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>Reads the <c>config.json</c> beside an <c>skprompt.txt</c>, in its current form and its older one.</summary>
internal static class SemanticKernelReader
{
    public static void Read(PromptDocument document)
    {
        KeysReader.ReadCommonKeys(document);
        ReadInputs(document, document.FrontMatter);
        ReadSettings(document, document.FrontMatter);
    }

    private static void ReadInputs(PromptDocument document, DataMap config)
    {
        foreach (var variable in (config["input_variables"] ?? config["input"]?["parameters"])?.Items ?? [])
        {
            if (variable["name"] is not { Text: { Length: > 0 } name } at)
                throw new ProblemException(Problems.FrontMatter(variable.Span, "Each input variable needs a 'name'."));

            var given = variable["default"] ?? variable["defaultValue"];
            KeysReader.Declare(
                document,
                new InputDeclaration(name, at.Span.Find(name), PromptType.String)
                {
                    Description = variable["description"]?.Text,
                    IsOptional = given is not null || variable["is_required"] is { IsTrue: false },
                    Default = given is null ? null : (DataNode)(given.Text ?? given.ToString()),
                }
            );
        }
    }

    private static void ReadSettings(PromptDocument document, DataMap config)
    {
        var services = config["execution_settings"];
        var settings = services?["default"]
            ?? services?.Entries.Select(service => service.Value).FirstOrDefault()
            ?? config["completion"];
        document.Settings = new DataMap
        {
            { "model", settings?["model_id"] },
            {
                "config",
                new DataMap(settings?.Entries.Where(setting => setting.Key is not ("model_id" or "service_id")) ?? [])
            },
        };

        if (config["template_format"] is { Text: not "semantic-kernel" } format)
        {
            document.Dialect = PlainDialect.Instance;
            throw new ProblemException(
                Problems.Unsupported(
                    format.Span,
                    $"Semantic Kernel's template format '{format.Text}'",
                    "Only 'semantic-kernel' is read; save the template as a .md file with 'syntax: handlebars' or 'syntax: jinja'."
                )
            );
        }
    }
}
