using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Guarding;
using PromptGen.Inputs;
using PromptGen.Parsing;
using PromptGen.Replies;
using PromptGen.Schemas;
using PromptGen.Scripting;
using PromptGen.Settings;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: all that is known of a prompt file. Each part is parsed when first needed, once.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptDefinition
{
    private readonly string _descriptor;
    private readonly Template? _template;
    private object? _gate;
    private Parts? _parts;
    private IScript? _script;

    /// <summary>Holds the description, as JSON, of a prompt that C# renders.</summary>
    public PromptDefinition(PromptFormat format, string descriptor)
    {
        Format = format;
        _descriptor = descriptor;
    }

    /// <summary>Holds a prompt's description and its Scriban template. Nothing else leads to Scriban, so trimming can leave it out.</summary>
    public PromptDefinition(PromptFormat format, string descriptor, string? template = null)
        : this(format, descriptor) => _template = new Template(this, template ?? "");

    internal PromptFormat Format { get; }

    /// <summary>True for a template read at run time, which gets limits on loops and output.</summary>
    internal bool IsLoaded { get; init; }

    /// <summary>Null unless the template prints untrusted text.</summary>
    internal GuardedMarkup? Markup { get; private set; }

    /// <summary>Whether the template says where its stable text ends.</summary>
    internal bool MarksCache { get; private set; }

    internal FileSettings? LastSettings { get; set; }

    // Generated code breaks a descriptor into indented lines, even inside a string. Schemas are handed on as their raw text.
    internal string DescriptorJson =>
        string.Concat(Array.ConvertAll(_descriptor.Split('\n'), line => line.TrimStart(' ').TrimEnd('\r')));

    /// <summary>The id, found without System.Text.Json, which a program that only renders text does not carry.</summary>
    internal string Id =>
        RawTree.Of(DescriptorJson).Children.Find(member => member.Name == Descriptor.IdKey)?.Text.ToString() ?? "";

    internal Descriptor Descriptor => Parsed.Descriptor;

    internal PromptInfo Info => Parsed.Info;

    internal DefinedInput[] Inputs => Parsed.Inputs;

    /// <summary>Null if the reply is free text.</summary>
    internal OutputSchema? Output => Parsed.Output;

    internal IScript Script => Scripted.Script;

    private Template Scripted => _template ?? throw PromptRoutes.Broken(Id);

    private Parts Parsed =>
        Volatile.Read(ref _parts) ?? Once(ref _parts, static self => new Parts(self.ReadDescriptor()));

    /// <summary>Says that the template prints untrusted text, and which tags it writes.</summary>
    public PromptDefinition Guarding(params string[] tags)
    {
        Markup = new GuardedMarkup(tags);
        return this;
    }

    /// <summary>Says that the template calls <see cref="PromptWriter.PerCall"/> wherever its stable text may end.</summary>
    public PromptDefinition MarkingCache()
    {
        MarksCache = true;
        return this;
    }

    /// <summary>Applies the rules on an input's members to its template value.</summary>
    /// <exception cref="PromptInputException">A member breaks a rule.</exception>
    public void CheckMembers(int input, object? value) => Inputs[input].Rules.CheckMembers(value);

    /// <summary>Keeps a prompt with a budget from being made where nothing would hold it to that.</summary>
    /// <exception cref="PromptException">Nothing counts tokens.</exception>
    public void RequireCounter(PromptContext? context) =>
        TokenCounter.Require(context?.CountTokens, Descriptor.Id, "a budget");

    /// <summary>Applies an input's rules to a text.</summary>
    /// <exception cref="PromptInputException">The text breaks a rule.</exception>
    [return: NotNullIfNotNull(nameof(text))]
    public string? Check(int input, string? text) => text is null ? null : Inputs[input].Rules.Check(text);

    /// <summary>Applies an input's rules to each text of a list.</summary>
    /// <exception cref="PromptInputException">A text breaks a rule.</exception>
    [return: NotNullIfNotNull(nameof(texts))]
    public IReadOnlyList<string>? Check(int input, IReadOnlyList<string>? texts) =>
        texts?.Select(text => Check(input, text)).ToArray();

    /// <summary>Holds a text to its input's limit on tokens.</summary>
    /// <exception cref="PromptException">The text is past the limit, or nothing counts tokens.</exception>
    [return: NotNullIfNotNull(nameof(text))]
    public string? Fit(int input, string? text, PromptContext? context) =>
        Inputs[input].Rules.Fit(text, context?.CountTokens);

    /// <summary>Holds a list to its input's limits on items and tokens.</summary>
    /// <exception cref="PromptException">The list is past a limit, or nothing counts tokens.</exception>
    [return: NotNullIfNotNull(nameof(items))]
    public IReadOnlyList<T>? Fit<T>(
        int input,
        IReadOnlyList<T>? items,
        Func<T, object?> toValue,
        PromptContext? context
    ) => Inputs[input].Rules.Fit(items, toValue, context?.CountTokens);

    /// <summary>An input's default, in the form that generated readers take.</summary>
    public object? Default(int input) => Vary(input, key: null);

    /// <summary>Chooses one of an input's variants, in the form that generated readers take.</summary>
    public object? Vary(int input, string? key) => Inputs[input].Fallback(key, SchemaUse.Reply);

    internal void WriteScript(Prompt prompt, PromptWriter writer) => Scripted.Write(prompt, writer);

    private Descriptor ReadDescriptor()
    {
        var json = JsonElement.Parse(DescriptorJson, new JsonDocumentOptions { MaxDepth = 512 });
        return Descriptor.VersionOf(json) > Descriptor.CurrentVersion
            ? throw new PromptException(
                Id,
                $"Prompt '{Id}' was compiled by a newer PromptGen than this program runs. Update its PromptGen package."
            )
            : Descriptor.Read(json);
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

    /// <summary>Native AOT leaves out the methods of a class that is never made, and so Scriban and all template values.</summary>
    private sealed class Template(PromptDefinition owner, string text)
    {
        public IScript Script => owner.Once(ref owner._script, static self => self._template!.Parse());

        public void Write(Prompt prompt, PromptWriter writer) => Script.Render(prompt.OwnValues(), writer);

        private ScriptTemplate Parse() => new(owner, text);
    }

    private sealed class Parts(Descriptor descriptor)
    {
        public Descriptor Descriptor => descriptor;

        public PromptInfo Info { get; } = new(descriptor);

        public DefinedInput[] Inputs { get; } =
            Array.ConvertAll(descriptor.Inputs, input => new DefinedInput(descriptor.Id, input));

        public OutputSchema? Output { get; } = descriptor.Output is { } output ? new(output) : null;
    }
}
