using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using PromptGen.Loading;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

/// <summary>
/// Runs trials through direct C#, generated code with Scriban, the loader and a reference engine. Each must give the
/// reference's text or be refused by the build. Where the reference fails, the two renderers must still agree.
/// </summary>
internal sealed class Comparison(Reference reference)
{
    private const int Batch = 150;
    private static readonly Regex MayBeAbsent = new(
        "'counts' has no member|has no member 'nick'|is null, so|is a list, and has no member"
    );
    private readonly List<string> _refusals = [];
    private readonly Dictionary<string, string> _differences = [];
    private int _trials;
    private int _direct;
    private int _compared;

    /// <summary>What is compared of a prompt.</summary>
    public Func<Prompt, string> Read { get; init; } = prompt => prompt.Render();

    /// <summary>Set PROMPTGEN_DIFFERENTIAL_SECONDS to go on drawing batches for that long.</summary>
    private static TimeSpan Duration =>
        TimeSpan.FromSeconds(
            int.Parse(
                Environment.GetEnvironmentVariable("PROMPTGEN_DIFFERENTIAL_SECONDS") ?? "0",
                CultureInfo.InvariantCulture
            )
        );

    public void Run(Func<Random, Trial> draw, ITestOutputHelper output, int batches = 2)
    {
        var random = new Random((int)Seeded.Seed);
        var end = DateTime.UtcNow + Duration;
        for (var done = 0; done < batches || (DateTime.UtcNow < end && _differences.Count < 100); done++)
            Compare([.. Enumerable.Range(0, Batch).Select(_ => draw(random))]);

        output.WriteLine(
            $"{_trials} templates: {_refusals.Count} refused, {_direct} in direct C#. {_compared} renderings compared, {_differences.Count} differ."
        );
        foreach (var refusal in _refusals.OrderBy(text => text.Length).Take(25))
            output.WriteLine("Refused: " + refusal);

        Assert.True(
            _differences.Count == 0,
            string.Join('\n', _differences.Values.OrderBy(text => text.Length).Take(25))
        );

        // A generator whose templates are refused, or fail in the reference, would prove nothing.
        Assert.InRange(_refusals.Count, 0, _trials / 5);
        Assert.InRange(_compared, 2 * _trials, int.MaxValue);
        Assert.NotEqual(0, _direct);
    }

    private static string Quote(string text) =>
        text is null ? "nothing" : $"«{text.Replace("\n", "\\n").Replace("\r", "\\r")}»";

    /// <summary>A trial's files, with names that no other trial of the batch has.</summary>
    private static IEnumerable<KeyValuePair<string, string>> FilesOf(Trial trial, int index)
    {
        var body = trial.Partials.Keys.Aggregate(trial.Body, (text, name) =>
            text.Replace($"'{name}'", $"'p{index}.{name}'")
        );
        return trial
            .Partials.Select(file => KeyValuePair.Create($"_p{index}.{file.Key}{trial.Suffix}", file.Value))
            .Prepend(KeyValuePair.Create($"p{index}{trial.Suffix}", trial.Text ?? trial.Header + body));
    }

    private void Compare(List<Trial> trials)
    {
        var files = trials.SelectMany(FilesOf).ToDictionary();
        var direct = new TestProject(files).Build();
        var scriban = new TestProject(files).With("renderer", "scriban").Build();
        var loader = PromptLoader.FromTexts(files);
        var expected = reference(trials);
        var problems = direct.Problems.ToLookup(problem => problem[..problem.IndexOfAny(['.', '/'])].TrimStart('_'));
        var errors = direct.Faults;
        Assert.DoesNotContain("PG0009", direct.Ids);

        foreach (var (index, trial) in trials.Index())
        {
            var id = $"p{index}";
            _trials++;
            if (problems[id].FirstOrDefault(errors.Contains) is { } error)
            {
                _refusals.Add($"{Quote(trial.Body)} {error}");
                continue;
            }

            _direct += Build.RendersDirectly(direct.ClassOf(id)) ? 1 : 0;
            var asksForAType = problems[id].Any(problem => problem.Contains("PG0115"));
            foreach (var (inputs, text) in trial.Inputs.Zip(expected[index]))
            {
                var isCallable =
                    !trial.IsInferred || (!asksForAType && direct.Takes(id, inputs, trial.KeepsWholeNumbers));
                Check("the loader", trial, inputs, text, () => loader.Get(id, JsonElement.Parse(inputs)));
                if (!isCallable)
                    continue;

                Check("generated code", trial, inputs, text, () => direct.Call(id, inputs));
                Check("Scriban", trial, inputs, text, () => scriban.Call(id, inputs));
                if (text is null)
                    CheckAgreement(trial, inputs, () => direct.Call(id, inputs), () => scriban.Call(id, inputs));
            }
        }

        direct.Unload();
        scriban.Unload();
    }

    private void CheckAgreement(Trial trial, string inputs, Func<Prompt> direct, Func<Prompt> scriban)
    {
        var (one, other) = (TextOrNull(direct), TextOrNull(scriban));
        if (one != other)
            _differences.TryAdd(
                trial.Body,
                $"{Quote(trial.Body)} {inputs}\n  C#: {Quote(one)}; Scriban: {Quote(other)}"
            );
    }

    private string TextOrNull(Func<Prompt> fill)
    {
        try
        {
            return Read(fill());
        }
        catch (PromptException)
        {
            return null;
        }
    }

    private void Check(string host, Trial trial, string inputs, string expected, Func<Prompt> fill)
    {
        string actual;
        try
        {
            actual = Read(fill());
        }
        catch (PromptInputException fault) when (trial.IsInferred && fault.Message.Contains("required"))
        {
            // What a file without declarations prints or only tests, it requires.
            return;
        }
        catch (PromptInputException fault) when (fault.Rule == "member" && MayBeAbsent.IsMatch(fault.Message))
        {
            // The documented fault for printing a member that a value of type any or a dictionary lacks.
            return;
        }
        catch (PromptException fault)
        {
            actual = fault.Message;
        }

        if (expected is null)
            return;

        _compared++;
        if (actual == expected)
            return;

        var typing =
            trial.IsInferred ? "inferred"
            : trial.Header.Contains(": any") ? "any"
            : "declared";
        _differences.TryAdd(
            trial.Body,
            $"{Quote(trial.Body)}{string.Concat(trial.Partials.Values.Select(Quote))} {inputs}, {typing}\n  is {Quote(expected)}; {host}: {Quote(actual)}"
        );
    }
}
