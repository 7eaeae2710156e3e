using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Emit;

/// <summary>Writes the JSON from which the runtime reads all of a prompt but its template. It holds no path outside the prompt root.</summary>
internal static class DescriptorWriter
{
    private const int FormatVersion = 2;

    /// <param name="prompt">The prompt.</param>
    /// <param name="script">What its Scriban template needs, if it has one.</param>
    /// <param name="built">Each input as generated code makes it from JSON. The loader makes no C# types.</param>
    public static string Write(CompiledPrompt prompt, DataMap? script, IReadOnlyList<BuiltInput>? built = null) =>
        new DataMap
        {
            { "formatVersion", FormatVersion },
            { "id", prompt.Path.Id },
            { "hash", prompt.Hash },
            { "description", prompt.Document.Description },
            { "version", prompt.Document.Version },
            { "syntax", KnownDialects.Find(prompt.Document.FrontMatter[FrontMatterKeys.Syntax]?.Text)?.Name },
            { "projectSyntax", KnownDialects.Find(prompt.Source.File.Syntax)?.Name },
            { "fileEnding", FileEnding(prompt.Path) },
            { "culture", prompt.Culture },
            { "metadata", prompt.Metadata.UnlessEmpty() },
            {
                "inputs",
                prompt.Inputs.Count > 0
                    ? new DataList(prompt.Inputs.Select((input, index) => Input(input, built?[index])))
                    : null
            },
            { "settings", prompt.Settings.UnlessEmpty() },
            { "environments", prompt.Environments.UnlessEmpty() },
            { "tools", prompt.Tools.Count > 0 ? new DataList(prompt.Tools) : null },
            { "output", prompt.Output is { } output ? Output(prompt, output) : null },
            { "script", script },
        }.ToString();

    /// <summary>Reads back what an override must keep to.</summary>
    public static OverrideContract ReadContract(string descriptor, Text.Span at)
    {
        var root = JsonReader.Read(descriptor, "descriptor");
        var inputs = (root["inputs"]?.Items ?? []).Select(input => new PromptInput(
            input["name"]!.Text!,
            at,
            input["schema"] is { } schema ? JsonSchemaReader.Read(schema) : PromptType.String
        )
        {
            IsOptional = input["optional"] is not null,
            Default = input["default"],
            Rules = input["rules"] as DataMap,
            Variants = input["vary"] as DataList,
        });
        return new OverrideContract(
            [.. inputs],
            root["output"]?["schema"] is { } output ? JsonSchemaReader.Read(output) : null,
            root["output"]?["sent"]?.ToString(),
            root["culture"]?.Text
        );
    }

    /// <summary>Reads back the syntax that the prompt's file states, and the one that its project gives it.</summary>
    public static (string? OfFile, string? OfProject) ReadSyntax(string descriptor)
    {
        var root = JsonReader.Read(descriptor, "descriptor");
        return (root["syntax"]?.Text, root["projectSyntax"]?.Text);
    }

    /// <summary>Reads back what follows the id in the path of the prompt's file. Null for the native format.</summary>
    public static string? ReadFileEnding(string descriptor) =>
        JsonReader.Read(descriptor, "descriptor")["fileEnding"]?.Text;

    private static string? FileEnding(Formats.PromptPath path) =>
        path.Format?.FileName is { } name ? "/" + name
        : path.Format is null or Formats.NativeFormat ? null
        : path.Extension;

    private static DataMap Input(PromptInput input, BuiltInput? built)
    {
        var isPlainText = input.Type is ScalarType { Scalar.Id: "String", Keywords: null } && !input.FillsItself;
        var schema = SchemaOf(input.Type);
        var builtSchema = built is { IsNarrowed: true, Unbuildable: null } ? SchemaOf(built.Type) : null;
        var entry = new DataMap
        {
            { "name", input.Name },
            { "key", input.IsSpecial ? input.Parameter : null },
            { "type", input.Type.Display == "string" ? null : input.Type.Display },
            { "description", input.Description },
            { "schema", isPlainText ? null : schema },
            { "built", builtSchema is null || builtSchema.ToString() == schema.ToString() ? null : builtSchema },
            { "unbuildable", built?.Unbuildable },
            { "default", input.Default },
            { "rules", input.Rules },
            { "vary", input.Variants },
        };
        entry.Flag("optional", input.IsOptional);
        return entry;
    }

    // The input's own description stands beside its schema.
    private static DataMap SchemaOf(PromptType type) =>
        JsonSchemaWriter.Write(type with { Description = null }, SchemaStyle.Runtime);

    private static DataMap Output(CompiledPrompt prompt, PromptType type)
    {
        var sent = JsonSchemaWriter.AsObject(type);
        var name = new string([.. (prompt.Path.Name + "Output").Where(c => c < 128)]);
        var output = new DataMap
        {
            { "name", name.Substring(Math.Max(0, name.Length - 64)) },
            { "schema", JsonSchemaWriter.Write(type, SchemaStyle.Runtime) },
            { "sent", JsonSchemaWriter.Write(sent, SchemaStyle.Provider) },
        };
        output.Flag("wrapped", JsonSchemaWriter.IsWrapped(type));
        return output;
    }
}
