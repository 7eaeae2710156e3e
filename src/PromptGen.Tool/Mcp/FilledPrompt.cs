using System.Text.Json;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.Loading;
using PromptGen.Tool.Running;
using PromptGen.Values;

namespace PromptGen.Tool.Mcp;

/// <summary>A prompt with a client's arguments, and the file that they chose.</summary>
internal sealed record FilledPrompt(Prompt Prompt, CompiledPrompt File)
{
    /// <summary>Reads texts by their inputs' types, as <c>--var</c> does.</summary>
    public static FilledPrompt FromTexts(PromptLoader loader, string id, IDictionary<string, JsonElement>? arguments)
    {
        var given = (arguments ?? new Dictionary<string, JsonElement>())
            .Select(one => KeyValuePair.Create(one.Key, JsonValues.From(one.Value)))
            .ToList();
        var file = Choose(loader, id, RecordValue.Of(given.Where(one => one.Value is not "")));
        return Fill(loader, id, file, given, Read);
    }

    public static FilledPrompt FromJson(PromptLoader loader, string id, RecordValue inputs) =>
        Fill(loader, id, Choose(loader, id, inputs), inputs.Members, (value, _, _) => value);

    // Clients send an empty text for a field that was left blank. Only required text can mean it as a value.
    private static object? Read(object? value, string name, PromptInput? input) =>
        value switch
        {
            "" => input is { IsOptional: false, Type: ScalarType { IsText: true } or AnyType } ? "" : null,
            string text => TypedText.Read(text, name, input),
            _ => value,
        };

    private static CompiledPrompt Choose(PromptLoader loader, string id, object? values)
    {
        var file = loader.Folder.AsBuilt(loader.Choose(id, ref values));
        if (!file.HasErrors)
            return file;

        loader.Folder.ForgetFailures([file.Path], loader.Folder.Project.Options);
        throw new PromptLoadException(id, file.Problems);
    }

    private static FilledPrompt Fill(
        PromptLoader loader,
        string id,
        CompiledPrompt file,
        IEnumerable<KeyValuePair<string, object?>> given,
        Func<object?, string, PromptInput?, object?> read
    )
    {
        var values = new List<KeyValuePair<string, object?>>();
        foreach (var (name, raw) in given)
        {
            var input = InputNames.Find(loader, id, file.Inputs, name);
            var value = read(raw, name, input);
            values.Add(new(input?.Name ?? name, value));
        }

        return new FilledPrompt(loader.Fill(id, RecordValue.Of(values)), file);
    }
}
