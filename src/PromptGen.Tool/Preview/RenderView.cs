using Microsoft.Extensions.AI;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Loading.Files;
using PromptGen.Messages;
using PromptGen.Tool.Describing;
using PromptGen.Tool.Projects;
using PromptGen.Tool.Running;
using PromptGen.Values;

namespace PromptGen.Tool.Preview;

/// <summary>All that the page shows for one prompt and what is typed in its form.</summary>
internal sealed class RenderView(PromptSnapshot snapshot, string root, string id, Dictionary<string, string> typed)
{
    private readonly Callable _callable = Callable.Find(snapshot.Loader, id);
    private readonly Dictionary<string, string> _fieldErrors = [];
    private readonly Dictionary<string, object?> _values = [];

    public object Build()
    {
        ReadForm();
        var file = _callable.Files[0];
        List<MessageView> messages = [];
        string? failure = null;
        try
        {
            object? chosen = RecordValue.Of(_values);
            file = snapshot.Loader.Folder.AsBuilt(snapshot.Loader.Choose(id, ref chosen));
            messages = file.HasErrors ? [] : Render();
        }
        catch (PromptException fault)
        {
            failure = fault.Message;
        }

        // Checking the whole library takes longest, so its findings are added once the tree has asked for them.
        var shared = snapshot.KnownProblems.Where(problem => problem.Place.Path == file.Source.File.FullPath);
        var problems = file.Problems.Concat(shared).Distinct().ToList();
        return new
        {
            File = file.Path.Path,
            Messages = messages,
            Tokens = messages.Sum(message => message.Tokens),
            Tokens.Encoding,
            Failure = failure,
            Limitations = Limitations.In(file).Select(note => char.ToUpperInvariant(note[0]) + note[1..]),
            FieldErrors = _fieldErrors,
            Unused = _callable
                .Inputs.Where(input => file.Inputs.All(own => own.Name != input.Name))
                .Select(input => input.Name),
            Sources = Sources(file, problems),
            Settings = Indented(
                new DataMap(file.Settings)
                {
                    { "environments", file.Environments.UnlessEmpty() },
                    { "tools", file.Tools.Count > 0 ? new DataList(file.Tools) : null },
                }.UnlessEmpty()
            ),
            PassedOn = PassedOn.Explain(PassedOn.NamesIn(file)),
            Schema = file.Output is { } output
                ? Indented(JsonSchemaWriter.Write(JsonSchemaWriter.AsObject(output), SchemaStyle.Provider))
                : null,
            Call = Call(file),
        };
    }

    private static string? Indented(DataMap? json) => json is null ? null : JsonWriter.Write(json, indented: true);

    private static MessageView ToView(ChatMessage message)
    {
        // What the caller passed in shows as a value.
        var parts = message
            .Contents.Select(part => part as MessagePart ?? new MessagePart("") { Media = part })
            .ToList();
        var runs = parts.SelectMany((part, index) => RunsOf(part, isFirst: index == 0)).ToList();
        var tokens = Tokens.Count(message.Text + string.Concat(parts.Select(part => part.Text)));
        return new MessageView(message.Role.Value, tokens, runs);
    }

    private static IReadOnlyList<TextRun> RunsOf(MessagePart part, bool isFirst) =>
        part switch
        {
            { Media: { } content } => [new TextRun(Transcript.Describe(content), IsValue: true, Origin: null)],
            { Tool: { } mark } =>
            [
                new TextRun($"{(isFirst ? "" : "\n")}{mark.Line}\n", IsValue: false, Origin: null),
                .. part.Runs,
            ],
            _ => part.Runs,
        };

    private void ReadForm()
    {
        foreach (var parameter in _callable.RouteParameters)
            _values[parameter.Name] = typed.GetValueOrDefault(parameter.Name);

        foreach (var input in _callable.Inputs)
        {
            // An empty field leaves an optional input out, unless the chosen branch requires it.
            var text = typed.GetValueOrDefault(input.Name) ?? "";
            var takesEmpty =
                input.Type is ScalarType { IsText: true } or MediaType
                && _callable.Files.Any(file => file.Inputs.Any(own => own.Name == input.Name && !own.IsOptional));
            _values[input.Name] = text.Length > 0 || takesEmpty ? TypedText.Read(text, input) : null;
            if (
                text.Length > 0
                && input.Type is ListType or RecordType or MapType or MessagesType
                && TypedText.TryParse(text, out var fault) is null
            )
                _fieldErrors[input.Name] = $"This is not valid JSON, at {fault}";
        }
    }

    private List<MessageView> Render()
    {
        var prompt = snapshot.Loader.TryFill(id, RecordValue.Of(_values), out var problems);
        foreach (var problem in problems)
            _fieldErrors.TryAdd(
                problem.InputName,
                char.ToUpperInvariant(problem.Problems[0][0]) + problem.Problems[0][1..]
            );
        var traced = prompt?.Written(forText: false).FinishMessages(Findings.Origins);
        return [.. traced?.Settled().Messages.Select(ToView) ?? []];
    }

    private IEnumerable<object> Sources(CompiledPrompt file, List<Problem> problems)
    {
        var known = file.Includes.Select(use => use.Target.File).Prepend(file.Source.File).Distinct().ToList();
        var others = problems
            .Select(problem => problem.Place.Path)
            .Distinct()
            .Where(path => known.TrueForAll(source => source.FullPath != path));
        return known
            .Concat(others.Select(path => Disk.Read("", path, null)))
            .Select(source => new
            {
                Path = Path.GetRelativePath(root, Path.GetFullPath(source.FullPath)).Replace('\\', '/'),
                source.Text,
                Problems = problems
                    .Where(problem => problem.Place.Path == source.FullPath)
                    .Select(problem => new
                    {
                        problem.Rule.Id,
                        problem.Rule.IsError,
                        problem.Message,
                        problem.Place.Line,
                        problem.Place.Column,
                        problem.Place.EndLine,
                        problem.Place.EndColumn,
                    }),
            });
    }

    private string Call(CompiledPrompt file)
    {
        var routes = _callable.RouteParameters.Select(parameter =>
            $"{parameter.EnumName}.{Names.Pascal(parameter.Values.Find(value => value == typed.GetValueOrDefault(parameter.Name)) ?? parameter.Values[0])}"
        );
        var inputs = _callable
            .Inputs.Where(input =>
                !input.IsOptional || (_values[input.Name] is not null && file.Inputs.Any(own => own.Name == input.Name))
            )
            .Select(input =>
                $"{Names.Escape(input.Parameter)}: {CSharpText.ValueOf(_values[input.Name], input.Type, input.Parameter)}"
            );
        return $"var prompt = {_callable.Method}({string.Join(",", routes.Concat(inputs).Select(argument => "\n    " + argument))});";
    }

    private sealed record MessageView(string Role, int Tokens, List<TextRun> Runs);
}
