using System.CommandLine;
using PromptGen.Loading;
using PromptGen.Loading.Files;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Reports;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;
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
    private static readonly Option<string[]> Reports = new("--report")
    {
        Description =
            "Write a page (.html), a comment (.md), every row (.json) or JUnit XML (.xml). Give it again for more.",
        HelpName = "FILE",
    };
    private static readonly Option<string?> BaselineFile = new("--baseline")
    {
        Description = "Compare with an earlier JSON report, and fail a case that got worse.",
        HelpName = "FILE",
    };
    private static readonly Option<string?> Against = new("--against")
    {
        Description = "Compare with the replies recorded in a git revision.",
        HelpName = "REVISION",
    };
    private static readonly Option<int?> Sample = new("--sample")
    {
        Description = "Take N rows of each data file, the same in every run.",
        HelpName = "N",
    };
    private static readonly Option<bool> Missing = new("--missing")
    {
        Description = "With --record, ask only for what is absent or stale.",
    };
    private static readonly Option<int?> Timeout = new("--timeout")
    {
        Description = "How long one call may take. [default: 120]",
        HelpName = "SECONDS",
    };
    private static readonly Option<bool> Strict = new("--strict")
    {
        Description = "Fail a case that would be skipped.",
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
            "test --against main --strict --report comment.md",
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
            Reports,
            BaselineFile,
            Against,
            Sample,
            Missing,
            Timeout,
            Strict,
            BaseUrl,
            Environments,
        }.Handle(RunAsync);
    }

    private static async Task<ExitCode> RunAsync(ParseResult line, CancellationToken cancellation)
    {
        var models = ModelsOf(line);
        var settings = SettingsOf(line, models);
        var reports = Array.ConvertAll(line.GetValue(Reports) ?? [], ReportAt);
        var folder = Cli.Open(line);
        var targets = TestSelection.Find(folder, Cli.RootOf(line), line.GetValue(Id));
        var catalog = new PromptLoader(folder, Cli.LoaderOptions(line.GetValue(Environments)));
        var trials = new TrialPlanner(catalog, settings, new RecordingCache()).TrialsOf(targets);
        EnvironmentNotes.Write(
            trials.Select(trial => trial.Request?.Prompt).OfType<Prompt>(),
            line.GetValue(Environments)
        );

        var baseline = await BaselineAsync(line, revision =>
            Baseline.OfRevisionAsync(revision, catalog, targets, settings, cancellation)
        );
        if (baseline?.Shares(trials) == false && trials.TrueForAll(trial => trial.Filled is not null))
            throw new ToolException(
                ExitCode.Usage,
                $"The baseline '{baseline.Name}' shares no rows with this run, so nothing can be compared. Rows pair by case, variant and the values of their inputs."
            );
        if (models is not null)
            await models.CheckAsync(trials);

        var run = RunOutcome.Of(await RunAsync(trials, settings, cancellation), baseline, settings);
        ConsoleReport.Print(run);
        foreach (var report in reports)
        {
            report.Write(run);
            Terminal.Note($"Wrote {report.Path}");
        }

        return run.Standing switch
        {
            Standing.Failed => ExitCode.Prompts,
            Standing.Unanswered => ExitCode.Service,
            _ => ExitCode.Fine,
        };
    }

    private static async Task<List<TrialResult>> RunAsync(
        List<Trial> trials,
        RunSettings settings,
        CancellationToken cancellation
    )
    {
        using var progress = settings.Connect is null ? null : new LiveProgress(trials);
        return await new TestRunner(settings).RunAsync(trials, progress is null ? null : progress.Note, cancellation);
    }

    private static async Task<Baseline?> BaselineAsync(ParseResult line, Func<string, Task<Baseline>> ofRevision)
    {
        try
        {
            return (line.GetValue(BaselineFile), line.GetValue(Against)) switch
            {
                (null, null) => null,
                ({ } path, null) => Baseline.Read(path),
                (null, { } revision) => await ofRevision(revision),
                _ => throw new ArgumentException("Give either --baseline or --against."),
            };
        }
        catch (ArgumentException fault)
        {
            throw new ToolException(ExitCode.Usage, fault.Message);
        }
    }

    /// <summary>Null offline.</summary>
    private static LiveModels? ModelsOf(ParseResult line)
    {
        if (line.GetValue(Missing) && !line.GetValue(Record))
            throw new ToolException(ExitCode.Usage, "--missing needs --record.");
        if (line.GetValue(Live) || line.GetValue(Record))
            return new LiveModels(
                line.GetValue(BaseUrl),
                line.GetValue(Judge) ?? line.GetValue(Models)?.FirstOrDefault(),
                Count(line, Timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : TimedClient.UsualLimit
            );

        return Array.Find<Option>([Judge, Repeat], option => line.GetResult(option) is not null) is { } idle
            ? throw new ToolException(ExitCode.Usage, $"{idle.Name} needs --live or --record.")
            : null;
    }

    private static int? Count(ParseResult line, Option<int?> option) =>
        line.GetValue(option) is < 1
            ? throw new ToolException(ExitCode.Usage, $"{option.Name} must be at least 1.")
            : line.GetValue(option);

    private static RunSettings SettingsOf(ParseResult line, LiveModels? models) =>
        new()
        {
            Connect = models is null ? null : models.Connect,
            ConnectJudge = models is null ? null : models.ConnectJudge,
            Models = [.. line.GetValue(Models)?.Distinct() ?? []],
            Repeat = Count(line, Repeat) ?? 1,
            Parallel = Count(line, Parallel) ?? RunSettings.UsualParallel,
            Records = line.GetValue(Record),
            AsksOnlyForMissing = line.GetValue(Missing),
            Sample = Count(line, Sample),
            IsStrict = line.GetValue(Strict),
        };

    private static ReportFile ReportAt(string path)
    {
        try
        {
            return new ReportFile(path);
        }
        catch (ArgumentException fault)
        {
            throw new ToolException(ExitCode.Usage, fault.Message);
        }
    }
}
