using System.Text.RegularExpressions;
using Microsoft.Agents.AI;
using Microsoft.CodeAnalysis;
using Microsoft.Extensions.AI;
using static PromptGen.Tests.Support.DocsPage;

namespace PromptGen.Tests.Hardening;

/// <summary>A page's named files make a project, its C# blocks run in it, and its text blocks are what they print.</summary>
public class DocsTests
{
    /// <summary>For a page that shows no <c>using</c> lines. One that shows any must show all.</summary>
    private const string UsualUsings =
        "using System.Text.Json; using System.ComponentModel; using System.ComponentModel.DataAnnotations; using System.Text.Json.Serialization; "
        + "using Microsoft.Extensions.AI; using Microsoft.Extensions.DependencyInjection; using PromptGen; using PromptGen.Loading; using App.Prompts; ";

    private static readonly Type[] OfOtherPackages =
    [
        typeof(AIAgent),
        typeof(ChatClientAgent),
        typeof(PromptGen.Testing.PromptTests),
        typeof(PromptGenOpenAIExtensions),
        typeof(PromptGenAnthropicExtensions),
        typeof(OpenAIClientExtensions),
        typeof(OpenAI.OpenAIClient),
        typeof(Anthropic.AnthropicClient),
        typeof(ChatClientBuilder),
        typeof(Assert),
        typeof(TheoryAttribute),
    ];

    public static TheoryData<string> Pages =>
        [
            "README.md",
            "docs/getting-started.md",
            "docs/moving-over.md",
            "docs/file-format.md",
            "docs/generated-api.md",
            "docs/calling-models.md",
            "docs/providers.md",
            "docs/context.md",
            "docs/replies.md",
            "docs/reply-rules.md",
            "docs/applications.md",
            "docs/testing.md",
            "docs/evaluation.md",
            "docs/formats.md",
            "docs/overrides.md",
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task A_pages_examples_build_and_print_what_it_says(string page)
    {
        var text = File.ReadAllText(Repository.At(page));
        using var folder = new TempFolder();
        foreach (var (path, content) in FilesOf(text))
            folder[path] = content;

        var project = new TestProject(Repository.ReadTree(folder.At("prompts")));
        var spaces = project
            .Files.Keys.Where(path => path.Contains('/') && !path.Contains("/_"))
            .Select(path => $"using App.Prompts.{Compiler.Text.Names.Pascal(path.Split('/')[0])};")
            .Distinct();
        var classes = FilesOf(text)
            .Where(file => file.Path.EndsWith(".cs", StringComparison.Ordinal))
            .Select(file => file.Text)
            .ToList();
        var shown = Blocks(text, "csharp")
            .Concat(classes)
            .SelectMany(code => UsingLine.Matches(code))
            .Select(line => line.Value)
            .Distinct()
            .ToList();
        var usings = shown.Count > 0 ? string.Concat(shown) : UsualUsings + string.Concat(spaces);
        var blocks = Blocks(text, "csharp")
            .Select(code => UsingLine.Replace(code, ""))
            .Select(code =>
                $"{{ {(code.Contains("var prompts") ? "" : "var prompts = new PromptLibrary();")} {Regex.Replace(code, "\"(prompts|overrides)\"", match => $"@\"{folder.At(match.Groups[1].Value)}\"")} }}"
            );
        project.Code = $$"""
            #pragma warning disable CS8321, CS8019, CS1998
            using System; using System.Collections.Generic; using System.Threading; using System.Threading.Tasks; {{usings}}
            {{UsingLine.Replace(string.Concat(classes), "")}}
            public static class Page { public static async Task Run(System.IO.TextWriter Console) { {{string.Concat(
                blocks
            )}} } }
            """;
        project.MoreReferences.AddRange(Compatibility.Surface.LoaderReferences);
        foreach (var type in OfOtherPackages)
            project.MoreReferences.Add(MetadataReference.CreateFromFile(type.Assembly.Location));
        var build = project.Build();
        using var output = new StringWriter { NewLine = "\n" };

        await (Task)build.Load().GetType("Page").GetMethod("Run").Invoke(null, [output]);

        Assert.Empty(build.Problems);
        Assert.Equal(string.Concat(Blocks(text, "text")), output.ToString());
    }

    [Fact]
    public void The_readmes_build_error_is_real()
    {
        var readme = File.ReadAllText(Repository.At("README.md"));
        var error = Assert.Single(
            new TestProject { ["chat/system.md"] = FilesOf(readme).First().Text.Replace("{role}", "{rol}") }
                .Build()
                .Problems
        );

        Assert.Contains("prompts/" + error.Replace("PG0101", "error PG0101"), readme);
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_heading() =>
        Assert.All(Directory.GetFiles(Repository.At("docs"), "*.md").Append(Repository.At("README.md")), page =>
        {
            foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http|\{)([^)#]*)(?:#([^)]+))?\)"))
            {
                var target = File.ReadAllText(
                    link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)
                );
                Assert.True(
                    !link.Groups[2].Success
                        || target
                            .Replace('-', ' ')
                            .Contains(
                                $"# {link.Groups[2].Value.Replace('-', ' ')}\n",
                                StringComparison.OrdinalIgnoreCase
                            ),
                    link.Value
                );
            }
        });
}
