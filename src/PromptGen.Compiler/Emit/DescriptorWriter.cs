using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Emit;

/// <summary>Writes the JSON from which the runtime reads all of a prompt but its template. It holds no path outside the prompt root.</summary>
internal static class DescriptorWriter
{
    /// <param name="prompt">The prompt.</param>
    /// <param name="script">What its Scriban template needs, if it has one.</param>
    /// <param name="built">Each input as generated code makes it from JSON. The loader makes no C# types.</param>
    public static string Write(CompiledPrompt prompt, ScriptDescriptor? script, IReadOnlyList<BuiltInput>? built = null)
    {
        var descriptor = new Descriptor
        {
            Id = prompt.Path.Id,
            Hash = prompt.Hash,
            Description = prompt.Document.Description,
            Version = prompt.Document.Version,
            Syntax = KnownDialects.Find(prompt.Document.FrontMatter[FrontMatterKeys.Syntax]?.Text)?.Name,
            ProjectSyntax = KnownDialects.Find(prompt.Source.File.Syntax)?.Name,
            FileEnding = FileEnding(prompt.Path),
            Culture = prompt.Culture,
            Metadata = prompt.Metadata.UnlessEmpty(),
            Inputs = [.. prompt.Inputs.Select((input, index) => Input(input, built?[index]))],
            Budget = prompt.Budget,
            Settings = prompt.Settings.UnlessEmpty(),
            Environments = prompt.Environments.UnlessEmpty(),
            Tools = [.. prompt.Tools.Select(tool => new ToolDescriptor(tool))],
            Output = prompt.Output is { } output ? Output(prompt, output) : null,
            Script = script,
        };
        return descriptor.Write().ToString();
    }

    /// <summary>Reads back what an override must keep to.</summary>
    public static OverrideContract ReadContract(string json, Text.Span at)
    {
        var descriptor = Descriptor.Read(JsonReader.Read(json, "descriptor"));
        var inputs = descriptor.Inputs.Select(input => new PromptInput(
            input.Name,
            at,
            input.Schema is { } schema ? JsonSchemaReader.Read(schema) : PromptType.String
        )
        {
            IsOptional = input.IsOptional,
            Default = input.Default,
            Rules = input.Rules,
            Variants = DataList.UnlessEmpty(input.Variants.Select(variant => variant.Json)),
        });
        return new OverrideContract(
            [.. inputs],
            descriptor.Output is { } output ? JsonSchemaReader.Read(output.Schema) : null,
            descriptor.Output?.Sent.ToString(),
            descriptor.Culture,
            descriptor.Budget,
            descriptor.Output?.Rules ?? []
        );
    }

    private static string? FileEnding(Formats.PromptPath path) =>
        path.Format?.FileName is { } name ? "/" + name
        : path.Format is null or Formats.NativeFormat ? null
        : path.Extension;

    private static InputDescriptor Input(PromptInput input, BuiltInput? built)
    {
        var isPlainText = input.Type is ScalarType { Scalar.Id: "String", Keywords: null } && !input.FillsItself;
        var schema = SchemaOf(input.Type);
        var builtSchema = built is { IsNarrowed: true, Unbuildable: null } ? SchemaOf(built.Type) : null;
        return new InputDescriptor
        {
            Name = input.Name,
            Key = input.IsSpecial ? input.Parameter : input.Name,
            Type = input.Type.Display,
            Description = input.Description,
            Schema = isPlainText ? null : schema,
            BuiltSchema = builtSchema is null || builtSchema.ToString() == schema.ToString() ? null : builtSchema,
            Unbuildable = built?.Unbuildable,
            Default = input.Default,
            Rules = input.Rules,
            Printed = input.Printed,
            Variants = [.. (input.Variants?.Items ?? []).Select(variant => new InputVariant(variant))],
            IsOptional = input.IsOptional,
        };
    }

    // The input's own description stands beside its schema.
    private static DataMap SchemaOf(PromptType type) =>
        JsonSchemaWriter.Write(type with { Description = null }, SchemaStyle.Runtime);

    private static OutputDescriptor Output(CompiledPrompt prompt, PromptType type)
    {
        var sent = JsonSchemaWriter.AsObject(type);
        var name = new string([.. (prompt.Path.Name + "Output").Where(c => c < 128)]);
        var (now, before) = (JsonSchemaWriter.Write(sent, SchemaStyle.Provider), FormerlySent(sent));
        return new OutputDescriptor(
            name.Substring(Math.Max(0, name.Length - 64)),
            JsonSchemaWriter.Write(type, SchemaStyle.Reply),
            now,
            JsonSchemaWriter.IsWrapped(type)
        )
        {
            Rules = [.. prompt.ReplyRules.Select(rule => rule.Rule)],
            FormerlySent = before is null || before.ToString() == now.ToString() ? null : before,
        };
    }

    private static DataMap? FormerlySent(PromptType sent) =>
        sent.Reach().Any(type => type.Constraints is not null)
            ? JsonSchemaWriter.Write(sent, SchemaStyle.FormerProvider)
            : null;
}
