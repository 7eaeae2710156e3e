using System.Text;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Microsoft.Extensions.AI;
using PromptGen.Generator;

namespace PromptGen.Tests.Support;

/// <summary>A project in memory: prompt files by their path from the root, and C#.</summary>
internal sealed class TestProject
{
    public const string ManifestPath = "/app/obj/PromptGen.manifest";

    public static readonly MetadataReference[] References =
    [
        .. Net100.References.All,
        MetadataReference.CreateFromFile(typeof(Prompt).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(ChatMessage).Assembly.Location),
    ];

    public TestProject(IEnumerable<KeyValuePair<string, string>> files = null) => Files = new(files ?? []);

    public Dictionary<string, string> Files { get; }

    public Dictionary<string, string> Settings { get; } = new() { ["project"] = "/app", ["rootNamespace"] = "App" };

    public string Code { get; set; } = "";

    public List<MetadataReference> MoreReferences { get; } = [];

    public string Lock { get; set; }

    public LanguageVersion Language { get; set; } = LanguageVersion.Latest;

    public CSharpParseOptions ParseOptions => new(Language, DocumentationMode.Diagnose);

    public string Manifest =>
        string.Join(
            '\n',
            Settings
                .Select(setting => $"{setting.Key}\t{setting.Value}")
                .Concat(Files.Keys.Select(path => $"file\t/app/prompts/{path}\tprompts"))
        );

    public IEnumerable<(string Path, string Text)> AdditionalFiles =>
        Files
            .Select(file => ("/app/prompts/" + file.Key, file.Value))
            .Append((ManifestPath, Manifest))
            .Concat(Lock is null ? [] : [("/app/prompts.lock.json", Lock)]);

    public string this[string path]
    {
        get => Files[path];
        set => Files[path] = value;
    }

    public static AdditionalText TextOf(string path, string text) => new MemoryText(path, text);

    public TestProject With(string setting, string value)
    {
        Settings[setting] = value;
        return this;
    }

    public CSharpCompilation Compilation() =>
        CSharpCompilation.Create(
            Settings["rootNamespace"],
            [
                CSharpSyntaxTree.ParseText(
                    Code,
                    ParseOptions.WithDocumentationMode(DocumentationMode.Parse),
                    "/app/Program.cs",
                    Encoding.UTF8
                ),
            ],
            References.Concat(MoreReferences),
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: Language == LanguageVersion.CSharp7_3
                    ? NullableContextOptions.Disable
                    : NullableContextOptions.Enable
            ).WithSpecificDiagnosticOptions([
                new("CS1701", ReportDiagnostic.Suppress),
                new("CS1702", ReportDiagnostic.Suppress),
            ])
        );

    // Tracking steps is very slow with many files.
    public GeneratorDriver Driver(IEnumerable<AdditionalText> texts = null, bool tracksSteps = false) =>
        CSharpGeneratorDriver.Create(
            [new PromptGenerator().AsSourceGenerator()],
            texts ?? AdditionalFiles.Select(file => TextOf(file.Path, file.Text)),
            ParseOptions,
            driverOptions: new GeneratorDriverOptions(default, tracksSteps)
        );

    public Build Build()
    {
        var driver = Driver()
            .RunGeneratorsAndUpdateCompilation(Compilation(), out var compilation, out var diagnostics);
        Assert.Null(driver.GetRunResult().Results[0].Exception);
        return new Build(driver, compilation, diagnostics);
    }

    /// <summary>Compiles and runs C# statements that can use <c>prompts</c>, and gives what they return.</summary>
    public object Run(string statements)
    {
        var types = Code;
        Code = $$"""
            using System; using System.Linq; using System.Collections.Generic; using Microsoft.Extensions.AI; using PromptGen; using App.Prompts;
            using System.ComponentModel; using System.ComponentModel.DataAnnotations; using System.Text.Json; using System.Text.Json.Serialization;
            {{types}}
            public static class Caller { public static object? Run() { var prompts = new PromptLibrary(); {{statements}} } }
            """;
        var run = Build().Load().GetType("Caller").GetMethod("Run").CreateDelegate<Func<object>>();
        Code = types;
        return run();
    }

    public string Text(string call) => (string)Run($"return ({call}).ToString();");

    private sealed class MemoryText(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(text, Encoding.UTF8);
    }
}
