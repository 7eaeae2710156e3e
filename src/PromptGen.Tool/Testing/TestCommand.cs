using System.CommandLine;
using PromptGen.Loading;
using PromptGen.Loading.Files;
using PromptGen.Testing.Running;
using PromptGen.Tool.Commands;
using PromptGen.Tool.Running;

namespace PromptGen.Tool.Testing;

internal static class TestCommand
{
    private static readonly Argument<string?> Id = new("ID")
    {
        Description = "A prompt, a route or a folder. [default: all]",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<bool> Live = new("--live") { Description = "Call the models." };
    private static readonly Option<bool> Record = new("--record")
    {
        Description = "Call the models, and store replies and verdicts beside the test files.",
    };
    private static readonly Option<string[]> Models = new("--model")
    {
        Description = "A model in place of the files'. Give several to compare them.",
        HelpName = "MODEL",
    };
    private static readonly Option<string?> Judge = new("--judge")
    {
        Description = "The model for 'judge' checks. [default: the first --model, or the prompt's own]",
        HelpName = "MODEL",
    };
    private static readonly Option<int?> Repeat = new("--repeat")
    {
        Description = "How often each model answers each case. [default: 1]",
        HelpName = "N",
    };
    private static readonly Option<int?> Parallel = new("--parallel")
    {
        Description = "How many calls run at a time. [default: 4]",
        HelpName = "N",
    };
    private static readonly Option<string?> Report = new("--report")
    {
        Description = "Write JUnit XML (.xml) or a page (.html).",
        HelpName = "FILE",
    };
    private static readonly Option<string?> BaseUrl = new("--base-url")
    {
        Description = "The services' address, in place of the providers' own.",
        HelpName = "URL",
    };
    private static readonly Option<string[]> Environments = InputOptions.EnvironmentOption();

    public static Command Create()
    {
        var description = Cli.Describe(
            "Runs the test files beside the prompts.\nWithout --live or --record it calls no model, and uses canned and recorded replies.",
            "test",
            "test support/triage --record",
            "test --live --model openai/gpt-4o-mini --model ollama/llama3.2 --repeat 5 --report report.html"
        );
        return new Command("test", description)
        {
            Id,
            Live,
            Record,
            Models,
            Judge,
            Repeat,
            Parallel,
            Report,
            BaseUrl,
            Environments,
        }.Handle(RunAsync);
    }

    private static async Task<ExitCode> RunAsync(ParseResult line, CancellationToken cancellation)
    {
        var models = ModelsOf(line);
        var settings = SettingsOf(line, models);
        var writeReport = line.GetValue(Report) is { } path ? ReportWriter(path) : null;
        var folder = Cli.Open(line);
        var targets = TestSelection.Find(folder, Cli.RootOf(line), line.GetValue(Id));
        var runner = new TestRunner(new PromptLoader(folder, Cli.LoaderOptions(line.GetValue(Environments))), settings);
        var trials = runner.TrialsOf(targets);
        EnvironmentNotes.Write(
            trials.Select(trial => trial.Request?.Prompt).OfType<Prompt>(),
            line.GetValue(Environments)
        );
        if (models is not null)
            await models.CheckAsync(trials);

        var results = await runner.RunAsync(targets, models is null ? null : ConsoleReport.Progress(), cancellation);
        ConsoleReport.Print(results);
        writeReport?.Invoke(results);
        var tally = new Tally(results);
        return tally[Standing.Failed] > 0 ? ExitCode.Prompts
            : tally[Standing.Unanswered] > 0 ? ExitCode.Service
            : ExitCode.Fine;
    }

    /// <summary>Null offline.</summary>
    private static LiveModels? ModelsOf(ParseResult line)
    {
        if (line.GetValue(Live) || line.GetValue(Record))
            return new LiveModels(
                line.GetValue(BaseUrl),
                line.GetValue(Judge) ?? line.GetValue(Models)?.FirstOrDefault()
            );

        return Array.Find<Option>([Judge, Repeat], option => line.GetResult(option) is not null) is { } idle
            ? throw new ToolException(ExitCode.Usage, $"{idle.Name} needs --live or --record.")
            : null;
    }

    private static RunSettings SettingsOf(ParseResult line, LiveModels? models)
    {
        int? Count(Option<int?> option) =>
            line.GetValue(option) is < 1
                ? throw new ToolException(ExitCode.Usage, $"{option.Name} must be at least 1.")
                : line.GetValue(option);

        var usual = new RunSettings();
        return usual with
        {
            Connect = models is null ? null : models.Connect,
            ConnectJudge = models is null ? null : models.ConnectJudge,
            Models = [.. line.GetValue(Models)?.Distinct() ?? []],
            Repeat = Count(Repeat) ?? usual.Repeat,
            Parallel = Count(Parallel) ?? usual.Parallel,
            Records = line.GetValue(Record),
        };
    }

    private static Action<List<TrialResult>> ReportWriter(string path)
    {
        Func<List<TrialResult>, string> render = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".xml" => JUnitReport.Of,
            ".html" or ".htm" => HtmlReport.Of,
            _ => throw new ToolException(ExitCode.Usage, "--report takes a file that ends in .xml or .html."),
        };
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return results =>
        {
            WholeFile.Write(path, render(results));
            Terminal.Note($"Wrote {path}");
        };
    }
}
