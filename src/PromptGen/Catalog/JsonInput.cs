using System.Text.Json;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Catalog;

/// <summary>One input of a prompt, as JSON gives it.</summary>
internal sealed class JsonInput(JsonElement descriptor)
{
    private static readonly JsonElement PlainText = JsonElement.Parse("""{"type":"string"}""");

    public JsonElement Descriptor => descriptor;

    /// <summary>The name of its member. For an input that the format supplies, that is its parameter's name.</summary>
    public string Key { get; } = descriptor.TextOf("key") ?? descriptor.TextOf("name")!;

    public bool IsRequired { get; } = !descriptor.FlagOf("optional");

    /// <summary>Whether it is the one value that holds all inputs.</summary>
    public bool IsWhole { get; } = descriptor.TextOf("name") == "@root";

    /// <summary>The C# type within it that generated code cannot make, if there is one.</summary>
    public string? Unbuildable { get; } = descriptor.TextOf("unbuildable");

    /// <summary>For a type of the project's, it has only the members that generated code can set.</summary>
    public Schema Schema { get; } = Schema.Parse(descriptor.Find("built") ?? descriptor.Find("schema") ?? PlainText);

    /// <summary>Whether making it runs a constructor or setter of the project's, which may refuse the value.</summary>
    public bool RunsOwnCode => Schema.Json.GetRawText().Contains("\"x-class\":true");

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
            given.Caller == Caller.Outsider ? SchemaUse.OutsidersInput : SchemaUse.JsonInput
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
