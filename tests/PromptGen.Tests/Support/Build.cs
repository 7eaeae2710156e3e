using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using PromptGen.Compiler.Formats;

namespace PromptGen.Tests.Support;

/// <summary>The result of running the generator on a <see cref="TestProject"/>.</summary>
internal sealed class Build(GeneratorDriver driver, Compilation compilation, IReadOnlyList<Diagnostic> diagnostics)
{
    private readonly AssemblyLoadContext _context = new(null, isCollectible: true);
    private Assembly _assembly;

    public GeneratorDriver Driver => driver;

    public Compilation Compilation => compilation;

    /// <summary>Whether the assembly carries its debug symbols, so that a stack trace has files and lines.</summary>
    public bool HasSymbols { get; set; }

    /// <summary>The generator's diagnostics as <c>path(line,column): ID: message</c>.</summary>
    public List<string> Problems => [.. diagnostics.Select(Describe)];

    public List<string> Ids => [.. diagnostics.Select(diagnostic => diagnostic.Id)];

    public List<string> Errors =>
        [.. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(Describe)];

    /// <summary>The errors, and the warnings that stand for errors in Liquid and YAML files.</summary>
    public List<string> Faults =>
        [.. Errors, .. diagnostics.Where(diagnostic => diagnostic.Id == "PG0011").Select(Describe)];

    /// <summary>The C# compiler's own errors and warnings.</summary>
    public List<string> CSharpProblems =>
        [
            .. compilation
                .GetDiagnostics()
                .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
                .Select(diagnostic => diagnostic.ToString()),
        ];

    public static string Describe(Diagnostic diagnostic)
    {
        var place = diagnostic.Location.GetLineSpan();
        return $"{place.Path.Replace("/app/prompts/", "")}({place.StartLinePosition.Line + 1},{place.StartLinePosition.Character + 1}): {diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
    }

    public string Source(string name) =>
        driver
            .GetRunResult()
            .Results[0]
            .GeneratedSources.Single(source => source.HintName == name + ".g.cs")
            .SourceText.ToString();

    public Assembly Load(bool allowsPromptErrors = false)
    {
        Assert.True(allowsPromptErrors || Faults.Count == 0, string.Join('\n', Faults));
        if (_assembly is not null)
            return _assembly;

        return _assembly = _context.LoadFromStream(new MemoryStream(Image()));
    }

    /// <summary>Lets this build's code call a library that it references.</summary>
    public Build Using(Build library)
    {
        _context.LoadFromStream(new MemoryStream(library.Image()));
        return this;
    }

    public byte[] Image()
    {
        using var stream = new MemoryStream();
        var faults = compilation
            .Emit(stream, options: HasSymbols ? new(debugInformationFormat: DebugInformationFormat.Embedded) : null)
            .Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
            .Take(8)
            .ToList();
        Assert.True(
            faults.Count == 0,
            string.Join(
                '\n',
                faults.Select(fault =>
                    $"{fault}\n{fault.Location.SourceTree?.GetText().Lines.GetLineFromPosition(fault.Location.SourceSpan.Start)}"
                )
            )
        );
        return stream.ToArray();
    }

    public object Library(PromptOptions options = null) =>
        Load(allowsPromptErrors: true)
            .GetType("App.Prompts.PromptLibrary")
            .GetConstructor([typeof(PromptOptions)])
            .Invoke(BindingFlags.DoNotWrapExceptions, null, [options], null);

    /// <summary>Calls the generated method for an id, with its arguments taken from JSON.</summary>
    public Prompt Call(string id, string inputs = "{}", object library = null)
    {
        var (owner, method) = Find(id, library ?? Library());
        return (Prompt)
            method.Invoke(
                owner,
                BindingFlags.DoNotWrapExceptions,
                null,
                JsonArguments.For(method, JsonElement.Parse(inputs)),
                null
            );
    }

    /// <summary>Whether a caller who holds such values would find that the method's parameters take them.</summary>
    public bool Takes(string id, string inputs, bool wholeFitsDouble) =>
        JsonArguments.Fit(Find(id, Library()).Method, JsonElement.Parse(inputs), wholeFitsDouble);

    /// <summary>Whether the prompt's class renders it in C# of its own, and not through Scriban.</summary>
    public static bool RendersDirectly(Type prompt) =>
        Array.Exists(
            prompt.GetMethods(BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly),
            method => method.Name is "RenderCore" or "MessagesCore" or "WriteCore"
        );

    public Type ClassOf(string id) => Find(id, Library()).Method.ReturnType;

    /// <summary>Frees the assembly, for tests that load very many.</summary>
    public void Unload() => _context.Unload();

    private static (object Owner, MethodInfo Method) Find(string id, object library)
    {
        var path = new PromptPath(id + ".md");
        var owner = path.Namespace.Aggregate(library, (group, name) =>
            group.GetType().GetProperty(name).GetValue(group)
        );
        var method = owner
            .GetType()
            .GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance)
            .First(one => one.Name == path.Name && one.ReturnType.IsAssignableTo(typeof(Prompt)));
        return (owner, method);
    }
}
