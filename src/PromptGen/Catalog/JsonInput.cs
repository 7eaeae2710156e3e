using System.Text.Json;
using PromptGen.Calls;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.Catalog;

/// <summary>One input of a prompt, as JSON gives it.</summary>
internal sealed class JsonInput(DefinedInput input)
{
    public InputDescriptor Descriptor => input.Descriptor;

    /// <inheritdoc cref="InputDescriptor.Key"/>
    public string Key => Descriptor.Key;

    public bool IsRequired => !Descriptor.IsOptional;

    /// <summary>Whether it is the one value that holds all inputs.</summary>
    public bool IsWhole => Descriptor.Name == "@root";

    /// <inheritdoc cref="InputDescriptor.Unbuildable"/>
    public string? Unbuildable => Descriptor.Unbuildable;

    /// <summary>For a type of the project's, it has only the members that generated code can set.</summary>
    public Schema Schema { get; } = input.Descriptor.BuiltSchema is { } built ? Schema.Parse(built) : input.Schema;

    /// <summary>Whether making it runs a constructor or setter of the project's, which may refuse the value.</summary>
    public bool RunsOwnCode => Schema.Json.GetRawText().Contains($"\"{SchemaKeywords.Class}\":true");

    public string WhyUnbuildable =>
        $"input '{Key}' cannot be given as JSON, because it holds {Unbuildable}. Its C# types need an accessible constructor whose parameters match their properties, collections such as List<T> or T[], string keys, and no messages or media.";

    /// <param name="json">The input's value, or null if it is absent.</param>
    /// <param name="given">Gets the faults.</param>
    /// <param name="isSpread">Whether the value's members stood among the inputs.</param>
    /// <returns>The value for a generated reader, or null if it is absent or at fault.</returns>
    public object? Read(JsonElement? json, GivenInputs given, bool isSpread)
    {
        if (json is not { } value)
        {
            if (IsRequired)
                given.Fail(Key, Key, "required", $"input '{Key}' is required.");
            return null;
        }

        if (Unbuildable is not null)
        {
            given.Fail(Key, Key, "type", WhyUnbuildable);
            return null;
        }

        var reader = new SchemaReader(
            Schema,
            new(given.Caller == Caller.Outsider ? JsonSource.Outsider : JsonSource.Catalog, ReadAs.NetValues)
        );
        var result = reader.Read(value, isSpread ? "" : Key);
        foreach (var (place, problem) in reader.Problems)
        {
            var path = place.Length == 0 ? Key : place.TrimStart('.');
            given.Fail(Key, path, "type", $"input '{path}': {problem}.");
        }

        return reader.Problems.Count == 0 ? result : null;
    }
}
