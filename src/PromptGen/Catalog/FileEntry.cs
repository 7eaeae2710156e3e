using System.Text.Json;
using PromptGen.Calls;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Schemas;

namespace PromptGen.Catalog;

/// <summary>The entry of one prompt file. It checks the JSON, and leaves making the prompt to generated code or the loader.</summary>
internal sealed class FileEntry : PromptEntry
{
    private readonly PromptDefinition _definition;
    private readonly PromptContext? _context;
    private readonly Func<PromptArguments, Prompt> _create;
    private readonly string[] _keys;

    public FileEntry(PromptDefinition definition, PromptContext? context, Func<PromptArguments, Prompt> create)
    {
        (_definition, _context, _create) = (definition, context, create);
        Inputs = Array.ConvertAll(definition.Inputs, input => new JsonInput(input));
        Spread = Array.Find(Inputs, CanSpread);
        _keys = [.. Inputs.Where(input => input != Spread).Select(input => input.Key)];
    }

    public override PromptInfo Info => _context?.OverrideOf(_definition)?.Info ?? _definition.Info;

    public JsonInput[] Inputs { get; }

    /// <summary>The input that holds all others, if its members stand for it in the JSON.</summary>
    public JsonInput? Spread { get; }

    /// <summary>The names of the members that it takes.</summary>
    public IEnumerable<string> Names => _keys.Concat(Spread?.Schema.AllNames ?? []);

    /// <summary>The reply's schema as the compiler wrote it, or null for free text.</summary>
    public Schema? Output => _definition.Output?.Root;

    internal override IReadOnlyList<FileEntry> Files => [this];

    public void RefuseUnfillable()
    {
        if (Array.Find(Inputs, input => input is { IsRequired: true, Unbuildable: not null }) is { } needed)
            throw new PromptException(Info.Id, $"Prompt '{Info.Id}': {needed.WhyUnbuildable}");
    }

    internal override Prompt Fill(GivenInputs given)
    {
        RefuseUnfillable();
        var json = Place(given);
        var values = new object?[Inputs.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = Inputs[i].Read(json[i], given, isSpread: Inputs[i] == Spread);
        given.RefuseRest(_keys);

        var prompt = given.HasFaults ? null : Build(new PromptArguments(json, values, _context), given);
        if (prompt is null)
        {
            FindBreaches(values, given);
            throw given.AllFaults();
        }

        if (given.Caller != Caller.Program)
            prompt.Call = prompt.Call.From(given.Caller);

        return prompt;
    }

    private bool CanSpread(JsonInput input) =>
        input
            is {
                IsWhole: true,
                Unbuildable: null,
                Schema: { Kind: SchemaKind.Object or SchemaKind.Map or SchemaKind.Any, ExactType: null }
            }
        && !Inputs.Any(other => other != input && input.Schema.AllNames.Contains(other.Key));

    /// <summary>The JSON of each input, in their order.</summary>
    private JsonElement?[] Place(GivenInputs given)
    {
        var named = given.Take(_keys).ToList();
        if (Spread is { Schema: var schema })
            named.Insert(
                Array.IndexOf(Inputs, Spread),
                given.TakeRest(schema.Kind == SchemaKind.Object ? schema.AllNames : null)
            );
        return [.. named];
    }

    private Prompt? Build(PromptArguments arguments, GivenInputs given)
    {
        try
        {
            var prompt = PromptContext.AttachAndFit(_context, _create(arguments));
            prompt.Output?.RequireChoices(Info.Id);
            return prompt;
        }
        catch (PromptInputException breach)
        {
            given.Fail(breach);
            return null;
        }
        catch (Exception refusal)
            when (refusal is not PromptException && arguments.LastRead is { } index && Inputs[index].RunsOwnCode)
        {
            // The user's constructors and setters run here. What they throw may hold the value, so it is only the cause.
            var key = Inputs[index].Key;
            throw new PromptInputException(Info.Id, key, "type", $"input '{key}' was refused by its C# type.", refusal);
        }
    }

    // A constructor stops at the first rule that is broken, and a caller wants to know them all.
    private void FindBreaches(object?[] values, GivenInputs given)
    {
        for (var i = 0; i < values.Length; i++)
        {
            try
            {
                if (Inputs[i].Descriptor.Rules is not null)
                    _definition.Inputs[i].Rules.Check(values[i]);
            }
            catch (PromptInputException breach)
            {
                given.Fail(breach);
            }
        }
    }
}
