using Fluid;
using HandlebarsDotNet;
using Microsoft.SemanticKernel;
using Scriban.Runtime;

namespace PromptGen.Benchmarks;

public sealed record Document(int Id, string Title, string Text);

/// <summary>Each peer as an expert would set it up: parsed once, nothing escaped, and contexts reused where the library allows.</summary>
internal static class Peers
{
    public static Func<Action<ScriptObject>, string> Scriban(string text)
    {
        var template = global::Scriban.Template.Parse("{{ func unused }}{{ end }}" + text);
        var (context, values) = (
            new global::Scriban.TemplateContext
            {
                LimitToString = 0,
                OutputLimit = 0,
                AutoIndent = false,
            },
            new ScriptObject()
        );
        context.PushGlobal(values);
        return fill =>
        {
            fill(values);
            return template.Render(context);
        };
    }

    public static Func<Action<Fluid.TemplateContext>, string> Fluid(string text)
    {
        var template = new FluidParser().Parse(text);
        var context = new Fluid.TemplateContext();
        return fill =>
        {
            fill(context);
            return template.Render(context);
        };
    }

    public static HandlebarsTemplate<object, object> Handlebars(string text) =>
        HandlebarsDotNet.Handlebars.Create(new HandlebarsConfiguration { NoEscape = true }).Compile(text);

    public static Func<KernelArguments, string> SemanticKernel(string text)
    {
        var template = new KernelPromptTemplateFactory { AllowDangerouslySetContent = true }.Create(
            new PromptTemplateConfig(text) { AllowDangerouslySetContent = true }
        );
        var kernel = new Kernel();
        return arguments => template.RenderAsync(kernel, arguments).GetAwaiter().GetResult();
    }
}
