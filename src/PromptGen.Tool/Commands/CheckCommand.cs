using System.CommandLine;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var strict = new Option<bool>("--strict")
        {
            Description = "Also fail on warnings, and on a prompt without a description.",
        };
        return new Command(
            "check",
            Cli.Describe(
                "Reports what a build would, without building.",
                "check",
                "check --strict --root src/MyApp/prompts"
            )
        )
        {
            strict,
        }.Handle(line =>
        {
            var folder = Cli.Open(line);
            var (library, problems) = folder.Check(folder.Project.Options);
            var prompts = folder.Prompts.Select(folder.AsBuilt).ToList();
            if (!problems.Exists(problem => problem.Rule.IsError) && LockCommands.ReadBeside(line) is { } lockFile)
                problems.AddRange(BreakingChanges.Unannounced(lockFile, library.Admitted(prompts), library.Routes));
            problems.AddRange(folder.CheckTests(library));
            if (line.GetValue(strict))
            {
                problems.AddRange(
                    prompts
                        .Where(prompt => !prompt.HasErrors && string.IsNullOrWhiteSpace(prompt.Document.Description))
                        .Select(prompt => new Problem(
                            Rule.NoDescription,
                            prompt.Source.File.Start,
                            "This prompt has no description. Add 'description:' to its front matter."
                        ))
                );
            }

            Terminal.Problems(problems, asResult: true);
            foreach (var prompt in prompts.Where(prompt => prompt.UncheckedTypes.Count > 0))
                Terminal.Note(
                    $"{prompt.Source.File.FullPath}: left unchecked, because C# types need the project: {string.Join(", ", Unchecked(prompt))}."
                );

            var errors = problems.Count(problem => problem.Rule.IsError);
            Terminal.Note(
                $"Checked {Terminal.Count(prompts.Count, "prompt")}: {Terminal.Count(errors, "error")}, {Terminal.Count(problems.Count - errors, "warning")}."
            );
            return errors > 0 || (line.GetValue(strict) && problems.Count > 0) ? ExitCode.Prompts : ExitCode.Fine;
        });
    }

    private static IEnumerable<string> Unchecked(CompiledPrompt prompt) =>
        prompt
            .Inputs.Select(input => (Name: $"input '{input.Name}'", Type: (PromptType?)input.Type))
            .Append((Name: "the output", Type: prompt.Output))
            .SelectMany(part =>
                (part.Type?.Reach() ?? [])
                    .Where(type => type is AnyType { NamedAs: not null })
                    .Take(1)
                    .Select(type => $"{part.Name} ({type.NamedAs})")
            )
            .DefaultIfEmpty(string.Join(", ", prompt.UncheckedTypes));
}
