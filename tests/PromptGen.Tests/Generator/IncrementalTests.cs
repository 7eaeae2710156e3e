using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PromptGen.Generator.Pipeline;

namespace PromptGen.Tests.Generator;

public class IncrementalTests
{
    private readonly TestProject _project = new()
    {
        ["a.md"] = "A {x}",
        ["b.md"] = "{{ include 'part' }}",
        ["c.md"] = "---\nu(User):\n---\n{{ u.name }}",
        ["q/[t]/one/d.md"] = "D {x}",
        ["a.test.yaml"] = "cases: [{ input: { x: 1 } }]",
        ["_part.md"] = "part",
        Code = "public record User(string Name);",
    };

    [Theory]
    [InlineData("a.md", "Now A {x}", "Parse 1, Bind 1, Emit 1, Library 0, files 1")]
    [InlineData("q/[t]/one/d.md", "Now D {x}", "Parse 1, Bind 1, Emit 1, Library 0, files 1")]
    [InlineData("_part.md", "other", "Parse 1, Bind 2, Emit 1, Library 0, files 1")]
    [InlineData("q/[t]/one/d.md", "D {x} {y}", "Parse 1, Bind 1, Emit 1, Library 1, files 2")]
    [InlineData("a.test.yaml", "cases: [{ input: { y: 1 } }]", "Parse 0, Bind 0, Emit 0, Library 0, files 0")]
    [InlineData("a.md", "A {x}", "Parse 0, Bind 0, Emit 0, Library 0, files 0")]
    public void Editing_a_file_regenerates_only_what_uses_it(string path, string text, string expected)
    {
        var texts = _project.AdditionalFiles.Select(file => TestProject.TextOf(file.Path, file.Text)).ToList();
        var compilation = _project.Compilation();
        var before = _project.Driver(texts, tracksSteps: true).RunGenerators(compilation);
        var edited = texts.Single(file => file.Path == "/app/prompts/" + path);

        Assert.Equal(
            expected,
            Work(
                before,
                before.ReplaceAdditionalText(edited, TestProject.TextOf(edited.Path, text)).RunGenerators(compilation)
            )
        );
    }

    [Theory]
    [InlineData(
        "public record User(string Name) { void M() { } } class Other { }",
        "Parse 0, Bind 0, Emit 0, Library 0, files 0"
    )]
    [InlineData("public record User(string Name, int Age);", "Parse 0, Bind 1, Emit 1, Library 0, files 1")]
    public void Editing_CSharp_regenerates_only_prompts_whose_types_changed(string code, string expected)
    {
        var compilation = _project.Compilation();
        var before = _project.Driver(tracksSteps: true).RunGenerators(compilation);

        Assert.Equal(
            expected,
            Work(
                before,
                before.RunGenerators(
                    compilation
                        .RemoveAllSyntaxTrees()
                        .AddSyntaxTrees(CSharpSyntaxTree.ParseText(code, _project.ParseOptions))
                )
            )
        );
    }

    private static string Work(GeneratorDriver before, GeneratorDriver after)
    {
        var (old, now) = (before.GetRunResult().Results[0], after.GetRunResult().Results[0]);
        var steps = ((string[])[Steps.Parse, Steps.Bind, Steps.Emit, Steps.Library]).Select(step =>
            $"{step} {now.TrackedSteps[step].SelectMany(run => run.Outputs).Count(output => output.Reason is not (IncrementalStepRunReason.Cached or IncrementalStepRunReason.Removed))}"
        );
        return $"{string.Join(", ", steps)}, files {now.GeneratedSources.Count(file => old.GeneratedSources.All(known => known.SourceText != file.SourceText))}";
    }
}
