using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.CompilerServices;
using PromptGen.Messages;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Loading.Rendering;

/// <summary>Checks a caller's values against a loaded prompt's inputs, and finds every problem before it reports any.</summary>
internal sealed class InputBinder(LoadedTemplate template, object? given, PromptContext? context)
{
    private readonly RecordValue _named = given as RecordValue ?? RecordValue.Of([]);

    public List<PromptInputException> Problems { get; } = [];

    private string Id => template.Prompt.Path.Id;

    /// <summary>The value of each input, where the caller has already matched them by name.</summary>
    public object?[]? Placed { get; init; }

    /// <summary>The filled template, or null if there are <see cref="Problems"/>.</summary>
    public Filling? Bind()
    {
        var inputs = template.Prompt.Inputs;
        if (given is not (null or RecordValue) && inputs.All(input => input.Name != SpecialInput.Whole))
            Fail("inputs", "type", "the inputs must be an object or a dictionary, with a member for each input.");

        var values = inputs.Select((input, index) => Guarded(input.Name, () => BindOne(input, index))).ToArray();
        var isUnplaced =
            template.Prompt.Document.Format.TakesUnplacedHistory
            && inputs.All(input => input.Name != SpecialInput.History);
        var history =
            isUnplaced && _named.FindLoose(SpecialInput.History) is { } earlier
                ? (List<ChatMessage>?)Guarded("history", () => ToMessages(earlier, "history"))
                : null;
        return Problems.Count > 0
            ? null
            : new Filling(history is null ? template.Definition : template.WithHistory, values, history);
    }

    private object? Guarded(string name, Func<object?> bind)
    {
        try
        {
            return bind();
        }
        catch (PromptInputException fault)
        {
            Problems.Add(fault);
            return null;
        }
        catch (TemplateFaultException fault)
        {
            return Fail(name, "type", $"input '{name}' cannot be read: {fault.Problem}.");
        }
    }

    private object? BindOne(PromptInput input, int index)
    {
        var defined = template.Definition.Inputs[index];
        var value = Given(index);
        if (value is null && input.FillsItself)
            value = defined.Fallback(defined.Variants is null ? null : VaryKey(), UseOf(JsonSource.Input));
        else if (value is not null)
            value = input.OpenType is null
                ? Convert(value, input, defined.Schema)
                : ReadGuessed(value, input, defined.Schema);
        else if (!input.IsOptional && input.OpenType is not { IsNullable: true })
            Fail(
                input.Name,
                "required",
                $"input '{input.Name}' is required{(Spelling.Closest(input.Name, _named.Names) is { } near ? $", and '{near}' was given instead" : "")}."
            );

        return defined.Admit(value, context?.CountTokens);
    }

    private object? Given(int index) => Placed is null ? Supplied(template.Prompt.Inputs[index]) : Placed[index];

    // It is the last input, whose own turn reports a value that is no text.
    private string? VaryKey() => Given(template.Prompt.Inputs.Count - 1) as string;

    private object? Supplied(PromptInput input) =>
        input.Name switch
        {
            SpecialInput.Whole => given is null or RecordValue ? Whole(input) : given,
            SpecialInput.History or SpecialInput.VaryBy => _named.FindLoose(input.Name)
                ?? _named.FindLoose(input.Parameter),
            SpecialInput.Context => _named.FindLoose(input.Name)
                ?? _named.FindLoose(input.Parameter)
                ?? RecordValue.Of(
                    _named
                        .Members.Where(member => member.Key.StartsWith('@'))
                        .Select(member => KeyValuePair.Create(member.Key[1..], member.Value))
                ),
            _ => _named.FindLoose(input.Name),
        };

    /// <summary>The input that holds all others. A form or a command line may also give it under its own name.</summary>
    private object? Whole(PromptInput input)
    {
        var byName = _named.IndexOf(input.Name) is >= 0 and var at ? _named[at] : null;
        if (input.Type is not (AnyType or RecordType or MapType))
            return byName ?? _named.FindLoose(input.Parameter);

        var members = _named.Members.Where(member => !member.Key.StartsWith('@'));
        return byName is null or RecordValue
            ? RecordValue.Of(((byName as RecordValue)?.Members ?? []).Concat(members))
            : byName;
    }

    private SchemaUse UseOf(JsonSource source) =>
        new(source, template.Prompt.TellsWholeNumbers ? ReadAs.WholeTemplateValues : ReadAs.TemplateValues);

    private object? ReadGuessed(object value, PromptInput input, Schema schema)
    {
        object? Declared(object part, PromptType type, string path) =>
            path == input.Name
                ? Convert(part, input, schema)
                : Read(
                    part,
                    Schema.Parse(JsonElement.Parse(JsonSchemaWriter.Write(type, SchemaStyle.Runtime).ToString())),
                    JsonSource.LooseInput,
                    input.Name,
                    path
                );

        return new GuessedInput(
            (path, problem) => Fail(input.Name, "type", $"input '{path}': {problem}."),
            Declared
        ).Read(value, input.Guess!, input.Name);
    }

    private object? Convert(object value, PromptInput input, Schema schema)
    {
        var name = input.Name;
        switch (input.Type)
        {
            case AnyType { Keywords: null }:
            case ListType { Keywords: null, Item: AnyType { NamedAs: not null } } when value is List<object?>:
            case ScalarType { Scalar.Id: "String", Keywords: null } when value is string:
                return value;
            case MessagesType:
                return ToMessages(value, name);
            case MediaType:
                return ToMedia(value, name);
            case ListType { Item: MediaType } when value is List<object?> items:
                return items.ConvertAll(item => (object?)ToMedia(item, name));
        }

        var isLoose = input.IsInferred || template.Prompt.Document.Format.Rules.ConvertsValues;
        return Read(value, schema, isLoose ? JsonSource.LooseInput : JsonSource.Input, name, name);
    }

    private object? Read(object value, Schema schema, JsonSource source, string input, string root)
    {
        var reader = new SchemaReader(schema, UseOf(source));
        var result = reader.Read(
            JsonElement.Parse(JsonPrinter.Print(value, 0), new JsonDocumentOptions { MaxDepth = 128 }),
            root
        );
        foreach (var (path, problem) in reader.Problems)
            Fail(input, "type", $"input '{path}': {problem}.");

        return DictionaryKeys.Restore(result, value);
    }

    private List<ChatMessage> ToMessages(object value, string name) => new GivenContent(Id, name).ToMessages(value);

    private AIContent? ToMedia(object? value, string name) => new GivenContent(Id, name).ToMedia(value);

    private object? Fail(string input, string rule, string problem)
    {
        Problems.Add(new PromptInputException(Id, input, rule, problem));
        return null;
    }
}
