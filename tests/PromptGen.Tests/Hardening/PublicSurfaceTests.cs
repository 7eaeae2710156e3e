using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using PublicApiGenerator;

namespace PromptGen.Tests.Hardening;

public class PublicSurfaceTests
{
    [Fact]
    public Task The_public_api_changes_only_on_purpose() =>
        Verify(
            string.Join(
                "\n\n",
                new[]
                {
                    typeof(Prompt),
                    typeof(PromptLoader),
                    typeof(PromptGen.Testing.PromptTests),
                    typeof(AspNetCore.PromptResults),
                    typeof(PromptGenOpenAIExtensions),
                    typeof(PromptGenAnthropicExtensions),
                }.Select(type =>
                    type.Assembly.GeneratePublicApi(
                        new ApiGeneratorOptions { IncludeAssemblyAttributes = false, DenyNamespacePrefixes = [] }
                    )
                )
            )
        );

    [Fact]
    public void The_front_matter_schema_accepts_the_samples_and_refuses_slips()
    {
        var schema = JsonSchema.FromFile(Repository.At("src/PromptGen/front-matter.schema.json"));
        bool Accepts(string text) =>
            schema
                .Evaluate(
                    JsonNode.Parse(
                        DocumentReader.Read(new SourceFile("p.md", "p.md", text), null).FrontMatter.ToString()
                    )
                )
                .IsValid;
        var samples = Directory
            .GetDirectories(Repository.At("samples"))
            .SelectMany(sample => Repository.ReadTree(Path.Combine(sample, "prompts")))
            .ToList();

        Assert.NotEmpty(samples);
        Assert.All(samples, file => Assert.True(Accepts(file.Value), file.Key));
        Assert.All(
            [
                "syntax: velocity",
                "config: { temperature: warm }",
                "input: { shema: {} }",
                "input: { rules: { q: { max_lenght: 1 } } }",
            ],
            slip => Assert.False(Accepts($"---\n{slip}\n---\n"))
        );
    }
}
