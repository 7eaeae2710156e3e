using System.CommandLine;
using System.Text.Json;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Reading;
using PromptGen.Loading;
using PromptGen.Tool.Describing;

namespace PromptGen.Tool.Commands;

internal static class DescribeCommands
{
    public static Command List()
    {
        var format = Cli.Format("text", "json");
        return new Command(
            "list",
            Cli.Describe("Lists the prompts, with their C# signatures and token counts.", "list", "list --format json")
        )
        {
            format,
        }.Handle(line =>
        {
            var loader = new PromptLoader(Cli.Open(line), null);
            var all = loader.Folder.Ids.Select(id => Summary.Of(Callable.Find(loader, id))).ToList();
            if (line.GetValue(format) == "json")
            {
                Terminal.Json(all);
                return ExitCode.Fine;
            }

            var width = all.Select(prompt => prompt.Id.Length).Append(2).Max();
            Terminal.Line($"{"ID".PadRight(width)}  TOKENS  C#");
            foreach (var prompt in all)
                Terminal.Line(
                    $"{prompt.Id.PadRight(width)}  {prompt.Tokens, 6}  {(prompt.Errors > 0 ? $"({Terminal.Count(prompt.Errors, "error")}: run 'promptgen check')" : prompt.Signature)}"
                );
            Terminal.Note($"Tokens count the template's own text, in {Tokens.Encoding}.");
            return ExitCode.Fine;
        });
    }

    public static Command Show()
    {
        var (id, format) = (Cli.IdArgument(), Cli.Format("text", "json"));
        return new Command(
            "show",
            Cli.Describe(
                "Describes one prompt: its signature, inputs, settings, output schema and tokens.",
                "show support/triage"
            )
        )
        {
            id,
            format,
        }.Handle(line =>
        {
            var (loader, name) = Cli.Load(line, line.GetRequiredValue(id));
            var callable = Callable.Find(loader, name);
            if (callable.Files.Any(file => file.HasErrors))
                throw new PromptLoadException(name, callable.Files.SelectMany(file => file.Problems));

            if (line.GetValue(format) == "json")
                Terminal.Json(Summary.Of(callable));
            else
                Print(Summary.Of(callable));
            return ExitCode.Fine;
        });
    }

    private static void Print(Summary prompt)
    {
        static void Row(string label, string? text)
        {
            if (!string.IsNullOrEmpty(text))
                Terminal.Line($"  {label, -14}{text.Replace("\n", "\n" + new string(' ', 16))}");
        }

        Terminal.Line(prompt.Id);
        Row("Description", prompt.Description);
        Row("Version", prompt.Version);
        Row("C#", prompt.Signature);
        Row(
            "Route values",
            string.Join(
                '\n',
                prompt.RouteValues.Select(parameter => $"{parameter.Key}: {string.Join(", ", parameter.Value)}")
            )
        );
        Row(
            "Inputs",
            string.Join(
                '\n',
                prompt.Inputs.Select(input =>
                    $"{input.Name} ({input.Type}{WhenAbsent(input)}) {input.Description}".TrimEnd()
                )
            )
        );
        Row("Settings", prompt.Settings?.GetRawText());
        Row("Budget", prompt.Budget?.GetRawText());
        Row("Stable prefix", prompt.StablePrefix);
        Row("Passed on", PassedOn.Explain(prompt.PassedOn));
        Row(
            "Output schema",
            prompt.OutputSchema is { } schema ? JsonSerializer.Serialize(schema, Terminal.JsonOptions) : null
        );
        Row(
            "Tokens",
            $"{(prompt.Branches.Count > 0 ? "up to " : "")}{prompt.Tokens} ({prompt.Encoding}, without values)"
        );
        foreach (var branch in prompt.Branches)
        {
            Terminal.Line("");
            Print(branch);
        }
    }

    private static string WhenAbsent(InputSummary input) =>
        input.Default is { } given ? $", default {given.GetRawText()}"
        : input.Vary is { } variants
            ? $", varies: {VariantsReader.Describe(JsonReader.Read(variants.GetRawText(), input.Name))}"
        : input.Required ? ""
        : ", optional";
}
