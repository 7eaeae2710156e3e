using System.Text.Json;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.Loading;
using YamlDotNet.Serialization;

namespace PromptGen.Tests.Differential;

/// <summary>The prompts of real applications, unedited.</summary>
public class SemanticKernelAdoptionTests
{
    [SharedFact]
    public void Loose_text_files_give_what_Semantic_Kernel_gives()
    {
        var files = Read("semantic-kernel-text");

        var build = new TestProject(files).Build();

        Assert.Empty(build.Problems);
        Assert.Equal(15, files.Count);
        Assert.All(files, file => Compare(files, build, file.Key, "semantic-kernel", file.Value));
    }

    [SharedFact]
    public void YAML_files_give_what_Semantic_Kernel_gives_or_name_their_function()
    {
        var files = Read("semantic-kernel-yaml");
        var keys = files.ToDictionary(
            file => file.Key,
            file => new Deserializer().Deserialize<Dictionary<string, object>>(file.Value)
        );

        var build = new TestProject(files).Build();

        var refused = build.Faults.Select(fault => fault[..fault.IndexOf('(')]).ToList();
        Assert.All(build.Faults, fault => Assert.Contains("PG0006: The function call", fault));
        Assert.Equal(
            ["AgentWithRagDefinition.yaml", "getIntent.prompt.yaml"],
            refused.Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );

        var built = keys.Where(file => file.Value.ContainsKey("template") && !refused.Contains(file.Key)).ToList();
        Assert.Equal(30, built.Count);
        Assert.All(
            built.Where(file => Programs.Python is not null || file.Value["template_format"] is not "jinja2"),
            file =>
                Compare(files, build, file.Key, (string)file.Value["template_format"], (string)file.Value["template"])
        );
    }

    // Each file has a folder of its own, since several share a name.
    private static Dictionary<string, string> Read(string folder) =>
        Repository
            .ReadTree(Path.Combine(Repository.Shared, "adoption", folder))
            .Where(file => new PromptPath(file.Key).Role == FileRole.Prompt)
            .Select(
                (file, index) =>
                    KeyValuePair.Create($"f{index}/{Path.GetFileName(file.Key)}", file.Value.ReplaceLineEndings("\n"))
            )
            .ToDictionary();

    private static object Sample(string name, PromptType type) =>
        type switch
        {
            RecordType record => record.Shape.Fields.ToDictionary(
                field => field.Name,
                field => Sample(field.Name, field.Type)
            ),
            ListType list => new[] { Sample("first", list.Item), Sample("second", list.Item) },
            _ => name == "role" ? "assistant" : $"<message role=\"system\">{name} & user: é</message>",
        };

    private static void Compare(
        Dictionary<string, string> files,
        Build build,
        string path,
        string format,
        string template
    )
    {
        var loader = PromptLoader.FromText(files[path], path);
        var (id, compiled) = (
            new PromptPath(path).Id,
            loader.Folder.Compile(new PromptPath(path), new CompileOptions())
        );
        var inputs = JsonSerializer.Serialize(
            compiled.Inputs.ToDictionary(input => input.Name, input => Sample(input.Name, input.Type))
        );

        var expected = KernelFormatReferences.For(format)([new Trial("", template, [inputs])])[0][0];

        build.Load(allowsPromptErrors: true);
        Assert.Equal(expected, SemanticKernelReference.Show(build.Call(id, inputs)));
        Assert.Equal(expected, SemanticKernelReference.Show(loader.Get(id, JsonElement.Parse(inputs))));
    }
}
