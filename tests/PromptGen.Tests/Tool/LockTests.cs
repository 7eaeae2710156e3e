using System.Text.Json;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Model;
using PromptGen.Loading.Files;

namespace PromptGen.Tests.Tool;

public class LockTests
{
    private const string Before =
        "---\nversion: 1.0\na: A\nb(x|y): B\nc?(int): C\noutput:\n  schema: { n: integer, s: string }\n---\n{a}{b}{c}";

    [Theory]
    [InlineData("{a}", "Now {a}", "Wording: its text or settings changed")]
    [InlineData("a: A", "a(int): A", "Breaking: input 'a' changed from string to integer")]
    [InlineData(
        "a: A\nb(x|y): B",
        "b(x|y): B\na: A",
        "Breaking: the inputs were reordered from (a, b, c) to (b, a, c)"
    )]
    [InlineData("c?", "c", "Breaking: input 'c' became required")]
    [InlineData(
        "x|y",
        "x|z",
        "Breaking: value 'y' of input 'b' was removed; Compatible: value 'z' of input 'b' was added"
    )]
    [InlineData("C\n", "C\nd?: D\n", "Compatible: optional input 'd' was added")]
    [InlineData(
        "B\n",
        "B\nd?: D\n",
        "Compatible: optional input 'd' was added; Breaking: the inputs were reordered from (a, b, c) to (a, b, d, c)"
    )]
    [InlineData("{a}", "", "Breaking: input 'a' was removed")]
    [InlineData(
        "n: integer, s",
        "n: number, t",
        "Breaking: output field '$.n' changed from integer to number; Breaking: output field '$.s' was removed; Compatible: required output field '$.t' was added"
    )]
    [InlineData("{a}", "user:\n{a}", "Breaking: it changed from text to conversation")]
    public void Changes_are_sorted_by_what_they_do_to_callers(string old, string now, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                "; ",
                ContractDiff
                    .Between(Contracts(Before), Contracts(Before.Replace(old, now)))
                    .Select(change => $"{change.Impact}: {change.Description}")
            )
        );

    [Fact]
    public async Task The_tool_locks_and_diffs_and_the_build_warns_until_the_major_version_rises()
    {
        using var folder = new TempFolder
        {
            ["prompts/p.md"] = Before.Replace("\n", "\r\n"),
            ["prompts/q/[t]/a/r.md"] = "{x}",
            ["prompts/q/[t]/b/r.md"] = "---\nu(User):\n---\n{{ u.name }}",
        };
        Shell.Tool(folder.Root, "lock").Ok();
        var project = new TestProject(Repository.ReadTree(folder.At("prompts")))
        {
            Lock = folder["prompts.lock.json"],
            Code = "public record User(string Name);",
        };

        Assert.Equal("No prompt has changed.\n", Shell.Tool(folder.Root, "diff").Ok());
        Assert.Empty(project.Build().Problems);
        project["p.md"] = Before.Replace("c?", "c");
        Assert.Equal(
            [
                "p.md(1,1): PG0303: 'p' breaks its locked contract: input 'c' became required. Set 'version: 2.0', or run 'promptgen lock' to accept the change.",
            ],
            project.Build().Problems
        );
        project["p.md"] = project["p.md"].Replace("1.0", "2.0");
        Assert.Empty(project.Build().Problems);

        Directory.Delete(folder.At("prompts/q/[t]/a"), recursive: true);
        var (json, markdown) = (
            Shell.Tool(folder.Root, "diff", "--format", "json"),
            Shell.Tool(folder.Root, "diff", "--format", "markdown")
        );
        Assert.Equal((1, 4), (json.Code, JsonElement.Parse(json.Output).GetProperty("breaking").GetArrayLength()));
        Assert.Contains("- `q/r`: route value `a` of `t` was removed", markdown.Output);
        await Verify(project.Lock);
    }

    [Theory]
    [InlineData("<<<<<<< HEAD", "not valid JSON")]
    [InlineData("""{"formatVersion":99,"prompts":{}}""", "Update PromptGen")]
    public void An_unreadable_lock_file_is_a_warning(string text, string expected) =>
        Assert.Matches(
            $"PG0304.*{expected}",
            Assert.Single(
                new TestProject([new("p.md", "x")]) { Lock = text }
                    .Build()
                    .Problems
            )
        );

    private static DataMap Contracts(string text)
    {
        var (library, _) = PromptFolder
            .Of(new Dictionary<string, string> { ["p.md"] = text })
            .Check(new CompileOptions());
        return LockFile.Contracts(library.Prompts.Select(prompt => prompt.Prompt), library.Routes);
    }
}
