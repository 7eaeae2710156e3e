namespace PromptGen.Tests.Packaging;

/// <summary>Which files make a real build run again, and which it publishes.</summary>
[Collection(nameof(PackedFeed))]
public sealed class BuildInputTests(PackedFeed feed) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_based_app_never_runs_an_old_prompt()
    {
        _folder["app.cs"] = $"""
            #:package PromptGen@{feed.Version}
            #:property RestoreAdditionalProjectSources={feed.Feed}
            #:property ArtifactsPath={_folder.At(".artifacts")}
            #:property PublishAot=false
            #:property NuGetAudit=false
            var prompt = new app.Prompts.PromptLibrary().P();
            Console.Write(prompt.Render() + " " + prompt.Info.Model);
            """;
        (_folder["prompts/p.md"], _folder["shared.md"]) = ("{{ include 'part' }}", "one");
        _folder.Link("prompts/_part.md", "../shared.md");
        Outcome Run() => Shell.Dotnet(_folder.Root, "run", "app.cs");
        Assert.Equal("one ", Run().Ok());

        _folder["shared.md"] = "two";
        Assert.Equal("two ", Run().Ok());

        _folder["prompts/_defaults.yaml"] = "model: m";
        Assert.Equal("two m", Run().Ok());

        File.Delete(_folder.At("prompts/_part.md"));
        Assert.Contains("error PG0106", Run().Output);
    }

    [Fact]
    public void A_YAML_file_fails_no_build_that_has_not_asked_for_it()
    {
        _folder["app.csproj"] = feed.Project(feed.Reference());
        _folder["Program.cs"] = "System.Console.Write(new app.Prompts.PromptLibrary().Warned());";
        _folder["prompts/faulty.yaml"] = "template: '{{time.now}}'";
        _folder["prompts/warned.yml"] = "template: Hi {{$who}}";
        _folder["prompts/other.test.yaml"] = "suite: of another tool";

        var output = Shell.Dotnet(_folder.Root, "build", "-warnaserror", "-p:TreatWarningsAsErrors=true").Ok();

        Assert.Contains("warning PG0011", output);
        Assert.Contains("warning PG0012", output);
        Assert.Contains("warning PG0401", output);
        Assert.Contains(
            "error PG0011",
            Shell.Dotnet(_folder.Root, "build", "--no-incremental", "-p:WarningsAsErrors=PG0011").Output
        );
    }

    [Fact]
    public void A_web_app_sees_the_lock_file_and_publishes_only_the_JSON_that_it_reads()
    {
        _folder["web.csproj"] = feed.Project(
                feed.Reference() + """<None Update="prompts/loaded/**" CopyToOutputDirectory="PreserveNewest" />"""
            )
            .Replace("Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Web");
        _folder["Program.cs"] = "System.Console.Write(new web.Prompts.PromptLibrary().Joke());";
        foreach (var name in (string[])["joke", "loaded"])
            (_folder[$"prompts/{name}/skprompt.txt"], _folder[$"prompts/{name}/config.json"]) = ("Hi", "{}");
        _folder["prompts/config.json"] = "{}";
        Shell.Tool(_folder.Root, "lock").Ok();
        foreach (var file in (string[])["joke.test.yaml", "loaded.tests.yml"])
            (_folder[$"prompts/{file}"], _folder[$"prompts/{file.Split('.')[0]}.recording.json"]) = ("", "{}");

        Shell.Dotnet(_folder.Root, "publish", "-o", "bin/out").Ok();

        Assert.Equal(
            ["prompts/config.json", "prompts/loaded/config.json", "prompts/loaded/skprompt.txt"],
            Repository
                .ReadTree(_folder.At("bin/out"))
                .Keys.Where(path => path.StartsWith("prompts", StringComparison.Ordinal))
                .Order()
        );
        Assert.Contains(
            "\"Identity\": \"prompts.lock.json\"",
            Shell.Dotnet(_folder.Root, "msbuild", "-getItem:AdditionalFiles").Ok()
        );
    }
}
