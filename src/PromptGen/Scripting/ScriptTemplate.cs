using System.Reflection;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using Scriban;
using Scriban.Parsing;
using Scriban.Syntax;

namespace PromptGen.Scripting;

/// <summary>A parsed Scriban template that the compiler wrote. Any number of threads can render it at once.</summary>
internal sealed class ScriptTemplate : IScript
{
    private readonly PromptDefinition _prompt;
    private readonly ScriptDescriptor _script;
    private readonly ScriptPage _page;

    public ScriptTemplate(PromptDefinition prompt, string text)
    {
        _prompt = prompt;
        _script = prompt.Descriptor.Script ?? throw PromptRoutes.Broken(prompt.Info.Id);

        // The compiler has already held the template to its own nesting limit.
        var template = Template.Parse(text, parserOptions: new ParserOptions { ExpressionDepthLimit = int.MaxValue });
        _page = template.HasErrors
            ? throw Failure(
                template.Messages[0].Span,
                $"PromptGen wrote a template that Scriban cannot parse. {template.Messages[0].Message}",
                null
            )
            : template.Page!;
    }

    public void Render(object?[] values, PromptWriter writer)
    {
        var context = ScriptContext.Rent(_prompt.IsLoaded, writer);
        for (var i = 0; i < _script.Variables.Length; i++)
            context.Variables.SetValue(_script.Variables[i], values[i], readOnly: false);

        try
        {
            context.Evaluate(_page);
        }
        catch (ScriptRuntimeException fault)
        {
            throw Explain(fault);
        }

        // After a fault the context's stacks are unbalanced, so only a clean one is used again.
        context.Release();
    }

    private PromptException Explain(ScriptRuntimeException fault)
    {
        Exception cause = fault;
        while (cause is ScriptRuntimeException or TargetInvocationException && cause.InnerException is { } inner)
            cause = inner;

        return cause is ScriptRuntimeException script
            ? Failure(fault.Span, script.OriginalMessage, null)
            : RenderFaults.Explain(_prompt.Info.Id, PlaceOf(fault.Span), cause);
    }

    private PromptException Failure(SourceSpan span, string problem, Exception? cause) =>
        RenderFaults.Failure(_prompt.Info.Id, PlaceOf(span), problem, cause);

    /// <summary>The prompt file and line behind a place in the Scriban text.</summary>
    private string PlaceOf(SourceSpan span)
    {
        var (files, map) = (_script.Files, _script.Map);
        var at = 0;
        while (at + 3 < map.Length && map[at + 3] <= span.Start.Offset)
            at += 3;

        return map.Length == 0 ? files[0] : $"{files[map[at + 1]]}, line {map[at + 2]}";
    }
}
