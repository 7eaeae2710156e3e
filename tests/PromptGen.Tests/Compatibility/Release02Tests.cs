using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using PromptGen.Testing;

namespace PromptGen.Tests.Compatibility;

/// <summary>This release also left its program compiled, once for each renderer, and test files with their recordings.</summary>
public sealed class Release02Tests() : ReleaseTests("0.2.0")
{
    [Theory]
    [InlineData("auto")]
    [InlineData("scriban")]
    public void A_library_that_it_compiled_runs_on_todays_runtime(string renderer) =>
        Assert.Equal(Text("output.txt"), Run(LoadLibrary(renderer)));

    [Fact]
    public void Todays_generator_reads_the_types_of_a_library_that_it_compiled()
    {
        var project = new TestProject
        {
            ["p.md"] = "---\nsorted(App.Prompts.TriageOutput): The ticket\n---\n{{ sorted.next_step }} {{ sorted }}",
            Code = """
                public static class Caller
                {
                    public static string Run(string reply) =>
                        new Shop.Prompts.PPrompt(new App.Prompts.TriagePrompt("Help", default).ParseOutput(reply));
                }
                """,
        }.With("rootNamespace", "Shop");
        project.MoreReferences.Add(MetadataReference.CreateFromFile(LibraryPath("auto")));
        var caller = project.Build().Load();
        AssemblyLoadContext.GetLoadContext(caller).LoadFromAssemblyPath(LibraryPath("auto"));
        var run = caller.GetType("Caller").GetMethod("Run").CreateDelegate<Func<string, string>>();

        const string Reply = """{"urgency":1,"grade":"A+","next_step":"needs_info","summary":"Late","items":[]}""";
        Assert.Equal("needs_info " + Reply, run(Reply));
    }

    [Fact]
    public Task Its_recordings_replay_for_a_library_that_it_compiled() => AssertCasesPass(LoadLibrary("auto"));

    [Fact]
    public Task Its_recordings_replay_for_todays_generator() =>
        AssertCasesPass(Project(Repository.ReadTree(Path.Combine(Folder, "prompts"))).Build().Load());

    [Fact]
    public async Task Its_recording_is_stale_once_the_prompt_changes()
    {
        var project = Project(Repository.ReadTree(Path.Combine(Folder, "prompts")));
        project["triage.md"] = project["triage.md"].Replace("Sort tickets", "Rank tickets");

        var result = await CasesOf(project.Build().Load()).RunAsync("triage: recorded");

        Assert.False(result.Passed);
        Assert.Contains("stale", result.ToString());
    }

    private async Task AssertCasesPass(Assembly program)
    {
        var cases = CasesOf(program);

        Assert.Equal(5, cases.Names.Count);
        foreach (var name in cases.Names)
        {
            var result = await cases.RunAsync(name);
            Assert.True(result.Passed, result.ToString());
        }
    }

    private PromptTests CasesOf(Assembly program)
    {
        var library = (IPromptCatalog)program.GetType("Program").GetMethod("Library").Invoke(null, null);
        return PromptTests.Load(library, Path.Combine(Folder, "prompts"));
    }

    private Assembly LoadLibrary(string renderer) =>
        new AssemblyLoadContext(null, isCollectible: true).LoadFromAssemblyPath(LibraryPath(renderer));

    private string LibraryPath(string renderer) => Path.Combine(Folder, "compiled", renderer, "App.dll");
}
