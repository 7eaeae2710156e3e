using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>The ways in which a format's front matter declares inputs.</summary>
/// <param name="InputBlocks">The keys under which each entry declares one.</param>
internal sealed record KeyStyle(string[] InputBlocks)
{
    /// <summary>Only by schemas, whose fields may also stand directly under <c>input</c> and <c>output</c>.</summary>
    public static readonly KeyStyle SchemasOnly = new([]);

    /// <summary>Whether <c>name(type)</c> and <c>name?</c> declare one at the top level.</summary>
    public bool HasShortForms => InputBlocks.Length > 0;

    public bool AllowsBareFields => !HasShortForms;
}

/// <summary>Reads the keys of PromptGen's own front matter, of which several other formats' are subsets.</summary>
internal static class KeysReader
{
    private const string ToolCalls = "tool_calls";
    private const string Vary = "vary";

    private static readonly string[] InputKeys = ["schema", "default", "rules"];
    private static readonly string[] OwnInputKeys = [.. InputKeys, BudgetDescriptor.Key, Vary, ToolCalls];

    public static void Read(PromptDocument document, KeyStyle style)
    {
        var header = document.FrontMatter;
        document.Settings = header;
        ReadCommonKeys(document);
        foreach (var entry in header)
            document.Try(() => ReadEntry(document, entry, style));

        if (header[FrontMatterKeys.Input] is not DataMap block)
            return;

        document.Try(() => InputExtras.AttachDefaults(document, block.Entry("default")));
        document.Try(() => InputExtras.AttachRules(document, block.Entry("rules")));

        // Where fields stand directly under input, one of them may be called 'vary' or 'budget'.
        if (HasBareFields(block, style))
            return;

        document.Try(() => InputExtras.AttachVariants(document, block.Entry(Vary)));
        document.Budget = block.Entry(BudgetDescriptor.Key);
    }

    /// <summary>Reads the keys that mean the same in every format.</summary>
    public static void ReadCommonKeys(PromptDocument document)
    {
        var header = document.FrontMatter;
        document.Description = header[FrontMatterKeys.Description]?.Text?.Trim();
        document.Version = header[FrontMatterKeys.Version]?.Text;
        document.Sample = header[FrontMatterKeys.Sample] as DataMap ?? [];
        if (
            header[FrontMatterKeys.Deprecated] is DataScalar deprecated
            && (deprecated.Kind != ScalarKind.Bool || deprecated.IsTrue)
        )
            document.Deprecated = deprecated.IsTrue ? "This prompt is deprecated." : deprecated.Text;

        var ignore = header[FrontMatterKeys.Ignore];
        var ids =
            ignore is DataList ? ignore.Items
            : ignore?.Text?.StartsWith("PG", StringComparison.OrdinalIgnoreCase) == true ? [ignore]
            : [];
        foreach (var id in ids)
        {
            var rule = Rule.All.FirstOrDefault(known => known.Id.Equals(id.Text, StringComparison.OrdinalIgnoreCase));
            if (rule is { IsError: false })
                document.Ignored.Add(rule.Id);
            else
                document.Problems.Add(
                    Problems.FrontMatter(
                        id.Span,
                        $"'ignore' takes the ids of warnings, such as PG0102, and {id.Describe()} is {(rule is null ? "not one" : "an error, which cannot be silenced")}."
                    )
                );
        }
    }

    public static void DeclareSchema(PromptDocument document, DataNode schema, Span at)
    {
        var json = Picoschema.ToJsonSchema(schema);
        var type = JsonSchemaReader.Read(json);
        if (type is not RecordType record)
        {
            Declare(document, new InputDeclaration(SpecialInput.Whole, at, type) { Description = type.Description });
            return;
        }

        foreach (var field in record.Shape.Fields)
        {
            var given = json["properties"]?[field.Name]?["default"];
            Declare(
                document,
                new InputDeclaration(field.Name, field.Span, field.Type)
                {
                    Description = field.Type.Description,
                    IsOptional = field.Type.IsNullable || given is not null,
                    Default = given,
                }
            );
        }
    }

    public static void Declare(PromptDocument document, InputDeclaration input)
    {
        var same = document.Inputs.FindIndex(known => known.Name == input.Name);
        if (same < 0)
            document.Inputs.Add(input);
        else if (document.Inputs[same].IsPlain)
            document.Inputs[same] = input;
        else if (!input.IsPlain)
            document.Problems.Add(
                Problems.FrontMatter(
                    input.Span,
                    $"The input '{input.Name}' is declared twice; it is also on line {document.Inputs[same].Span.ToPlace().Line + 1}. Remove one."
                )
            );

        if (document.Inputs.Count > 1000)
            throw new ProblemException(
                Problems.Limit(
                    input.Span,
                    "The front matter is past the limit of 1,000 inputs and plain keys. Group them into an object."
                )
            );
    }

    private static void ReadEntry(PromptDocument document, DataEntry entry, KeyStyle style)
    {
        var isPlainYaml = document.Format.Rules.PlainKeysAreInputs && entry.Value is DataScalar;
        switch (entry.Key, entry.Value)
        {
            case (_, _) when document.Inputs.Count > 1000:
            case (
                FrontMatterKeys.Syntax
                    or FrontMatterKeys.Ignore
                    or FrontMatterKeys.Deprecated
                    or FrontMatterKeys.Config
                    or FrontMatterKeys.Environments,
                _
            ) when !isPlainYaml:
            case (FrontMatterKeys.Sample, DataMap):
                break;
            case (FrontMatterKeys.Input, DataMap input):
                ReadInputBlock(document, input, style);
                break;
            case (FrontMatterKeys.Output, DataMap output):
                ReadOutput(document, output, style);
                break;
            case (FrontMatterKeys.Tools, DataList tools):
                document.Tools.AddRange(tools.Items.Select(ToolReader.Read));
                break;
            case (_, DataMap inputs) when style.InputBlocks.Contains(entry.Key):
                foreach (var one in inputs)
                    document.Try(() => ShortDeclarations.Read(document, one, untyped: null));
                break;
            case (_, _)
                when style.HasShortForms
                    && (entry.Key.Contains('(') || entry.Key.EndsWith("?", StringComparison.Ordinal)):
                ShortDeclarations.Read(document, entry, PromptType.String);
                break;
            default:
                document.Metadata.Add(entry);
                if (isPlainYaml)
                    Declare(
                        document,
                        new InputDeclaration(entry.Key, entry.KeySpan.Find(entry.Key), PromptType.String)
                        {
                            Description = entry.Key == FrontMatterKeys.Description ? null : entry.Value.Text,
                            IsPlain = true,
                        }
                    );
                break;
        }
    }

    // runprompt and LiteLLM let the fields stand directly under input.
    private static bool HasBareFields(DataMap input, KeyStyle style) =>
        style.AllowsBareFields
        && !input.Any(entry => InputKeys.Contains(entry.Key))
        && input[BudgetDescriptor.Key]?.NumberOf(RuleKeys.MaxTokens) is null;

    private static void ReadInputBlock(PromptDocument document, DataMap input, KeyStyle style)
    {
        if (HasBareFields(input, style))
            DeclareSchema(document, input, input.Span);
        else if (!style.AllowsBareFields)
            ReadOwnInputKeys(document, input);

        if (input["schema"] is { } schema)
            DeclareSchema(document, schema, schema.Span);
    }

    private static void ReadOwnInputKeys(PromptDocument document, DataMap input)
    {
        if (input.FirstOrDefault(entry => !OwnInputKeys.Contains(entry.Key)) is { } stray)
            document.Problems.Add(Problems.UnknownKey(stray.KeySpan, stray.Key, "'input'", OwnInputKeys));
        if (input[ToolCalls] is { } flag and not DataScalar { Kind: ScalarKind.Bool })
            document.Problems.Add(
                Problems.FrontMatter(flag.Span, $"'{ToolCalls}' must be true or false, and is {flag.Describe()}.")
            );

        document.HasToolCalls = input[ToolCalls]?.IsTrue == true;
    }

    private static void ReadOutput(PromptDocument document, DataMap output, KeyStyle style)
    {
        // Where fields stand directly under output, one of them may be called 'rules'.
        document.ReplyRules = style.AllowsBareFields && output["schema"] is null ? null : output.Entry("rules");
        var fields = new DataMap(
            output.Where(entry =>
                entry != document.ReplyRules
                && entry.Key is not ("schema" or "format" or "constrained" or "contentType" or "instructions")
            )
        )
        {
            Span = output.Span,
        };
        if (!style.AllowsBareFields && fields.FirstOrDefault() is { } stray)
            throw new ProblemException(
                Problems.UnknownKey(stray.KeySpan, stray.Key, "'output'", ["schema", "format", "rules"])
            );

        if ((output["schema"] ?? fields.UnlessEmpty()) is { } schema)
        {
            document.OutputSpan = schema.Span;
            document.Output = PromptType.Error;
            var expanded = Picoschema.ToJsonSchema(schema);
            document.Output = JsonSchemaReader.Read(expanded);
            if (document.Output is RecordType && expanded["additionalProperties"] is DataMap)
                document.Problems.Add(UnnamedFieldsAreLost(schema));
        }
        else if (output["format"] is { Text: "json" } format)
        {
            document.Settings = new DataMap(document.Settings) { { "response_format", format } };
        }
    }

    private static Problem UnnamedFieldsAreLost(DataNode schema) =>
        new(
            Rule.DoubtfulRequest,
            (schema.Entry("(*)") ?? schema.Entry("additionalProperties"))?.KeySpan ?? schema.Span,
            "The reply's class holds only the named fields, so others are neither asked for nor read. Give them a field of their own, as in 'more: { (*): string }'."
        );
}
