using PromptGen.Loading;

namespace PromptGen.Tests.Generator;

public class RouteTests
{
    private static TestProject Questions(bool withDefault)
    {
        var project = new TestProject
        {
            ["q/[type]/basic/user.md"] = "basic {name}",
            ["q/[type]/very-advanced/user.md"] = "{type} {name} {context}",
            ["q/[type]/other/system.md"] = "system",
            Code = "using App.Prompts.Q;",
        };
        if (withDefault)
            project["q/[type]/default.md"] = "default {name}";
        return project;
    }

    [Theory]
    [InlineData("QType.Basic", "basic N")]
    [InlineData("QType.VeryAdvanced", "very-advanced N C")]
    [InlineData("QType.Default", "default N")]
    [InlineData("QType.Other", "default N")]
    [InlineData("QTypeRoute.Parse(\"VERY-advanced\")", "very-advanced N C")]
    [InlineData("QTypeRoute.Parse(\"expert\")", "default N")]
    [InlineData(
        "QTypeRoute.TryParse(\"expert\", out _) || !QTypeRoute.TryParse(\"basic\", out var t) ? QType.Other : t",
        "basic N"
    )]
    public void A_value_chooses_its_file_or_the_default(string value, string expected) =>
        Assert.Equal(
            expected,
            Questions(withDefault: true)
                .Run($"string text = prompts.Q.User({value}, \"N\", context: \"C\"); return text;")
        );

    [Fact]
    public void Without_a_default_a_gap_is_a_warning_and_an_exception()
    {
        var project = Questions(withDefault: false);

        Assert.Equal(["PG0007"], project.Build().Ids.Distinct());
        Assert.Equal("Basic,Other,VeryAdvanced", project.Text("string.Join(',', Enum.GetNames<QType>())"));
        Assert.Contains(
            "It has: basic, very-advanced.",
            Assert.Throws<PromptNotFoundException>(() => project.Text("prompts.Q.User(QType.Other, \"N\")")).Message
        );
        Assert.Throws<PromptNotFoundException>(() => project.Text("QTypeRoute.Parse(\"expert\")"));
        Assert.Throws<PromptNotFoundException>(() =>
            PromptLoader.FromTexts(project.Files).Get("q/user", new { type = "other", name = "N" })
        );
    }

    [Fact]
    public void An_input_of_one_branch_is_checked_at_run_time() =>
        Assert.Equal(
            "context",
            Assert
                .Throws<PromptInputException>(() =>
                    Questions(withDefault: true).Text("prompts.Q.User(QType.VeryAdvanced, \"N\")")
                )
                .InputName
        );

    [Fact]
    public void A_plain_file_wins_over_the_route()
    {
        var project = Questions(withDefault: true);
        project["q/user.md"] = "plain";

        Assert.Equal(
            "plain basic N",
            project.Text("$\"{prompts.Q.User()} {new App.Prompts.Q.Basic.UserPrompt(\"N\")}\"")
        );
    }

    [Theory]
    [InlineData("en", "formal", "en formal")]
    [InlineData("en", "casual", "en any")]
    [InlineData("de", "casual", "de casual")]
    [InlineData("de", "formal", "any")]
    [InlineData("default", "formal", "any")]
    public void Routes_nest(string lang, string tone, string expected) =>
        Assert.Equal(
            expected,
            new Everywhere(
                new()
                {
                    ["[lang]/default.md"] = "any",
                    ["[lang]/en/mail/[tone]/default.md"] = "en any",
                    ["[lang]/en/mail/[tone]/formal/hello.md"] = "en formal",
                    ["[lang]/de/mail/[tone]/casual/hello.md"] = "de casual",
                }
            ).Render($$"""{"lang":"{{lang}}","tone":"{{tone}}"}""", "mail/hello")
        );

    [Fact]
    public void Branches_that_each_declare_a_type_share_one_parameter()
    {
        var prompt = new Everywhere(
            new()
            {
                ["[k]/a/p.md"] =
                    "---\ntone(x|y):\ndocs(array): { title: string }\n---\n{{ tone }}{{ for d in docs }}{{ d.title }}{{ end }}",
                ["[k]/b/p.md"] =
                    "---\ntone(y|z):\ninput:\n  schema:\n    docs(array): { title: string, page: integer }\n---\n{{ tone }}{{ docs }}",
            }
        );

        Assert.Equal("xT", prompt.Render("""{"k":"a","tone":"x","docs":[{"title":"T"}]}"""));
        Assert.Equal(
            """z[{"title":"T","page":1}]""",
            prompt.Render("""{"k":"b","tone":"z","docs":[{"title":"T","page":1}]}""")
        );
        Assert.Throws<PromptInputException>(() => prompt.Render("""{"k":"a","tone":"z","docs":[]}"""));
    }
}
