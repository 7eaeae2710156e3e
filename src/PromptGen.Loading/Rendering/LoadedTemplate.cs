using PromptGen.Catalog;
using PromptGen.Compiler.Emit;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Loading.Rendering;

/// <summary>A prompt compiled at run time, ready to render.</summary>
internal sealed class LoadedTemplate
{
    private readonly Lazy<PromptDefinition> _asConversation;

    /// <exception cref="PromptLoadException">The prompt has errors.</exception>
    public LoadedTemplate(CompiledPrompt prompt)
    {
        if (prompt.HasErrors)
            throw new PromptLoadException(prompt.Path.Id, prompt.Problems);

        Prompt = prompt;
        var (template, script) = ScribanWriter.Write(prompt);
        var descriptor = DescriptorWriter.Write(prompt, script);

        PromptDefinition Define(PromptFormat format)
        {
            var definition = new PromptDefinition(format, descriptor, template) { IsLoaded = true };
            definition = prompt.IsGuarded ? definition.Guarding([.. prompt.Markup.Tags]) : definition;
            return prompt.MarksCache ? definition.MarkingCache() : definition;
        }

        Definition = Define(Enum.Parse<PromptFormat>(prompt.Format.ToString()));
        _asConversation = new(() => Define(PromptFormat.Dotprompt));
    }

    public CompiledPrompt Prompt { get; }

    public PromptDefinition Definition { get; }

    /// <summary>For a Dotprompt file that is given history: even without roles it is then a conversation.</summary>
    public PromptDefinition WithHistory => _asConversation.Value;

    public FileEntry ToEntry(PromptContext context) => new(Definition, context, Fill);

    private Prompt Fill(PromptArguments arguments)
    {
        object? ValueOf(PromptInput input, int index) =>
            input.Type is MessagesType or MediaType or ListType { Item: MediaType } ? arguments.Read(index)
            : arguments.Json[index] is { } json ? JsonValues.From(json)
            : null;

        var binder = new InputBinder(this, given: null, arguments.Context)
        {
            Placed = [.. Prompt.Inputs.Select(ValueOf)],
        };
        return binder.Bind()?.ToPrompt() ?? throw new PromptInputException(binder.Problems);
    }
}
