using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Schemas;
using PromptGen.Scripting;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: all that is known of a prompt file. Each part is parsed when first needed, once.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptDefinition
{
    /// <summary>The newest descriptor that this runtime can read. One that states no version has version 1.</summary>
    private const int FormatVersion = 2;

    private readonly string _descriptor;
    private readonly Func<PromptDefinition, IScript>? _parse;
    private object? _gate;
    private JsonDocument? _document;
    private PromptInfo? _info;
    private IScript? _script;
    private InputRules?[]? _rules;
    private Variants?[]? _variants;
    private OutputSchema? _output;

    /// <summary>Holds the description, as JSON, of a prompt that C# renders.</summary>
    public PromptDefinition(PromptFormat format, string descriptor)
    {
        Format = format;
        _descriptor = descriptor;
    }

    /// <summary>Holds a prompt's description and its Scriban template. Nothing else leads to Scriban, so trimming can leave it out.</summary>
    public PromptDefinition(PromptFormat format, string descriptor, string? template = null)
        : this(format, descriptor) => _parse = ParserOf(template ?? "");

    internal PromptFormat Format { get; }

    /// <summary>True for a template read at run time, which gets limits on loops and output.</summary>
    internal bool IsLoaded { get; init; }

    internal FileSettings? LastSettings { get; set; }

    internal JsonElement Descriptor => Once(ref _document, static self => self.ParseDescriptor()).RootElement;

    internal OutputSchema Output =>
        Once(ref _output, static self => new OutputSchema(self.Descriptor.GetProperty("output")));

    internal PromptInfo Info => Once(ref _info, static self => new PromptInfo(self.Descriptor));

    internal IScript Script =>
        Once(ref _script, static self => self._parse?.Invoke(self) ?? throw PromptRoutes.Broken(self.Info.Id));

    internal InputRules?[] Rules =>
        Once(ref _rules, static self =>
            self.Descriptor.ItemsOf("inputs").Select(input => InputRules.Of(self.Info.Id, input)).ToArray()
        );

    internal Variants?[] Variants =>
        Once(ref _variants, static self =>
            self.Descriptor.ItemsOf("inputs").Select(input => Requests.Variants.Of(self.Info.Id, input)).ToArray()
        );

    /// <summary>Applies an input's rules to a text.</summary>
    /// <exception cref="PromptInputException">The text breaks a rule.</exception>
    [return: NotNullIfNotNull(nameof(text))]
    public string? Check(int input, string? text) => text is null ? null : Rules[input]!.Apply(text);

    /// <summary>Applies an input's rules to each text of a list.</summary>
    /// <exception cref="PromptInputException">A text breaks a rule.</exception>
    [return: NotNullIfNotNull(nameof(texts))]
    public IReadOnlyList<string>? Check(int input, IReadOnlyList<string>? texts) =>
        texts?.Select(text => Check(input, text)).ToArray();

    /// <summary>Holds a text to its input's limit on tokens.</summary>
    /// <exception cref="PromptException">The text is past the limit, or nothing counts tokens.</exception>
    [return: NotNullIfNotNull(nameof(text))]
    public string? Fit(int input, string? text, PromptContext? context) =>
        Rules[input]!.Fit(text, context?.CountTokens);

    /// <summary>Holds a list to its input's limits on items and tokens.</summary>
    /// <exception cref="PromptException">The list is past a limit, or nothing counts tokens.</exception>
    [return: NotNullIfNotNull(nameof(items))]
    public IReadOnlyList<T>? Fit<T>(
        int input,
        IReadOnlyList<T>? items,
        Func<T, object?> toValue,
        PromptContext? context
    ) => Rules[input]!.Fit(items, toValue, context?.CountTokens);

    /// <summary>An input's default, in the form that generated readers take.</summary>
    public object? Default(int input) => Read(input, Descriptor.GetProperty("inputs")[input].GetProperty("default"));

    /// <summary>Chooses one of an input's variants, in the form that generated readers take.</summary>
    public object? Vary(int input, string? key) => Read(input, Variants[input]!.Choose(key));

    private object? Read(int input, JsonElement value) =>
        new SchemaReader(Descriptor.GetProperty("inputs")[input].GetProperty("schema"), SchemaUse.Reply).Read(value);

    private static Func<PromptDefinition, IScript> ParserOf(string template) =>
        prompt => new ScriptTemplate(prompt, template);

    // Generated code breaks a descriptor into indented lines, even inside a string. Schemas are handed on as their raw text.
    private static string Unfold(string descriptor) =>
        string.Concat(descriptor.Split('\n').Select(line => line.TrimStart(' ').TrimEnd('\r')));

    private JsonDocument ParseDescriptor()
    {
        var document = JsonDocument.Parse(Unfold(_descriptor), new JsonDocumentOptions { MaxDepth = 512 });
        var id = document.RootElement.TextOf("id");
        return document.RootElement.NumberOf("formatVersion") > FormatVersion
            ? throw new PromptException(
                id,
                $"Prompt '{id}' was compiled by a newer PromptGen than this program runs. Update its PromptGen package."
            )
            : document;
    }

    private T Once<T>(ref T? field, Func<PromptDefinition, T> create)
        where T : class
    {
        if (Volatile.Read(ref field) is { } ready)
            return ready;

        lock (LazyInitializer.EnsureInitialized(ref _gate)!)
        {
            if (field is null)
                Volatile.Write(ref field, create(this));
            return field!;
        }
    }
}
