using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace PromptGen.Tests.Packaging;

[Collection(nameof(PackedFeed))]
public sealed class ToolProjectKindTests(PackedFeed feed, Chromium browser) : IClassFixture<Chromium>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_several_frameworks_a_packaged_partial_and_another_root_it_agrees_with_the_first_build()
    {
        _folder["texts/Texts.csproj"] = feed.Project(
            """<None Include="prompts/**" Pack="true" PackagePath="prompts" /><None Include="PromptGen.Texts.props" Pack="true" PackagePath="buildTransitive" />""",
            $"<TargetFramework>net8.0</TargetFramework><PackageId>PromptGen.Texts</PackageId><Version>{feed.Version}</Version>"
        );
        _folder["texts/PromptGen.Texts.props"] =
            """<Project><ItemGroup><AdditionalFiles Include="$(MSBuildThisFileDirectory)../prompts/**/*.md" PromptRoot="$(MSBuildThisFileDirectory)../prompts" /></ItemGroup></Project>""";
        _folder["texts/prompts/brand/_tone.md"] = "Be kind to {{ customer.name }}.";
        Shell.Dotnet(_folder.At("texts"), "pack", "-o", feed.Feed).Ok();

        _folder["app/App.csproj"] = feed.Project(
            feed.Reference()
                + feed.Reference("PromptGen.Texts")
                + """<AdditionalFiles Include="../more/**/*.md" PromptRoot="../more" />""",
            "<OutputType>Exe</OutputType><TargetFrameworks>net10.0;net8.0</TargetFrameworks><UseAppHost>false</UseAppHost>"
        );
        _folder["app/Program.cs"] = """
            System.Console.Write(new App.Prompts.PromptLibrary().Hello(new("Ann", 1.50m)));
            #if NET10_0
            public record Customer(string Name, decimal Owed);
            #else
            public record Customer(string Nickname, decimal Owed);
            #endif
            """;
        _folder["app/prompts/hello.md"] =
            "---\ncustomer(Customer):\n---\n{{ include 'brand/tone' }} {{ include 'debt' }}";
        _folder["more/_debt.md"] = "Owes {{ customer.owed }}.";
        var built = Shell.Dotnet(_folder.At("app"), "run", "-f", "net10.0").Ok();

        Assert.Equal("Be kind to Ann. Owes 1.50.", built);
        Assert.Equal(built, Tool("render", "hello", "--var", """customer={"Name":"Ann","Owed":1.50}""").Ok());
        Assert.Contains("0 errors", Tool("check").Error);

        _folder["app/prompts/other.md"] = "---\ncustomer(int):\n---\n{{ include 'brand/tone' }}";
        var problem = Tool("check").Output.Split('\n').First(line => line.Contains("error PG"));
        var message = problem[problem.IndexOf("error PG", StringComparison.Ordinal)..].Trim();
        Assert.Contains(message, Shell.Dotnet(_folder.At("app"), "build", "--no-restore", "-f", "net10.0").Output);
    }

    [Fact]
    public void Another_project_s_types_are_as_a_build_sees_them_and_code_that_does_not_run_is_named()
    {
        _folder["lib/Lib.csproj"] = feed.Project("", "<TargetFramework>net10.0</TargetFramework>");
        _folder["lib/Types.cs"] = """
            public class Verdict { public int Score { get; set; } = 5; }
            [System.Flags] public enum Rights { None = 0, Read = 1, Write = 2 }
            public class Stored { public Stored(int id) => Id = id; public int Id { get; } }
            public record Trimmed(string Name) { public string Name { get; } = Name.Trim(); }
            public record All(Rights Rights, System.Collections.Generic.SortedSet<int> Set, Stored[] Stored, Trimmed Trimmed);
            """;
        _folder["app/App.csproj"] = feed.Project(
            feed.Reference() + """<ProjectReference Include="../lib/Lib.csproj" />""",
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>"
        );
        _folder["app/Program.cs"] =
            """System.Console.Write(new App.Prompts.PromptLibrary().P(new(Rights.Write | Rights.Read, [1], [], new("a"))));""";
        _folder["app/prompts/p.md"] = "---\nall(All):\noutput: { schema: Verdict }\n---\n{{ all }} {{ output_schema }}";
        var built = Shell.Dotnet(_folder.At("app"), "run").Ok();

        var outcome = Tool(
            "render",
            "p",
            "--var",
            """all={"Rights":"Write,Read","Set":[1],"Stored":[],"Trimmed":{"Name":"a"}}"""
        );
        Assert.Equal(built, outcome.Ok());
        Assert.Contains("merge or change it: Rights, SortedSet<int>, Trimmed.", outcome.Error);
    }

    [Fact]
    public void A_lock_file_of_the_first_release_shows_no_break_now_that_types_are_seen()
    {
        var release = Repository.At("tests/PromptGen.Tests/Compatibility/Releases/0.1.0");
        foreach (var (path, text) in Repository.ReadTree(Path.Combine(release, "prompts")))
            _folder["app/prompts/" + path] = text;
        _folder["app/prompts.lock.json"] = File.ReadAllText(Path.Combine(release, "prompts.lock.json"));
        Restore(File.ReadAllText(Path.Combine(release, "Program.cs.txt")));

        Assert.Contains("unchecked", Tool("check", "--no-project").Error);
        Assert.DoesNotContain("unchecked", Tool("check").Error);
        Assert.Equal(Tool("diff", "--no-project").Ok(), Tool("diff").Ok());
    }

    [BrowserFact]
    public async Task The_preview_has_forms_for_the_projects_types_and_names_computed_members()
    {
        _folder["app/prompts/p.md"] =
            "---\ncustomer(Customer):\nshape(Shape):\n---\n{{ customer.tier }} {{ customer.home.city }} {{ customer.label }} {{ shape.radius }}";
        Restore(
            """
            using System.Text.Json.Serialization;
            public enum Tier { Free, Gold }
            public record Address(string City, int Floor = 3);
            public record Customer(Tier Tier, Address Home) { public string Label => "x"; }
            [JsonDerivedType(typeof(Circle), "circle"), JsonDerivedType(typeof(Pair), "pair")] public abstract record Shape;
            public record Circle(decimal Radius) : Shape;
            public record Pair(Shape[] Parts) : Shape;
            """
        );
        using var preview = Shell.Start(
            "dotnet",
            _folder.At("app"),
            [Shell.ToolPath, "preview", "--port", "0"],
            ("PROMPTGEN_CACHE", _folder.At("cache"))
        );
        try
        {
            await browser.PreviewAsync(await preview.StandardOutput.ReadLineAsync(), "p", FillAsync);
        }
        finally
        {
            preview.Kill(entireProcessTree: true);
        }
    }

    private static async Task FillAsync(IPage page)
    {
        ILocator Control(string name) => page.GetByLabel(name, new() { Exact = true });
        await Expect(page.Locator(".unseen")).ToContainTextAsync("hold only what the input gives: Label.");
        await Expect(Control("customer.Home.Floor")).ToHaveValueAsync("3");
        await Control("customer.Tier").SelectOptionAsync("Gold");
        await Control("customer.Home.City").FillAsync("Oslo");
        await Control("customer.Label").FillAsync("typed");
        await Control("Case of shape").SelectOptionAsync("circle");
        await Control("shape.Radius").FillAsync("1.50");
        await Control("Case of shape").SelectOptionAsync("pair");
        await Control("Add to shape.Parts").ClickAsync();
        await Expect(Control("shape.Parts[0]")).ToHaveClassAsync("json");

        await Control("Case of shape").SelectOptionAsync("circle");
        await Expect(page.Locator(".message pre")).ToHaveTextAsync("Gold Oslo typed 1.50");
    }

    private void Restore(string code)
    {
        _folder["app/App.csproj"] = feed.Project(feed.Reference(), "<TargetFramework>net10.0</TargetFramework>");
        _folder["app/Types.cs"] = code;
        Shell.Dotnet(_folder.At("app"), "restore").Ok();
    }

    private Outcome Tool(params string[] arguments) =>
        WarmTool.Run(_folder.At("app"), arguments, ("PROMPTGEN_CACHE", _folder.At("cache")));
}
