using System.CommandLine;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.Loading;
using PromptGen.Tool.Commands;
using PromptGen.Tool.Describing;
using PromptGen.Tool.Projects;
using PromptGen.Values;

namespace PromptGen.Tool.Running;

/// <summary>The options by which <c>render</c> and <c>run</c> name a prompt and fill it.</summary>
internal sealed class InputOptions
{
    private const string PipedInput = "STDIN";

    private readonly Argument<string> _id = Cli.IdArgument();
    private readonly Option<string?> _input = new("--input")
    {
        Description = "A JSON object with the inputs, or - for standard input. Other keys are ignored.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _vars = new("--var")
    {
        Description = "One input or route value. Give lists and objects as JSON.",
        HelpName = "NAME=VALUE",
    };
    private readonly Option<string[]> _files = new("--var-file")
    {
        Description = "One input, read from a file.",
        HelpName = "NAME=PATH",
    };
    private readonly Option<string[]> _environment = EnvironmentOption();

    public static Option<string[]> EnvironmentOption() =>
        new("--environment")
        {
            Description = "An entry of 'environments' to apply. Of several, the last wins.",
            HelpName = "NAME",
        };

    public Command AddTo(Command command)
    {
        command.Add(_id);
        foreach (var option in (Option[])[_input, _vars, _files, _environment])
            command.Add(option);
        return command;
    }

    /// <param name="line">The command line.</param>
    /// <param name="takesPipe">Whether standard input counts without <c>--input -</c>.</param>
    public Prompt Fill(ParseResult line, bool takesPipe)
    {
        var prompt = FillFromInputs(line, takesPipe);
        EnvironmentNotes.Write([prompt], line.GetValue(_environment));
        return prompt;
    }

    private Prompt FillFromInputs(ParseResult line, bool takesPipe)
    {
        var (loader, id) = Cli.Load(line, line.GetRequiredValue(_id), line.GetValue(_environment));
        var pairs = Pairs(line, _vars)
            .Select(pair => (pair.Name, pair.Value, IsFile: false))
            .Concat(Pairs(line, _files).Select(pair => (pair.Name, pair.Value, IsFile: true)))
            .ToList();
        var given = line.GetValue(_input) is { } source ? InputFiles.ReadJson(source) : null;
        if (given is not (null or RecordValue))
            return loader.Fill(id, given);

        // Earlier members win, so --var comes first. Only route values matter until the file is chosen.
        IEnumerable<KeyValuePair<string, object?>> Members() => (given as RecordValue)?.Members ?? [];
        var piped =
            takesPipe
            && given is null
            && Console.IsInputRedirected
            && WantsMore(loader, id, pairs.ConvertAll(pair => pair.Name))
                ? InputFiles.ReadText("-")
                : null;
        given ??=
            piped is not null && TypedText.TryParse(piped, out _) is { } json
                ? JsonValues.From(json) as RecordValue
                : null;
        object? routing = RecordValue.Of(
            pairs.Select(pair => KeyValuePair.Create(pair.Name, (object?)pair.Value)).Reverse().Concat(Members())
        );
        var file = loader.Folder.AsBuilt(loader.Choose(id, ref routing));
        if (file.HasErrors)
            return loader.Fill(id, routing);

        Limitations.Note(file);
        var inputs = file.Inputs;
        var values = pairs
            .Select(pair => Variable(loader, id, inputs, pair.Name, pair.Value, pair.IsFile))
            .Reverse()
            .Concat(Members())
            .ToList();
        if (!string.IsNullOrEmpty(piped))
            AddPiped(values, inputs, piped, isJson: given is not null);
        return loader.Fill(id, RecordValue.Of(values));
    }

    // A pipe that nobody writes to would block for ever, so it is left alone once the command line has filled the prompt.
    private static bool WantsMore(PromptLoader loader, string id, List<string> names) =>
        Callable
            .Find(loader, id)
            .Inputs.Any(input =>
                !names.Exists(name => input.IsCalled(name))
                && (names.Count == 0 || !input.IsOptional || input.Name == PipedInput)
            );

    private static void AddPiped(
        List<KeyValuePair<string, object?>> values,
        IReadOnlyList<PromptInput> inputs,
        string text,
        bool isJson
    )
    {
        var open = inputs.Where(input => !values.Exists(value => input.IsCalled(value.Key))).ToList();
        var candidates = open.Exists(input => !input.IsOptional)
            ? open.FindAll(input => !input.IsOptional)
            : open.FindAll(input => !input.FillsItself && !input.IsSpecial);
        var hasFilled = isJson && open.Count < inputs.Count;
        var target = open.Find(input => input.Name == PipedInput)
            ?? (candidates.Count == 1 && !hasFilled ? candidates[0] : null);
        if (target is not null)
            values.Add(new(target.Name, TypedText.Read(text, target)));
        else if (!isJson)
            throw new ToolException(
                ExitCode.Prompts,
                $"The piped text has no one input to fill: it could be {Problems.List(candidates.Select(input => input.Name))}. Give the others with --var, pipe JSON, or call the input {PipedInput}."
            );
    }

    private static KeyValuePair<string, object?> Variable(
        PromptLoader loader,
        string id,
        IReadOnlyList<PromptInput> inputs,
        string name,
        string value,
        bool isFile
    )
    {
        var input = InputNames.Find(loader, id, inputs, name);
        if (isFile && input?.Type is MediaType)
            return new(input.Name, InputFiles.ReadMedia(value));

        var text = isFile ? InputFiles.ReadText(value) : value;
        return new(input?.Name ?? name, TypedText.Read(text, name, input));
    }

    private static IEnumerable<(string Name, string Value)> Pairs(ParseResult line, Option<string[]> option) =>
        (line.GetValue(option) ?? []).Select(pair =>
            pair.IndexOf('=') is > 0 and var at
                ? (pair[..at], pair[(at + 1)..])
                : throw new ToolException(
                    ExitCode.Usage,
                    $"{option.Name} takes {option.HelpName}, and '{pair}' has no '=' after a name."
                )
        );
}
