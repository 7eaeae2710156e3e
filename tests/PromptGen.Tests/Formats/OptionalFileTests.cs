using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

/// <summary>Files that a project may keep for other purposes neither fail its build nor change its other prompts.</summary>
public sealed class OptionalFileTests : IDisposable
{
    private const string Good = "template: from yaml";
    private const string Faulty = "template: '{{time.now}}'";

    private static readonly Dictionary<string, string> Ordinary = new()
    {
        ["_defaults.yaml"] = "model: m",
        ["hello.md"] = "Hello {{ include 'part' }}",
        ["part.md"] = "part",
        ["chat/title.md"] = "{{ include 'part' }}",
        ["block.prompt"] = "{{#> extra}}fallback{{/extra}}",
        ["ask/[level]/basic/user.md"] = "basic",
        ["ask/[level]/default.md"] = "default",
        ["triage.md"] = "---\noutput:\n  schema: { sum_prompt: { a: string } }\n---\nTriage",
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("notes.yaml", "a: 1", null)]
    [InlineData("hello.yaml", "a: 1", null)]
    [InlineData("broken.yml", "template: [", null)]
    [InlineData("pod.yaml", "template:\n  spec: 1", null)]
    [InlineData("two.yaml", "template: a\n---\ntemplate: b", null)]
    [InlineData("build.yml", "name: CI\ntemplate: templates/build.yml", null)]
    [InlineData("build.yml", "template: build.yml@shared\nparameters: { a: 1 }", null)]
    [InlineData("slip.yaml", "description: Summarise: the text\ntemplate: |\n  Sum up.", "PG0001")]
    [InlineData("slip.yaml", "template: Summarise: {{$input}}", "PG0001")]
    [InlineData("slip.yaml", "template: {{$input}}", "PG0001")]
    [InlineData("slip.yaml", "template: [a]\ntemplate_format: liquid", "PG0001")]
    [InlineData("_part.yaml", Good, null)]
    [InlineData("chat/_part.yaml", Good, null)]
    [InlineData("_extra.yaml", Good, null)]
    [InlineData("calls.yaml", Faulty, "PG0006")]
    [InlineData("new/calls.yaml", Faulty, "PG0006")]
    [InlineData("_calls.yaml", Faulty, "PG0006")]
    [InlineData("hello.yaml", Good, "PG0005")]
    [InlineData("Hello.yaml", Good, "PG0005")]
    [InlineData("chat.yaml", Good, "PG0005")]
    [InlineData("hello/inner.yaml", Good, "PG0005")]
    [InlineData("ask/user.yaml", Good, "PG0005")]
    [InlineData("ask/ask-level/x.yaml", Good, "PG0005")]
    [InlineData("triage-output-sum.yaml", Good, "PG0005")]
    [InlineData("chat/[tone]/dry/title.yaml", Good, "PG0005")]
    [InlineData("ask/[level]/expert/user.yaml", Good, "PG0006")]
    [InlineData("new/[level]/stray.yaml", Good, "PG0006")]
    public void A_file_that_is_ignored_or_left_out_changes_no_generated_code(string path, string text, string cause)
    {
        var files = new Dictionary<string, string>(Ordinary) { [path] = text };

        var build = new TestProject(files).Build();

        Assert.Equal(Sources(new TestProject(Ordinary).Build()), Sources(build));
        Assert.Equal(cause is null ? [] : ["PG0011"], build.Ids);
        Assert.All(build.Problems, problem => Assert.Contains($"is left out, because of {cause}", problem));

        var loader = Load(files);
        loader.Validate();
        Assert.Equal("Hello part", loader.Get("hello").Render());
        Assert.Equal("part", loader.Get("chat/title").Render());
        Assert.Equal("fallback", loader.Get("block").Render());
        Assert.Equal("default", loader.Get("ask/user", new { level = "expert" }).Render());
        Assert.All(loader.Ids, id => loader.GetInfo(id));
    }

    [Fact]
    public void Sound_files_get_methods_and_routes_beside_the_others()
    {
        var project = new TestProject(Ordinary)
        {
            ["chat/more.yml"] = Good,
            ["chat/[tone]/dry/reply.yaml"] = "template: dry",
            ["chat/[tone]/default.yaml"] = "template: any",
        };

        Assert.Equal(
            "from yaml dry",
            project.Text("prompts.Chat.More() + \" \" + prompts.Chat.Reply(App.Prompts.Chat.ChatTone.Dry)")
        );
    }

    [Theory]
    [InlineData("yes/no", "template_format: semantic-kernel")]
    [InlineData("はい/いいえで答えて", "")]
    [InlineData("Continue.", "")]
    public void A_template_without_white_space_can_be_a_prompt(string template, string key) =>
        Assert.Equal(template, Load(new() { ["p.yaml"] = $"template: {template}\n{key}" }).Get("p").Render());

    [Fact]
    public void A_route_never_takes_its_default_for_a_faulty_branch()
    {
        var build = new TestProject { ["[tone]/dry/reply.yaml"] = Faulty, ["[tone]/default.yaml"] = Good }.Build();

        Assert.Empty(Sources(build));
        Assert.Contains(build.Problems, problem => problem.Contains("All of '[tone]' is left out"));
    }

    [Theory]
    [InlineData("class SummaryPrompt { }", true)]
    [InlineData("class PromptLibrary { }", true)]
    [InlineData("partial class SummaryPrompt { }", false)]
    public void A_type_of_the_project_keeps_its_name(string type, bool isLeftOut)
    {
        var build = new TestProject { ["summary.yaml"] = Good, Code = $"namespace App.Prompts {{ {type} }}" }.Build();

        Assert.Empty(build.CSharpProblems);
        Assert.Equal(isLeftOut ? ["PG0011"] : [], build.Ids);
    }

    [Fact]
    public void A_warning_has_the_id_that_is_kept_from_being_an_error() =>
        Assert.StartsWith(
            "p.yaml(1,18): PG0012: PG0110: 'who' is not declared",
            Assert.Single(
                new TestProject { ["p.yaml"] = "template: Hi {{ $who }}" }
                    .Build()
                    .Problems
            )
        );

    [Fact]
    public void The_loader_names_the_fault_of_what_it_left_out()
    {
        var loader = Load(
            new()
            {
                ["calls.yaml"] = Faulty,
                ["a.yaml"] = Good,
                ["a.yml"] = Good,
                ["b.yaml"] = "template: [",
            }
        );

        Assert.Empty(loader.Ids);
        Assert.Contains("error PG0006", Assert.Throws<PromptLoadException>(() => loader.Get("calls")).Message);
        Assert.Contains("error PG0005", Assert.Throws<PromptLoadException>(() => loader.Get("a")).Message);
        Assert.Contains("YAML cannot be read", Assert.Throws<PromptNotFoundException>(() => loader.Get("b")).Message);
        Assert.Throws<PromptLoadException>(PromptLoader.FromText(Faulty, "calls.yaml").Validate);
    }

    [Theory]
    [InlineData("hello.yaml", Good, "from yaml")]
    [InlineData("hello.yaml", Faulty, "Hello")]
    [InlineData("stray.yaml", Good, "Hello")]
    [InlineData("settings.yaml", "a: 1", "Hello")]
    public void An_override_that_cannot_serve_is_passed_over(string path, string text, string expected)
    {
        _folder[path] = text;
        var app = new TestProject { ["hello.md"] = "Hello" }.Build();

        var library = app.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(_folder.Root) });

        Assert.Equal(expected, app.Call("hello", library: library).Render());
    }

    [Fact]
    public void An_ordinary_file_includes_one_by_its_whole_name()
    {
        var project = new TestProject { ["p.md"] = "{{ include 'rules' }}", ["_rules.yaml"] = Good };
        Assert.Contains("Write 'rules.yaml'", Assert.Single(project.Build().Errors));

        project["p.md"] = "{{ include 'rules.yaml' }}";
        Assert.Equal("from yaml", project.Text("prompts.P()"));
    }

    [Fact]
    public void The_tool_checks_locks_and_renames_around_them()
    {
        (_folder["prompts/a.md"], _folder["prompts/b.yaml"]) = ("A", Good);
        (_folder["prompts/calls.yaml"], _folder["prompts/data.yaml"]) = (Faulty, "a: 1");

        Assert.Contains("warning PG0011", Shell.Tool(_folder.Root, "check").Ok());
        Shell.Tool(_folder.Root, "lock").Ok();
        Assert.DoesNotContain("calls", _folder["prompts.lock.json"]);
        Assert.Contains("'b.yaml' would lose its method", Shell.Tool(_folder.Root, "rename", "a", "b").Error);
        Shell.Tool(_folder.Root, "rename", "b", "c").Ok();
        Assert.Equal(Good, _folder["prompts/c.yaml"]);
    }

    private static List<string> Sources(Build build) =>
        [.. build.Driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText.ToString())];

    private PromptLoader Load(Dictionary<string, string> files)
    {
        foreach (var (path, text) in files)
            _folder[path] = text;
        return PromptLoader.FromDirectory(_folder.Root);
    }
}
