using System.Text;

namespace PromptGen.Tests.Packaging;

[Collection(nameof(PackedFeed))]
public sealed class RenameTests(PackedFeed feed) : IDisposable
{
    private const string Program = """
        using Lib.Prompts;
        using Lib.Prompts.Chat;
        using Lib.Prompts.Question;

        var prompts = new PromptLibrary();
        SystemPrompt system = prompts.Chat.System(role: "tutor", tone: SystemTone.Kind); // System(role)
        var role = system.Role;
        System.Console.Write($"{system}{role}{prompts.Question.User(QuestionType.Basic, name: "A")}{new Lib.Prompts.Question.Basic.UserPrompt("B")}{Lib.Own.Text()}");
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Renames_leave_a_two_project_solution_building_and_printing_the_same_text()
    {
        _folder["All.slnx"] =
            """<Solution><Project Path="Lib/Lib.csproj" /><Project Path="App/App.csproj" /></Solution>""";
        _folder["Lib/Lib.csproj"] = feed.Project(feed.Reference(), "<TargetFramework>net10.0</TargetFramework>");
        _folder["App/App.csproj"] = feed.Project("""<ProjectReference Include="../Lib/Lib.csproj" />""");
        _folder["Lib/Own.cs"] =
            "namespace Lib { public static class Own { public static string Text() => new Prompts.PromptLibrary().Outer(role: \"r\", Prompts.OuterTone.Curt); } }";
        _folder["App/Program.cs"] = Program.ReplaceLineEndings("\r\n");
        File.WriteAllText(
            _folder.Prepare("Lib/prompts/chat/system.md"),
            "---\r\n# Kept.\r\nrole: The role\r\ntone(kind|curt): T\r\n---\r\n{{ role }} role {{ tone }} {{ include 'sign' }}\r\n",
            Encoding.Unicode
        );
        (_folder["Lib/prompts/chat/_sign.md"], _folder["Lib/prompts/outer.md"]) = (
            "-- {role}",
            "{{ include 'chat/system' }}"
        );
        (_folder["Lib/prompts/question/[type]/basic/user.md"], _folder["Lib/prompts/question/[type]/default.md"]) = (
            "basic {name}",
            "default {name}"
        );
        var before = Shell.Dotnet(_folder.At("App"), "run").Ok();
        var untouched = Sources();

        Assert.Contains(
            "+SystemPrompt system = prompts.Chat.System(jobTitle: \"tutor\"",
            Tool("rename-input", "chat/system", "role", "job_title", "--dry-run").Ok()
        );
        Assert.Contains("PG0005", Tool("rename", "outer", "chat").Error);
        Assert.Equal(untouched, Sources());

        Tool("rename-input", "chat/system", "role", "job_title").Ok();
        Tool("rename", "chat/system", "agents/support/persona").Ok();
        Tool("rename", "question/[type]/basic", "question/[type]/simple").Ok();
        Tool("rename", "question", "ask").Ok();

        Assert.Equal(before, Shell.Dotnet(_folder.At("App"), "run", "--no-restore").Ok());
        Assert.Contains(
            "PersonaPrompt system = prompts.Agents.Support.Persona(jobTitle: \"tutor\", tone: PersonaTone.Kind); // System(role)\r\nvar role = system.JobTitle;\r\n",
            _folder["App/Program.cs"]
        );
        Assert.Equal(
            Encoding.Unicode.GetBytes(
                "\uFEFF---\r\n# Kept.\r\njob_title: The role\r\ntone(kind|curt): T\r\n---\r\n{{ job_title }} role {{ tone }} {{ include 'chat/sign' role: job_title }}\r\n"
            ),
            File.ReadAllBytes(_folder.At("Lib/prompts/agents/support/persona.md"))
        );
    }

    [Fact]
    public void Callers_that_cannot_be_changed_are_listed_and_a_linked_one_stays_a_link()
    {
        _folder["Lib/Lib.csproj"] = feed.Project(
                feed.Reference() + """<FrameworkReference Include="Microsoft.AspNetCore.App" />""",
                "<TargetFramework>net10.0</TargetFramework><AddRazorSupportForMvc>true</AddRazorSupportForMvc>"
            )
            .Replace("Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Razor");
        const string Call = "new Lib.Prompts.PromptLibrary().Hello()";
        _folder["Shared.cs"] = $"class Own {{ string A() => {Call};\n#if NEVER\nstring B() => {Call};\n#endif\n}}";
        _folder.Link("Lib/Own.cs", "../Shared.cs");
        _folder["texts/hello.md"] = "Hello";
        _folder.Link("Lib/prompts", "../texts");
        (_folder["Lib/Home.razor"], _folder["Lib/Pages/Index.cshtml"]) = ($"<h1>Hello</h1>\n@({Call})", $"@({Call})");
        Shell.Dotnet(_folder.At("Lib"), "build").Ok();

        var outcome = Tool("rename", "hello", "greet");

        outcome.Ok();
        Assert.Equal(
            ["Home.razor(2)", "Pages/Index.cshtml(1)", "Own.cs(3)"],
            outcome
                .Error.Split('\n')
                .Where(line => line.Contains("not changed: 'Hello'"))
                .Select(line => line.Split(':')[0].Replace('\\', '/'))
        );
        Assert.Contains("A() => new Lib.Prompts.PromptLibrary().Greet()", _folder["Shared.cs"]);
        Assert.Equal("../Shared.cs", new FileInfo(_folder.At("Lib/Own.cs")).LinkTarget);
    }

    [Fact]
    public void A_failure_part_way_leaves_every_file_as_it_was()
    {
        // The folder that the move needs is taken by a file, which shows only once writing has begun.
        (_folder["Lib/prompts/a.md"], _folder["Lib/prompts/_z.md"], _folder["Lib/prompts/taken"]) = (
            "{{ include 'z' }}",
            "z",
            ""
        );
        var untouched = Sources();

        Assert.Contains(
            "Nothing was changed, because a file could not be written",
            Tool("rename", "z", "taken/z").Error
        );
        Assert.Equal(untouched, Sources());
    }

    private Dictionary<string, string> Sources() =>
        Repository
            .ReadTree(_folder.Root)
            .Where(file => !file.Key.Contains("/obj/") && !file.Key.Contains("/bin/"))
            .ToDictionary();

    private Outcome Tool(params string[] arguments) => Shell.Tool(_folder.At("Lib"), arguments);
}
