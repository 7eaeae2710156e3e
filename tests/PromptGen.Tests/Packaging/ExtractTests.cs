namespace PromptGen.Tests.Packaging;

[Collection(nameof(PackedFeed))]
public sealed class ExtractTests(PackedFeed feed) : IDisposable
{
    private const string Program = """"
        var (name, total) = ("Ann", 12.5m);
        System.Console.Write($"""
            Dear {name},
            you owe {total:N2}.
            """);
        System.Console.Write(string.Concat("one text", "another text"));
        """";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_project_without_prompts_gets_its_first_and_prints_the_same_text()
    {
        Outcome Tool(params string[] arguments) => Shell.Tool(_folder.Root, ["extract", .. arguments]);
        _folder["App.csproj"] = feed.Project(
            feed.Reference(),
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><InvariantGlobalization>true</InvariantGlobalization>"
        );
        _folder["Program.cs"] = Program;
        var before = Shell.Dotnet(_folder.Root, "run").Ok();

        Assert.Contains("+you owe {total:N2}.", Tool("Program.cs:3", "mail/remind", "--dry-run").Ok());
        Assert.Contains("Program.cs:6:36 or Program.cs:6:48", Tool("Program.cs:6", "other").Error);
        _folder["prompts/mail"] = "A file where the folder must go.";
        Assert.Contains("Nothing was changed", Tool("Program.cs:3", "mail/remind").Error);
        Assert.Equal(Program, _folder["Program.cs"]);
        File.Delete(_folder.At("prompts/mail"));

        var moved = Tool("Program.cs:3", "mail/remind");

        Assert.Contains("created prompts/mail/remind.md", moved.Ok().Replace('\\', '/'));
        Assert.Contains("The current culture formatted {total:N2}", moved.Error);
        Assert.Contains(
            "new App.Prompts.PromptLibrary().Mail.Remind(name: name, total: total).Render()",
            _folder["Program.cs"]
        );
        Assert.Equal(before, Shell.Dotnet(_folder.Root, "run", "--no-restore").Ok());
    }
}
