using System.Reflection;
using System.Text.Json;
using PromptGen.CompilerServices;
using PromptGen.Values;
using Scriban;
using Scriban.Parsing;
using Scriban.Syntax;

namespace PromptGen.Scripting;

/// <summary>A parsed Scriban template that the compiler wrote. Any number of threads can render it at once.</summary>
internal sealed class ScriptTemplate : IScript
{
    private readonly PromptDefinition _prompt;
    private readonly JsonElement _script;
    private readonly string[] _variables;
    private readonly ScriptPage _page;

    public ScriptTemplate(PromptDefinition prompt, string text)
    {
        _prompt = prompt;
        _script = prompt.Descriptor.Find("script") ?? throw PromptRoutes.Broken(prompt.Info.Id);
        _variables = _script.ItemsOf("variables").Select(variable => variable.Text()).ToArray();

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
        for (var i = 0; i < _variables.Length; i++)
            context.Variables.SetValue(_variables[i], values[i], readOnly: false);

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

    /// <summary>The prompt file and line behind a place in the Scriban text. The map holds triples: offset, file, line.</summary>
    private string PlaceOf(SourceSpan span)
    {
        var map = _script.ItemsOf("map").Select(number => number.GetInt32()).ToArray();
        var at = 0;
        while (at + 3 < map.Length && map[at + 3] <= span.Start.Offset)
            at += 3;

        var files = _script.GetProperty("files");
        return map.Length == 0 ? files[0].Text() : $"{files[map[at + 1]].Text()}, line {map[at + 2]}";
    }
}
