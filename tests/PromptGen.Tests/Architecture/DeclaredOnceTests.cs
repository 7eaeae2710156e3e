using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Reading;
using PromptGen.Loading;

namespace PromptGen.Tests.Architecture;

/// <summary>What cannot be computed from the compiler's lists is held to them.</summary>
public class DeclaredOnceTests
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    [Fact]
    public void The_front_matter_schema_follows_the_keys_syntaxes_and_settings()
    {
        var path = Repository.At("src/PromptGen/front-matter.schema.json");
        var saved = JsonNode.Parse(File.ReadAllText(path));
        var wanted = saved.DeepClone();
        wanted["properties"]["syntax"]["enum"] = JsonSerializer.SerializeToNode(KnownDialects.Names);
        var settings = wanted["$defs"]["settings"]["properties"];
        foreach (var setting in ModelSettings.All)
        {
            foreach (var spelling in setting.Spellings.Prepend(setting.Name))
            {
                var description = settings[spelling]?["description"]?.DeepClone();
                settings[spelling] = JsonNode.Parse(setting.Kind.Schema);
                if (description is not null)
                    settings[spelling]["description"] = description;
            }
        }

        var isCurrent = JsonNode.DeepEquals(saved, wanted);
        if (!isCurrent)
            File.WriteAllText(Path.ChangeExtension(path, "received.json"), wanted.ToJsonString(Readable) + "\n");

        var keys = saved["properties"].AsObject().Select(key => key.Key).ToList();
        Assert.True(isCurrent, "Replace front-matter.schema.json with the .received.json file beside it.");
        Assert.Empty(FrontMatterKeys.Effective.Except(keys));
        Assert.All(keys, key => Assert.True(FrontMatterKeys.IsKnown(key) || ModelSettings.IsSetting(key), key));
    }

    [Fact]
    public void Every_spelling_of_every_setting_reaches_a_property_of_the_options() =>
        Assert.All(ModelSettings.All, setting => Assert.All(setting.Spellings, spelling =>
            {
                var value =
                    setting.Kind.IsNumeric ? "1"
                    : setting.Kind == SettingKind.Flag ? "true"
                    : setting.Kind == SettingKind.ResponseFormat ? "json"
                    : "none";
                var options = PromptLoader
                    .FromTexts(
                        new Dictionary<string, string> { ["p.md"] = $"---\nconfig: {{ {spelling}: {value} }}\n---\nx" }
                    )
                    .Get("p")
                    .ToChatOptions();

                Assert.Contains(options.GetType().GetProperties(), property =>
                    property.Name is not ("AdditionalProperties" or "RawRepresentationFactory")
                    && property.GetValue(options) is not null
                );
            }));

    [Fact]
    public void MSBuild_finds_the_files_of_every_format()
    {
        var props = File.ReadAllText(Repository.At("src/PromptGen.Generator/build/PromptGen.props"));

        Assert.All(KnownFormats.Extensions, extension => Assert.Matches($@"prompts/\*\*/\*\{extension}[;""]", props));
        Assert.All(KnownFormats.Companions, name => Assert.Contains("prompts/**/" + name, props));
    }
}
