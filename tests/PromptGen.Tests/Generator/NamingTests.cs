using Microsoft.CodeAnalysis.CSharp;

namespace PromptGen.Tests.Generator;

public class NamingTests
{
    [Theory]
    [InlineData("chat/system.md", "Chat.System", "Chat.SystemPrompt")]
    [InlineData("system/system.md", "System.System", "System.SystemPrompt")]
    [InlineData("code-review/review-request.TXT", "CodeReview.ReviewRequest", "CodeReview.ReviewRequestPrompt")]
    [InlineData("recipe.robot.prompt", "RecipeRobot", "RecipeRobotPrompt")]
    [InlineData("01-intro.md", "_01Intro", "_01IntroPrompt")]
    [InlineData("c#/a;b/me@home \"x\".md", "C.AB.MeHomeX", "C.AB.MeHomeXPrompt")]
    [InlineData(
        "prompt-gen/microsoft/to-string.md",
        "PromptGen.Microsoft.ToString",
        "PromptGen.Microsoft.ToStringPrompt"
    )]
    [InlineData("привет/挨拶.md", "Привет.挨拶", "Привет.挨拶Prompt")]
    public void Paths_become_CSharp_names(string path, string method, string type) =>
        Assert.Equal(
            "App.Prompts." + type,
            new TestProject { [path] = "x" }.Run($"return prompts.{method}().GetType().FullName;")
        );

    [Fact]
    public void Files_whose_names_differ_only_by_folder_or_case_all_build() =>
        Assert.Equal(
            "1234",
            new TestProject
            {
                ["a/system.md"] = "1",
                ["b/system.md"] = "2",
                ["ab.md"] = "3",
                ["a-b.md"] = "4",
            }.Text("$\"{prompts.A.System()}{prompts.B.System()}{prompts.Ab()}{prompts.AB()}\"")
        );

    [Fact]
    public void Partials_readmes_and_hidden_files_get_no_class() =>
        Assert.Equal(
            2,
            new TestProject
            {
                ["p.md"] = "x",
                ["_q.md"] = "x",
                ["README.md"] = "{{",
                [".draft.md"] = "{{",
                [".git/x.md"] = "{{",
            }
                .Build()
                .Driver.GetRunResult()
                .GeneratedTrees.Length
        );

    [Fact]
    public void Required_inputs_come_first_as_declared_and_have_properties() =>
        Assert.Equal(
            "bac a",
            new TestProject { ["p.md"] = "---\nc?: C\nfocus_areas: A\nb: B\n---\n{b}{focus_areas}{c}" }.Run(
                "var p = prompts.P(\"a\", \"b\", c: \"c\"); return $\"{p} {p.FocusAreas}\";"
            )
        );

    [Fact]
    public void Settings_name_the_namespace_class_and_visibility()
    {
        var custom = new TestProject { ["p.md"] = "x" }
            .With("namespace", "My.Texts")
            .With("class", "Texts")
            .With("visibility", "internal")
            .Build()
            .Load();

        Assert.Empty(custom.GetExportedTypes());
        Assert.NotNull(custom.GetType("My.Texts.Texts"));
        Assert.NotNull(
            new TestProject { ["p.md"] = "x" }
                .With("rootNamespace", "my-app.1")
                .Build()
                .Load()
                .GetType("my_app._1.Prompts.PromptLibrary")
        );
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3, "auto")]
    [InlineData(LanguageVersion.CSharp7_3, "scriban")]
    [InlineData(LanguageVersion.CSharp9, "auto")]
    public void Generated_code_suits_older_languages(LanguageVersion language, string renderer)
    {
        var files = ((string[])["QuickStart", "Agents", "SupportTriage"]).SelectMany(sample =>
            Repository.ReadTree(Repository.At($"samples/{sample}/prompts"))
        );
        var build = new TestProject(files) { Language = language }
            .With("renderer", renderer)
            .Build();

        Assert.Empty(build.CSharpProblems);
        Assert.Equal(
            "You are a a. Your personality is b.\n",
            build.Call("chat/system", """{"role":"a","personality":"b"}""").Render()
        );
    }

    [Fact]
    public void Descriptions_and_text_stay_text_whatever_they_hold()
    {
        const string Nasty = "\" \\ */ </summary> & \u2028 \u0085 \ud800 \u0001 \u202e #endif";
        var description = "\"\\\" \\\\ */ </summary> & \\u2028 \\u0085 \\x01 \\n#error x\"";
        var prompt = new Everywhere(
            $"---\ndescription: {description}\ndeprecated: {description}\nname: {description}\n---\n{Nasty}\n#error y\n{{name}}"
        );

        Assert.Equal($"{Nasty}\n#error y\nN", prompt.Render("""{"name":"N"}"""));
        Assert.Equal(
            "\" \\ */ </summary> & \u2028 \u0085 \u0001 \n#error x",
            prompt.Direct.Call("p", """{"name":"N"}""").Info.Description
        );
    }

    [Fact]
    public void Generated_source_is_the_same_in_every_culture()
    {
        static string Source() =>
            new TestProject
            {
                ["istanbul.md"] =
                    "---\ntemperature: 0.7\nid_list(float[]):\nTITLE(float):\ninput:\n  default: { TITLE: 1.5 }\n---\n{{ if TITLE > 0.5 }}{{ id_list }}{{ end }}",
            }
                .Build()
                .Source("IstanbulPrompt");

        Assert.Equal(Everywhere.InCulture("en-US", Source), Everywhere.InCulture("de-DE", Source));
        Assert.Equal(Everywhere.InCulture("en-US", Source), Everywhere.InCulture("tr-TR", Source));
    }

    [Fact]
    public void Deprecated_marks_the_method_and_the_class() =>
        Assert.Equal(
            2,
            new TestProject
            {
                ["p.md"] = "---\ndeprecated: Use q\n---\nx",
                Code = "class C { App.Prompts.PPrompt M() => new App.Prompts.PromptLibrary().P(); }",
            }
                .Build()
                .CSharpProblems.Count(problem => problem.Contains("CS0618") && problem.Contains("Use q"))
        );
}
