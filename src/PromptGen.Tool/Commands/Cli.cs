using System.CommandLine;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Loading;
using PromptGen.Loading.Files;
using PromptGen.Tool.Describing;
using PromptGen.Tool.Projects;

namespace PromptGen.Tool.Commands;

/// <summary>What the commands share: their common options, and the exit code for each kind of failure.</summary>
internal static class Cli
{
    public static readonly Option<string?> Root = new("--root")
    {
        Description = "The prompt folder. [default: prompts]",
        HelpName = "DIR",
        Recursive = true,
    };

    public static readonly Option<string?> Syntax = new Option<string?>("--syntax")
    {
        Description = "The syntax of files that state none, as PromptSyntax sets it in a project.",
        Recursive = true,
    }.AcceptOnlyFromAmong(KnownDialects.Names);

    public static readonly Option<string?> Project = new("--project")
    {
        Description = "The project whose types and settings apply. [default: the one beside the prompt folder]",
        HelpName = "FILE",
        Recursive = true,
    };

    public static readonly Option<bool> NoProject = new("--no-project")
    {
        Description = "Use no project: C# types count as 'any'.",
        Recursive = true,
    };

    public static string Describe(string summary, params string[] examples) =>
        $"{summary}\n\nExamples:{string.Concat(examples.Select(example => "\n  promptgen " + example))}";

    public static Argument<string> IdArgument() =>
        new("ID") { Description = "A prompt's path from the root without its extension, or the path of a file." };

    public static Option<string> Format(params string[] formats) =>
        new Option<string>("--format")
        {
            Description = "How to print the result.",
            DefaultValueFactory = _ => formats[0],
        }.AcceptOnlyFromAmong(formats);

    public static string RootOf(ParseResult line) =>
        Path.TrimEndingDirectorySeparator(
            line.GetValue(Root) ?? (!Directory.Exists("prompts") && Directory.Exists("Prompts") ? "Prompts" : "prompts")
        );

    public static PromptFolder Open(ParseResult line)
    {
        var (root, syntax) = (ExistingRootOf(line), line.GetValue(Syntax));
        var ofProject = ProjectOf(line, root) is { } project
            ? ProjectView.Open(project, root, syntax, why => Terminal.Note($"note: {why}"))
            : null;
        return ofProject ?? PromptFolder.Open(root, syntax);
    }

    public static string ExistingRootOf(ParseResult line) =>
        Directory.Exists(RootOf(line))
            ? RootOf(line)
            : throw new ToolException(
                ExitCode.Usage,
                $"There is no folder '{RootOf(line)}'. Give the prompt folder with --root, or make one with 'promptgen init'."
            );

    public static PromptLoaderOptions LoaderOptions(string[]? environments = null) =>
        new() { Environments = environments, CountTokens = Tokens.Count };

    /// <summary>A loader for an id or a file's path, and the id to ask it for. A file under the root keeps its includes and defaults.</summary>
    public static (PromptLoader Loader, string Id) Load(ParseResult line, string target, string[]? environments = null)
    {
        var options = LoaderOptions(environments);
        if (!File.Exists(target) || !KnownFormats.Extensions.Contains(Path.GetExtension(target).ToLowerInvariant()))
        {
            var id = new PromptPath(target.Replace('\\', '/'));
            var loader =
                id.Role != FileRole.None && !Directory.Exists(RootOf(line))
                    ? throw new ToolException(ExitCode.Prompts, $"There is no file '{target}'.")
                    : new PromptLoader(Open(line), options);
            return (loader, id.Role == FileRole.Prompt && loader.Folder.WithId(id.Path).Count == 0 ? id.Id : id.Path);
        }

        var folder = IsUnder(RootOf(line), target) ? Open(line) : null;
        var path = folder is null ? null : FindFile(folder, RootOf(line), target);
        if (path is not null && folder!.WithId(path.Id).Count == 1)
            return (new PromptLoader(folder, options), path.Id);

        var alone = PromptFolder.OpenFile(target, line.GetValue(Syntax));
        if (alone.WhyIgnored(Path.GetFileNameWithoutExtension(target)) is { } cause)
            throw new ToolException(ExitCode.Prompts, cause);

        return alone.Prompts.Count == 1
            ? (new PromptLoader(alone, options), alone.Prompts[0].Id)
            : throw new ToolException(
                ExitCode.Prompts,
                $"'{target}' starts with '_', so it is only for including. Render a prompt that includes it."
            );
    }

    public static Command Handle(this Command command, Func<ParseResult, ExitCode> run) =>
        command.Handle((line, _) => Task.FromResult(run(line)));

    public static Command Handle(this Command command, Func<ParseResult, CancellationToken, Task<ExitCode>> run)
    {
        command.SetAction(
            async (line, cancellation) =>
            {
                try
                {
                    return (int)await run(line, cancellation);
                }
                catch (PromptLoadException fault)
                {
                    Terminal.Problems(fault.Problems, asResult: false);
                    return (int)ExitCode.Prompts;
                }
                catch (Exception fault)
                    when (fault
                            is ToolException
                                or PromptException
                                or IOException
                                or UnauthorizedAccessException
                                or ArgumentException
                    )
                {
                    Terminal.Error(fault.Message);
                    return (int)((fault as ToolException)?.Code ?? ExitCode.Prompts);
                }
            }
        );
        return command;
    }

    public static string? ProjectOf(ParseResult line, string root)
    {
        var chosen = line.GetValue(Project);
        if (line.GetValue(NoProject))
            return chosen is null
                ? null
                : throw new ToolException(ExitCode.Usage, "Give either --project or --no-project.");
        if (chosen is not null)
            return File.Exists(chosen)
                ? chosen
                : throw new ToolException(ExitCode.Usage, $"There is no project '{chosen}'.");

        var beside = Path.GetDirectoryName(Path.GetFullPath(root)) is { } folder
            ? Directory.GetFiles(folder, "*.csproj", new EnumerationOptions())
            : [];
        if (beside.Length > 1)
            Terminal.Note(
                "note: several projects lie beside the prompt folder, so none is used. Choose one with --project."
            );

        return beside is [var only] ? only : null;
    }

    private static bool IsUnder(string root, string file) =>
        PathRules.Current.IsBelow(Path.GetFullPath(root), Path.GetFullPath(file))
        || PathRules.Current.IsBelow(Links.RealPath(root), Links.RealPath(file));

    /// <summary>The prompt that a file is, however its path is spelled. Of several links to it, the one that the path names comes first.</summary>
    private static PromptPath? FindFile(PromptFolder folder, string root, string file)
    {
        PromptPath? FindBy(Func<string, string> normalize)
        {
            var wanted = normalize(file);
            return folder.Prompts.FirstOrDefault(path =>
                PathRules.Current.Same(normalize(Path.Combine(root, path.Path)), wanted)
            );
        }

        return FindBy(Path.GetFullPath) ?? FindBy(Links.RealPath);
    }
}
