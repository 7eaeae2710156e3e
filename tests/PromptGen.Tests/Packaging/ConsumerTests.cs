using System.IO.Compression;
using System.Runtime.Loader;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PromptGen.Tests.Packaging;

/// <summary>Real builds of new projects, outside the checkout.</summary>
[Collection(nameof(PackedFeed))]
public sealed class ConsumerTests(PackedFeed feed) : IDisposable
{
    private const string Prompt = "---\nrole: R\n---\nYou are a {role}.\n";

    /// <summary>What Roslyn 4.8 itself brings to a .NET Framework process.</summary>
    private static readonly Dictionary<string, Version> Offered = new()
    {
        ["netstandard"] = new(2, 0, 0, 0),
        ["Microsoft.CodeAnalysis"] = new(4, 8, 0, 0),
        ["Microsoft.CodeAnalysis.CSharp"] = new(4, 8, 0, 0),
        ["System.Collections.Immutable"] = new(7, 0, 0, 0),
        ["System.Memory"] = new(4, 0, 1, 2),
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_package_builds_and_runs_under_awkward_paths_and_reports_errors_in_place()
    {
        const string App = "C# apps/my-app/";
        _folder[App + "my-app.csproj"] = feed.Project(
                feed.Reference("PromptGen.Loading")
                    + """
                    <AdditionalFiles Include="../texts/**/*.md" PromptRoot="../texts" PromptSyntax="plain" />
                    <AdditionalFiles Include="prompts/chat/system.md;other.md" />
                    """
            )
            .Replace("<TreatWarningsAsErrors>", "<NoWarn>PG0102</NoWarn><TreatWarningsAsErrors>");
        _folder[App + "prompts/me@home, 50%20 $(x).md"] = "---\nspare(int):\n---\nx";
        (
            _folder[App + "prompts/chat/system.md"],
            _folder[App + "prompts/c#/a;b/x.TXT"],
            _folder[App + "prompts/README.md"],
            _folder[App + "other.md"]
        ) = (Prompt, "{{ 'odd' | string.capitalizewords }}", "{{", "{{");
        _folder["C# apps/texts/raw.md"] = "{{ raw }}";
        _folder.Link("C# apps/texts/.#raw.md", "an editor's lock");
        File.WriteAllText(_folder.Prepare(App + "prompts/wide.prompt"), "é\r\n", Encoding.Unicode);
        _folder[App + "Program.cs"] = """
            var prompts = new my_app.Prompts.PromptLibrary();
            System.Console.Write($"{prompts.Chat.System("tutor")}{prompts.C.AB.X()} {prompts.Raw()} {prompts.MeHome5020X(1)} {prompts.Wide()}{PromptGen.Loading.PromptLoader.FromText("---\na: A\n---\n{a}").Get("prompt", new { a = "loaded" })}");
            """;

        Assert.Equal("You are a tutor.\nOdd {{ raw }} x é\nloaded", Shell.Dotnet(_folder.At(App), "run").Ok());

        Assert.Contains(
            "does not contain a definition for 'Chat'",
            Shell.Dotnet(_folder.At(App), "build", "--no-restore", "-p:EnableDefaultPromptItems=false").Output
        );

        _folder[App + "prompts/chat/system.md"] = Prompt.Replace("{role}", "{rol}");
        File.WriteAllBytes(_folder.At(App + "prompts/wide.prompt"), Encoding.Latin1.GetBytes("café"));
        var errors = Shell
            .Dotnet(_folder.At(App), "build", "--no-restore")
            .Output.Split('\n')
            .Where(line => line.Contains(": error "))
            .Distinct()
            .Order(StringComparer.Ordinal);
        Assert.Collection(
            errors,
            first => Assert.Contains("system.md(4,12): error PG0101", first),
            second => Assert.Contains("wide.prompt(1,4): error PG0003", second)
        );
    }

    [Fact]
    public void The_loader_depends_on_exactly_its_own_version_of_the_runtime()
    {
        ZipFile.ExtractToDirectory(Path.Combine(feed.Feed, $"PromptGen.Loading.{feed.Version}.nupkg"), _folder.Root);

        Assert.Contains(
            $"""<dependency id="PromptGen" version="[{feed.Version}]" """,
            _folder["PromptGen.Loading.nuspec"]
        );
    }

    [Fact]
    public void A_git_clone_serves_with_one_import()
    {
        _folder["app.csproj"] = feed.Project("""<None Update="Prompts/loaded/**" CopyToOutputDirectory="Always" />""")
            .Replace("Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Worker")
            .Replace("<ItemGroup>", $"""<Import Project="{feed.Clone}/src/PromptGen.props" /><ItemGroup>""");
        foreach (var name in (string[])["joke", "loaded"])
            (_folder[$"Prompts/{name}/skprompt.txt"], _folder[$"Prompts/{name}/config.json"]) = ("Hi", "{}");
        _folder["Prompts/p.md"] = "---\ntitle = \"T\"\n---\n{role}";
        _folder["Prompts/q.md"] = "---\nrole: R\n---\n{{ role | string.capitalizewords }}";
        _folder["Program.cs"] =
            """var prompts = new app.Prompts.PromptLibrary(); System.Console.Write(prompts.P("a") + prompts.Q("b"));""";

        Assert.Equal(
            "aB",
            Shell.Dotnet(_folder.Root, "run", "-p:RunAnalyzers=false", "-p:Version=" + feed.Version).Ok()
        );
        Assert.Equal(
            ["loaded/config.json", "loaded/skprompt.txt"],
            Repository.ReadTree(_folder.At("bin/Debug/net10.0/Prompts")).Keys
        );
    }

    [Theory]
    [InlineData("<TargetFrameworks>net10.0;net8.0;netstandard2.0</TargetFrameworks>", "")]
    [InlineData(
        "<TargetFrameworks>net8.0;netstandard2.0</TargetFrameworks><LangVersion>latest</LangVersion><Nullable>enable</Nullable>",
        """<PackageReference Include="Microsoft.Net.Compilers.Toolset" Version="4.14.0" />"""
    )]
    public void Generated_code_has_no_warnings_on_any_framework_or_an_older_compiler(string properties, string items)
    {
        _folder["lib.csproj"] = feed.Project(
            feed.Reference() + items,
            properties + "<GenerateDocumentationFile>true</GenerateDocumentationFile>"
        );
        foreach (
            var (path, text) in ((string[])["QuickStart", "Agents", "SupportTriage"]).SelectMany(sample =>
                Repository.ReadTree(Repository.At($"samples/{sample}/prompts"))
            )
        )
            _folder["prompts/" + path] = text;
        _folder["prompts/kinds.md"] =
            "---\nd(date):\nt?(datetime):\na(any):\noutput:\n  schema: { when: date, what: any }\n---\n{{ d }}{{ t }}{{ a.b }}";
        _folder["Use.cs"] =
            """internal static class Use { internal static string Text() => new lib.Prompts.PromptLibrary().Chat.System("a", "b"); }""";

        Assert.Contains(" 0 Warning(s)", Shell.Dotnet(_folder.Root, "build").Ok());
    }

    [Fact]
    public void It_works_beside_another_generators_YamlDotNet_and_the_apps_own_Scriban()
    {
        _folder["other/other.csproj"] = feed.Project(
            """<PackageReference Include="Microsoft.CodeAnalysis.CSharp" Version="4.8.0" /><PackageReference Include="YamlDotNet" Version="16.3.0" />""",
            "<TargetFramework>netstandard2.0</TargetFramework><CopyLocalLockFileAssemblies>true</CopyLocalLockFileAssemblies><NoWarn>RS1036</NoWarn>"
        );
        _folder["other/Other.cs"] = """
            using Microsoft.CodeAnalysis;
            [Generator] public class Other : IIncrementalGenerator
            {
                public void Initialize(IncrementalGeneratorInitializationContext context) => context.RegisterPostInitializationOutput(output => output.AddSource(
                    "Other", "class Other { public const int Yaml = " + new YamlDotNet.Serialization.Deserializer().GetType().Assembly.GetName().Version.Major + "; }"));
            }
            """;
        Shell.Dotnet(_folder.At("other"), "build", "-o", "out").Ok();
        _folder["app/app.csproj"] = feed.Project(
            feed.Reference()
                + """<PackageReference Include="Scriban" Version="5.5.1" /><Analyzer Include="../other/out/other.dll;../other/out/YamlDotNet.dll" />"""
        );
        _folder["app/prompts/p.md"] = "---\nrole: R\n---\n{{ role | string.capitalizewords }}";
        _folder["app/Program.cs"] =
            """System.Console.Write($"{Other.Yaml} {new app.Prompts.PromptLibrary().P("a")} {Scriban.Template.Parse("{{ 1 + 1 }}").Render()}");""";

        Assert.Equal("16 A 2", Shell.Dotnet(_folder.At("app"), "run").Ok());
    }

    [Fact]
    public void Prompts_in_one_package_are_called_and_included_by_another_project()
    {
        _folder["lib/PromptGen.TestPrompts.csproj"] = feed.Project(
            feed.Reference()
                + """<None Include="prompts/**/_*.md" Pack="true" PackagePath="prompts" /><None Include="PromptGen.TestPrompts.props" Pack="true" PackagePath="build" />""",
            $"<TargetFramework>net10.0</TargetFramework><Version>{feed.Version}</Version><RootNamespace>Acme</RootNamespace>"
        );
        _folder["lib/PromptGen.TestPrompts.props"] = """
            <Project><ItemGroup><AdditionalFiles Include="$(MSBuildThisFileDirectory)../prompts/**/*.md" PromptRoot="$(MSBuildThisFileDirectory)../prompts" /></ItemGroup></Project>
            """;
        (_folder["lib/prompts/acme/_tone.md"], _folder["lib/prompts/hello.md"]) = ("Be {style}.", "Hello {name}.");
        Shell.Dotnet(_folder.At("lib"), "pack", "-o", feed.Feed).Ok();
        _folder["app/app.csproj"] = feed.Project(feed.Reference() + feed.Reference("PromptGen.TestPrompts"));
        _folder["app/prompts/p.md"] = "{{ include 'acme/tone' style: 'kind' }}";
        _folder["app/Program.cs"] =
            """System.Console.Write(new Acme.Prompts.PromptLibrary().Hello("A") + new app.Prompts.PromptLibrary().P());""";

        Assert.Equal("Hello A.Be kind.", Shell.Dotnet(_folder.At("app"), "run").Ok());
    }

    [Fact]
    public void The_tool_installs_into_an_empty_folder()
    {
        Shell
            .Dotnet(
                _folder.Root,
                "tool",
                "install",
                "PromptGen.Tool",
                "--version",
                feed.Version,
                "--source",
                feed.Feed,
                "--tool-path",
                "tool"
            )
            .Ok();
        Shell.Run(_folder.At("tool/promptgen"), _folder.Root, ["init"]).Ok();

        Assert.Equal(
            "You are a a. Your personality is b.\n",
            Shell
                .Run(
                    _folder.At("tool/promptgen"),
                    _folder.Root,
                    ["render", "chat/system", "--var", "role=a", "--var", "personality=b"]
                )
                .Ok()
        );
    }

    [Fact]
    public void The_packed_generator_loads_nothing_that_a_NET_Framework_host_lacks()
    {
        ZipFile.ExtractToDirectory(Path.Combine(feed.Feed, $"PromptGen.{feed.Version}.nupkg"), _folder.Root);
        var host = new RecordingHost(_folder.At("analyzers/dotnet/cs"));
        var generator = (IIncrementalGenerator)
            host.LoadFromAssemblyName(new("PromptGen.Generator")).CreateInstance("PromptGen.Generator.PromptGenerator");
        var project = new TestProject(Repository.ReadTree(Repository.At("samples/SupportTriage/prompts")))
        {
            ["t.txt"] = "---\na = [1]\n---\n{x}",
            ["bad.md"] = "{{ if 1.5e3 + }}",
        };

        var result = CSharpGeneratorDriver
            .Create(
                [generator.AsSourceGenerator()],
                project.AdditionalFiles.Select(file => TestProject.TextOf(file.Path, file.Text))
            )
            .RunGenerators(project.Compilation())
            .GetRunResult();

        Assert.Equal(["PG0002"], result.Diagnostics.Select(diagnostic => diagnostic.Id));
        Assert.All(host.Borrowed, asked =>
            Assert.True(asked.Version <= Offered.GetValueOrDefault(asked.Name), asked.FullName)
        );
        Assert.All(["Scriban", "YamlDotNet", "Tomlyn"], library =>
            Assert.Contains(library, _folder["THIRD-PARTY-NOTICES.txt"])
        );
    }

    /// <summary>Loads what the package holds, and notes what has to come from the host.</summary>
    private sealed class RecordingHost(string folder) : AssemblyLoadContext
    {
        public List<System.Reflection.AssemblyName> Borrowed { get; } = [];

        protected override System.Reflection.Assembly Load(System.Reflection.AssemblyName assemblyName)
        {
            var path = Path.Combine(folder, assemblyName.Name + ".dll");
            if (File.Exists(path))
                return LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));

            Borrowed.Add(assemblyName);
            return null;
        }
    }
}
