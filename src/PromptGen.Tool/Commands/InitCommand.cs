using System.CommandLine;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Commands;

internal static class InitCommand
{
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["chat/system.md"] = """
            ---
            description: System message for chat
            role: What the assistant is
            personality: How it behaves
            ---
            You are a {role}. Your personality is {personality}.
            """,
        ["shared/_tone.md"] = """
            ---
            style(formal|casual): How to sound
            ---
            {{ if style == "formal" }}
            Write in full, polite sentences.
            {{ else }}
            Keep it short and friendly.
            {{ end }}
            """,
        ["support/triage.md"] = """
            ---
            description: Sort a support ticket
            ticket: The customer's words
            model: openai/gpt-4o-mini
            config: { temperature: 0.2 }
            sample: { ticket: I was charged twice this month. }
            output:
              schema:
                urgency: integer, 1 to 5
                team(enum): [billing, technical, sales]
                reply: string, a first answer to the customer
            ---
            system:
            You sort support tickets, and draft a first answer.
            {{ include "shared/tone" style: "formal" }}

            user:
            {{ ticket }}
            """,
    };

    public static Command Create()
    {
        var folder = new Argument<string?>("DIR")
        {
            Description = "Where to write them. [default: the prompt folder]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var force = new Option<bool>("--force") { Description = "Overwrite files that exist." };
        return new Command("init", Cli.Describe("Writes example prompts.", "init", "init src/MyApp/prompts"))
        {
            folder,
            force,
        }.Handle(line =>
        {
            var root = line.GetValue(folder) ?? Cli.RootOf(line);
            if (
                Examples.Keys.Select(path => Links.FirstOnTheWay(root, path)).OfType<string>().FirstOrDefault() is
                { } link
            )
                throw new ToolException(
                    ExitCode.Prompts,
                    $"Nothing was written, because '{Path.Combine(root, link)}' is a link, and what it leads to would change. Name another folder."
                );

            var files = Examples.ToDictionary(
                example => Path.Combine(root, example.Key),
                example => example.Value.ReplaceLineEndings("\n") + "\n"
            );
            if (!line.GetValue(force) && files.Keys.Where(File.Exists).ToList() is { Count: > 0 } existing)
                throw new ToolException(
                    ExitCode.Prompts,
                    $"Nothing was written, because these files exist: {string.Join(", ", existing)}. Add --force to overwrite them."
                );

            foreach (var (path, text) in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.WriteAllText(path, text);
                Terminal.Line(path);
            }

            return ExitCode.Fine;
        });
    }
}
