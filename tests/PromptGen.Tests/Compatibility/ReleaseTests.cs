using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace PromptGen.Tests.Compatibility;

/// <summary>Holds today's code to the files that a release wrote. They are never written again.</summary>
public abstract class ReleaseTests(string version)
{
    protected string Folder { get; } = Repository.At("tests/PromptGen.Tests/Compatibility/Releases/" + version);

    [Fact]
    public void Its_public_api_is_part_of_todays() => AssertKept(Lines("public-api.txt"), Surface.OfPackages());

    [Fact]
    public void The_functions_that_its_templates_call_are_still_there() =>
        AssertKept(Lines("script-functions.txt"), Surface.OfScriptFunctions());

    [SharedFact]
    public void The_signatures_that_it_gave_the_corpus_still_hold()
    {
        // A file's path stands once, above the indented lines that belong to it.
        var path = "";
        var released = new List<string>();
        foreach (var line in Lines("corpus-signatures.txt"))
        {
            if (line[0] == '\t')
                released.Add(path + line);
            else
                path = line;
        }

        AssertKept(released, Surface.OfCorpus());
    }

    [Fact]
    public void Code_that_it_generated_runs_on_todays_runtime()
    {
        var project = Project([]);
        var generated = Repository
            .ReadTree(Path.Combine(Folder, "generated"))
            .Select(file => CSharpSyntaxTree.ParseText(file.Value, project.ParseOptions, file.Key, Encoding.UTF8));
        var library = new Build(null, project.Compilation().AddSyntaxTrees(generated), []);

        Assert.Equal(Text("output.txt"), Run(library.Load()));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("scriban")]
    public void Its_prompts_overrides_and_lock_file_serve_todays_generator(string renderer)
    {
        var project = Project(Repository.ReadTree(Path.Combine(Folder, "prompts"))).With("renderer", renderer);
        project.Lock = Text("prompts.lock.json");
        var build = project.Build();

        Assert.Empty(WithoutNewWarnings(build.Problems));
        Assert.Equal(Text("output.txt"), Run(build.Load()));
    }

    [Fact]
    public void Its_lock_file_shows_no_change_and_still_catches_one()
    {
        var project = Project(Repository.ReadTree(Path.Combine(Folder, "prompts")));
        project.Lock = Text("prompts.lock.json");
        project["triage.md"] = project["triage.md"].Replace("free|business", "free|team");

        Assert.DoesNotContain("triage", Shell.Tool(Folder, "diff").Ok());
        Assert.Contains(
            "value 'business' of input 'plan' was removed",
            Assert.Single(WithoutNewWarnings(project.Build().Problems))
        );
    }

    private protected TestProject Project(Dictionary<string, string> files)
    {
        var project = new TestProject(files) { Code = Text("Program.cs.txt") };
        project.MoreReferences.AddRange(Surface.LoaderReferences);
        return project;
    }

    protected string Run(Assembly program)
    {
        using var output = new StringWriter { NewLine = "\n" };
        var run = program.GetType("Program").GetMethod("Run").CreateDelegate<Action<TextWriter, string>>();
        run(output, Path.Combine(Folder, "overrides"));
        return WithoutNotes(output.ToString());
    }

    // Messages and options now carry notes for the middleware, which no client sends.
    private static string WithoutNotes(string json)
    {
        const string Note = """
            "promptgen[.\w]*":"(\\.|[^"\\])*"
            """;
        var alone = $$""" "additionalProperties":\{{{Note}}(,{{Note}})*\} """.Trim();
        return Regex.Replace(json, $",{alone}|{alone},?|,{Note}|{Note},", "");
    }

    private static void AssertKept(IReadOnlyCollection<string> released, IEnumerable<string> today)
    {
        var lost = released.Except(today).ToList();

        Assert.NotEmpty(released);
        Assert.True(lost.Count == 0, "Gone or changed since the release:\n" + string.Join('\n', lost.Take(40)));
    }

    protected string Text(string name) => File.ReadAllText(Path.Combine(Folder, name));

    private string[] Lines(string name) => File.ReadAllLines(Path.Combine(Folder, name));

    // A warning that something is not sent as its author meant is no break.
    private static IEnumerable<string> WithoutNewWarnings(List<string> problems) =>
        problems.Where(problem => !problem.Contains("will not reach"));
}
