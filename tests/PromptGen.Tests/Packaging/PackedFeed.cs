namespace PromptGen.Tests.Packaging;

/// <summary>Packs the product from a git clone of the working tree, once, under a version that no cache has seen.</summary>
public sealed class PackedFeed : IDisposable
{
    private readonly TempFolder _folder = new();

    public PackedFeed()
    {
        var files = Directory
            .EnumerateFiles(Repository.Root)
            .Concat(Directory.EnumerateFiles(Repository.At("src"), "*", SearchOption.AllDirectories))
            .Select(file => Path.GetRelativePath(Repository.Root, file))
            .Where(file => !file.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj" or ".git"));
        foreach (var file in files)
            File.Copy(Repository.At(file), _folder.Prepare("origin/" + file));

        string[][] steps =
        [
            ["init", "-q"],
            ["add", "-A"],
            ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "test"],
            ["clone", "-q", ".", Clone],
        ];
        Array.ForEach(steps, step => Shell.Run("git", _folder.At("origin"), step).Ok());
        File.WriteAllText(
            Path.Combine(Clone, "Packages.slnx"),
            $"<Solution>{string.Concat(Directory.GetFiles(Path.Combine(Clone, "src"), "*.csproj", SearchOption.AllDirectories).Select(project => $"<Project Path=\"{project}\" />"))}</Solution>"
        );
        Shell
            .Dotnet(
                Clone,
                "pack",
                "Packages.slnx",
                "-c",
                "Debug",
                "-o",
                Feed,
                "-p:Version=" + Version,
                "-p:RunAnalyzers=false"
            )
            .Ok();
    }

    public string Version { get; } = $"0.3.0-test{DateTime.UtcNow.Ticks}";

    public string Feed => _folder.At("feed");

    public string Clone => _folder.At("clone");

    public string Reference(string package = "PromptGen") =>
        $"""<PackageReference Include="{package}" Version="{Version}" />""";

    /// <summary>A project file outside the checkout that restores from this feed too.</summary>
    public string Project(
        string items,
        string properties = "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>"
    ) =>
        $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                {properties}
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors><NuGetAudit>false</NuGetAudit>
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
            </Project>
            """;

    public void Dispose()
    {
        var cache = Shell
            .Dotnet(_folder.Root, "nuget", "locals", "global-packages", "--list")
            .Ok()
            .Split(':', 2)[1]
            .Trim();
        foreach (
            var restored in Directory
                .GetDirectories(cache, "promptgen*")
                .Select(package => Path.Combine(package, Version))
                .Where(Directory.Exists)
        )
            Directory.Delete(restored, recursive: true);
        foreach (var file in Directory.EnumerateFiles(_folder.Root, "*", SearchOption.AllDirectories))
            File.SetAttributes(file, FileAttributes.Normal);
        _folder.Dispose();
    }
}

[CollectionDefinition(nameof(PackedFeed))]
public sealed class PackedFeedUsers : ICollectionFixture<PackedFeed>;
