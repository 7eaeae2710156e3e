using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

/// <summary>
/// Dotprompt's own specification, through the loader. Three things in it are not compared, because they describe the reference
/// implementation's objects: the metadata on history messages (ours are the caller's own, unchanged), the marker part that opens
/// a section (ours is a property of its text), and the regrouping of front matter into <c>raw</c> and <c>ext</c>.
/// Schemas are compared by their meaning with what the loader takes, and with what it sends to a model. That differs in
/// one case: a <c>(*)</c> beside named fields at the top of an output is not sent.
/// </summary>
public class DotpromptSpecTests
{
    [SharedFact]
    public void Every_case_passes()
    {
        var failures = new List<string>();
        var cases = Directory
            .EnumerateFiles(Path.Combine(Repository.Shared, "spec", "dotprompt"), "*.yaml", SearchOption.AllDirectories)
            .SelectMany(file => YamlReader.Read(new SourceFile(file, file, File.ReadAllText(file)).Whole).Items)
            .SelectMany(suite => suite["tests"].Items.Select(test => (Suite: suite, Test: test)))
            .ToList();
        foreach (var (suite, test) in cases)
        {
            if (Record.Exception(() => Run(suite, test)) is { } fault)
                failures.Add($"{suite["name"]}, {test["desc"]}: {fault.Message}");
        }

        Assert.Equal(117, cases.Count);
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    private static JsonElement Json(DataNode node) => JsonElement.Parse(node.ToString());

    private static void Run(DataNode suite, DataNode test)
    {
        var files = (suite["resolverPartials"]?.Entries ?? [])
            .Concat(suite["partials"]?.Entries ?? [])
            .GroupBy(partial => partial.Key)
            .ToDictionary(same => $"_{same.Key}.prompt", same => same.Last().Value.Text);
        files["p.prompt"] = suite["template"].Text;
        var options = new PromptLoaderOptions();
        foreach (var schema in suite["schemas"]?.Entries ?? [])
            options.Schemas[schema.Key] = Json(schema.Value);

        var data = new DataMap((suite["data"]?.Entries ?? []).Concat(test["data"]?.Entries ?? []));
        var inputs = new DataMap(
            (test["options"]?["input"]?["default"]?.Entries ?? []).Concat(data["input"]?.Entries ?? [])
        )
        {
            { "@context", data["context"] },
            { "@history", data["messages"] },
        };
        var expected = test["expect"];
        var loader = PromptLoader.FromTexts(files, options);
        var info = loader.GetInfo("p");
        if (expected["output"]?["schema"] is { } output)
            Assert.Equal(
                Meaning(AsSent(output)),
                Meaning(JsonReader.Read(info.OutputSchema.Value.GetRawText(), "sent"))
            );
        if (expected["input"]?["schema"] is { } taken)
            Assert.Equal(Parameters(taken), info.Inputs.Select(input => (input.Name, input.Type, input.IsRequired)));

        // The schema cases have no text and give no values, so a required input gets one of its own type.
        foreach (var input in info.Inputs.Where(input => input.IsRequired && expected["messages"].Items.Count == 0))
            inputs.Add(input.Name == "@root" ? "input" : input.Name, input.Type == "string" ? (DataNode)"" : 0);

        var prompt = loader.Get("p", Json(inputs));
        Assert.Equal(
            Expected(expected["messages"]),
            prompt
                .ToMessages()
                .Select(message => $"{message.Role}: {string.Join('|', message.Contents.SelectMany(Describe))}")
        );
        Assert.Equal(expected["model"]?.Text, prompt.Info.Model);
        Assert.Equal(
            (float?)(expected["config"]?["temperature"] as DataScalar)?.Number,
            prompt.ToChatOptions().Temperature
        );
        foreach (
            var (key, value) in (expected["ext"]?.Entries ?? []).SelectMany(space =>
                space.Value.Entries.Select(entry => ($"{space.Key}.{entry.Key}", entry.Value))
            )
        )
            Assert.Equal(value.Text, prompt.Info.Metadata[key].GetString());
    }

    private static IEnumerable<(string, string, bool)> Parameters(DataNode schema) =>
        schema["properties"]
            ?.Entries.Select(field => (field.Key, field.Value["type"].Text, IsRequired(schema, field.Key)))
        ?? [("@root", schema["type"].Text, true)];

    // Providers take only an object. A reply with named fields is a class, which has no place for others.
    private static DataNode AsSent(DataNode schema) =>
        schema["properties"]?.Entries.Count > 0
            ? new DataMap(schema.Entries) { { "additionalProperties", (DataNode)false } }
        : schema["type"].Text == "object" ? schema
        : new DataMap
        {
            { "type", "object" },
            {
                "properties",
                new DataMap { { "value", schema } }
            },
            { "required", DataList.Of(["value"]) },
        };

    private static bool IsRequired(DataNode schema, string field) =>
        schema["required"]?.Items.Any(name => name.Text == field) == true;

    /// <summary>A schema as one line. Providers want every field required, so a field that may be absent counts as one that may be null.</summary>
    private static string Meaning(DataNode schema, bool isOptional = false)
    {
        var options = schema["anyOf"]?.Items ?? [schema];
        var types = options
            .SelectMany(option => option["type"] is DataList many ? many.Items : [option["type"]])
            .Select(type => type?.Text)
            .ToList();
        var own = options.Single(option => option["type"]?.Text != "null");
        var fields = (own["properties"]?.Entries ?? []).Select(field =>
            $"{field.Key}: {Meaning(field.Value, !IsRequired(own, field.Key))}"
        );
        var others = own["additionalProperties"] is DataMap rest ? [$"*: {Meaning(rest)}"] : Array.Empty<string>();
        var kind =
            own["enum"] is { } values ? string.Join('|', values.Items.Where(value => !value.IsNull))
            : own["items"] is { } items ? $"[{Meaning(items)}]"
            : types[0] == "object" ? $"{{{string.Join(", ", fields.Concat(others))}}}"
            : types[0];
        var mayBeNull = isOptional || types.Contains("null");
        return $"{kind ?? "any"}{(mayBeNull && kind is not null ? "?" : "")} ({schema["description"]?.Text})";
    }

    private static IEnumerable<string> Expected(DataNode messages) =>
        messages.Items.Select(message =>
            $"{message["role"].Text.Replace("model", "assistant")}: "
            + string.Join(
                '|',
                message["content"]
                    .Items.Select(part =>
                        part["text"]?.Text
                        ?? (
                            part["media"] is { } media
                                ? $"media {media["url"].Text}"
                                : $"section {part["metadata"]["purpose"].Text}"
                        )
                    )
            )
        );

    private static IEnumerable<string> Describe(AIContent content) =>
        content switch
        {
            TextContent { AdditionalProperties: { } section } text => text.Text.Length > 0
                ? [$"section {section["purpose"]}", text.Text]
                : [$"section {section["purpose"]}"],
            TextContent text => [text.Text],
            _ => [$"media {(content as UriContent)?.Uri.OriginalString ?? ((DataContent)content).Uri}"],
        };
}
