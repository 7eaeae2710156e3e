using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using PromptGen.Catalog;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Emit;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.CompilerServices;
using PromptGen.Loading.Files;
using PromptGen.Loading.Rendering;
using PromptGen.Values;

namespace PromptGen.Loading;

/// <summary>Prompts read at run time, by the same compiler as the build. Each file is read when first used, and again only if that failed. Safe to share between threads.</summary>
public sealed class PromptLoader : IPromptCatalog
{
    private readonly CompileOptions _compile;
    private readonly PromptContext _context;
    private readonly ConcurrentDictionary<string, LoadedTemplate> _templates = new();
    private readonly ConcurrentDictionary<string, PromptEntry> _entries = new();
    private readonly ConcurrentDictionary<Route, RouteChooser> _choosers = new(ReferenceEqualityComparer.Instance);

    internal PromptLoader(PromptFolder folder, PromptLoaderOptions? options, bool tracesOrigins = false)
    {
        Folder = folder;
        var schemas = options?.Schemas.ToDictionary(
            schema => schema.Key,
            schema => JsonReader.Read(schema.Value.GetRawText(), $"the schema '{schema.Key}'")
        )
            ?? [];
        _compile = folder.Project.Options with
        {
            FindType = name =>
                schemas.TryGetValue(name, out var schema)
                    ? JsonSchemaReader.Read(schema)
                    : folder.Project.Options.FindType(name),
            LeavesUndeclaredOpen = true,
            TracesOrigins = tracesOrigins,
        };
        _context = new PromptContext(
            new PromptOptions
            {
                Environment = options?.Environment,
                Environments = options?.Environments,
                CountTokens = options?.CountTokens,
                Tools = options?.Tools,
            }
        );
    }

    /// <summary>The ids of the prompts and routes, sorted: <c>chat/system</c>, <c>question/user</c>.</summary>
    /// <remarks>A Liquid or YAML file with errors is not among them.</remarks>
    public IReadOnlyList<string> Ids => [.. Folder.Ids.Where(id => !FilesOf(id).Any(IsLeftOut))];

    internal PromptFolder Folder { get; }

    /// <summary>Loads the prompts under a folder.</summary>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static PromptLoader FromDirectory(string path, PromptLoaderOptions? options = null) =>
        new(PromptFolder.Open(Path.GetFullPath(path), options?.Syntax), options);

    /// <summary>Loads one file. Its id is its name without the extension, and its folder is the root for includes.</summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public static PromptLoader FromFile(string path, PromptLoaderOptions? options = null) =>
        new(PromptFolder.OpenFile(path, options?.Syntax), options);

    /// <summary>Loads a text as if it were a file of the given name, whose extension chooses the format. By default its id is <c>prompt</c>.</summary>
    public static PromptLoader FromText(string text, string name = "prompt.md", PromptLoaderOptions? options = null) =>
        FromTexts(new Dictionary<string, string> { [name] = text }, options);

    /// <summary>Loads texts as if they were the files of a folder, by their paths within it.</summary>
    public static PromptLoader FromTexts(
        IReadOnlyDictionary<string, string> files,
        PromptLoaderOptions? options = null
    ) => new(PromptFolder.Of(files, options?.Syntax), options);

    /// <summary>Checks every file now, where otherwise each is checked when first used.</summary>
    /// <remarks>As in a build, a Liquid or YAML file that was found in a folder is left out if it has errors. Asking for it gives them.</remarks>
    /// <exception cref="PromptLoadException">Some file has errors.</exception>
    public void Validate()
    {
        var (_, problems) = Folder.Check(_compile);
        if (Folder.HasNamedFiles)
            problems = problems.ConvertAll(problem => problem.Cause is { Rule.IsError: true } error ? error : problem);
        if (problems.Exists(problem => problem.Rule.IsError || problem.Rule == Rule.LeftOut))
            Folder.ForgetFailures(Folder.Prompts.Concat(Folder.Partials), _compile);
        if (problems.Exists(problem => problem.Rule.IsError))
            throw new PromptLoadException(null, problems.Distinct());
    }

    /// <summary>Describes a prompt. For a route, this is its first branch; a branch's own id is its path, as in <c>question/[type]/basic/user</c>.</summary>
    /// <exception cref="PromptNotFoundException">There is no such prompt.</exception>
    /// <exception cref="PromptLoadException">Its file has errors.</exception>
    public PromptInfo GetInfo(string id) => Load(FindFile(id) ?? FindRoute(id).Files[0]).Definition.Info;

    /// <summary>Fills a prompt from a dictionary, or from an object's public members. With an output schema the result is a <c>Prompt&lt;JsonElement&gt;</c>.</summary>
    /// <param name="id">The prompt's path from the root, without its extension.</param>
    /// <param name="inputs">A value for each input and route parameter. Other members are ignored.</param>
    /// <exception cref="PromptNotFoundException">There is no such prompt, or no file for a route value.</exception>
    /// <exception cref="PromptLoadException">Its file has errors.</exception>
    /// <exception cref="PromptInputException">Inputs are missing, of the wrong type or against their rules. It lists them all.</exception>
    [RequiresUnreferencedCode(ReflectedValues.Warning)]
    public Prompt Get(string id, object? inputs = null) => Fill(id, ReflectedValues.From(inputs));

    /// <summary>Fills a prompt from a JSON object. With an output schema the result is a <c>Prompt&lt;JsonElement&gt;</c>.</summary>
    /// <inheritdoc cref="Get(string, object?)"/>
    public Prompt Get(string id, JsonElement inputs) => Fill(id, JsonValues.From(inputs));

    /// <inheritdoc/>
    /// <exception cref="PromptLoadException">Some file has errors.</exception>
    public IReadOnlyList<PromptEntry> GetEntries() => [.. Ids.Select(GetEntry)];

    /// <inheritdoc/>
    /// <exception cref="PromptLoadException">Its file, or one of a route's, has errors.</exception>
    public PromptEntry GetEntry(string id) => _entries.GetOrAdd(id, MakeEntry);

    PromptEntry IPromptCatalog.GetEntry<TPrompt>() =>
        throw new PromptNotFoundException(
            typeof(TPrompt).Name,
            "A loader's prompts have no generated classes. Ask for one by its id."
        );

    internal Prompt Fill(string id, object? values)
    {
        var prompt = TryFill(id, values, out var problems);
        return prompt ?? throw (problems.Count == 1 ? problems[0] : new PromptInputException(problems));
    }

    internal Prompt? TryFill(string id, object? values, out List<PromptInputException> problems)
    {
        var binder = new InputBinder(Load(Choose(id, ref values)), values, _context);
        problems = binder.Problems;
        try
        {
            return binder.Bind() is { } filling ? PromptContext.AttachAndFit(_context, filling.ToPrompt()) : null;
        }
        catch (PromptInputException pastBudget)
        {
            problems.Add(pastBudget);
            return null;
        }
    }

    /// <summary>The file for an id. For a route, the chosen folders' names are put into <paramref name="values"/>.</summary>
    internal PromptPath Choose(string id, ref object? values)
    {
        if (FindFile(id) is { } file)
            return file;

        var route = FindRoute(id);
        var named = values as RecordValue ?? RecordValue.Of([]);
        var (branch, folders) = _choosers
            .GetOrAdd(route, _ => new RouteChooser(RouteWriter.Write(route)))
            .Choose(name => named.FindLoose(name) is { } given ? ValuePrinter.Print(given) : null);

        var chosen = folders.Select(one => KeyValuePair.Create(one.Name, (object?)one.Folder));
        values = RecordValue.Of(chosen.Concat(named.Members));
        return route.Files.First(one => one.Id == branch);
    }

    internal Route FindRoute(string id) => Folder.Routes.FirstOrDefault(route => route.Id == id) ?? throw NotFound(id);

    internal PromptPath? FindFile(string id) =>
        Folder.WithId(id) switch
        {
            [] => null,
            [var only] => only,
            [var first, var second, ..] => throw new PromptLoadException(
                id,
                [
                    Problems.NameClash(
                        Folder.Parse(second).File.Start,
                        $"'{first.Path}'",
                        $"'{second.Path}'",
                        first.ClassName
                    ),
                ]
            ),
        };

    private PromptEntry MakeEntry(string id) =>
        FindFile(id) is { } file
            ? Load(file).ToEntry(_context)
            : new RouteEntry(RouteWriter.Write(FindRoute(id)), branch => (FileEntry)GetEntry(branch));

    private PromptException NotFound(string id)
    {
        if (Folder.WhyOutranked(id) is { Count: > 0 } clashes)
            return new PromptLoadException(id, clashes);

        var advice =
            Folder.WhyIgnored(id) is { } cause ? cause
            : Spelling.Closest(id, Folder.Ids) is { } meant ? $"Did you mean '{meant}'?"
            : Folder.Ids.Any() ? $"There are {Problems.List(Folder.Ids)}."
            : "There are no prompt files.";
        return new PromptNotFoundException(id, $"There is no prompt '{id}'. {advice}");
    }

    private IReadOnlyList<PromptPath> FilesOf(string id) =>
        Folder.WithId(id) is { Count: > 0 } files ? files : FindRoute(id).Files;

    private bool IsLeftOut(PromptPath file) => file.IsOptional && Folder.Compile(file, _compile).HasErrors;

    private LoadedTemplate Load(PromptPath file) => _templates.GetOrAdd(file.Path, _ => Compile(file));

    private LoadedTemplate Compile(PromptPath file)
    {
        var prompt = Folder.Compile(file, _compile);
        if (prompt.HasErrors)
            Folder.ForgetFailures([file], _compile);
        return new LoadedTemplate(prompt);
    }
}
