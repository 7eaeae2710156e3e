using System.Reflection;
using System.Runtime.Loader;

namespace PromptGen.Tests.Rendering;

public class WithoutScribanTests
{
    [Theory]
    [InlineData("auto", false)]
    [InlineData("scriban", true)]
    public void Scriban_is_loaded_only_for_a_prompt_that_it_renders(string renderer, bool isLoaded)
    {
        var project = new TestProject
        {
            ["braces.md"] = "---\ntotal(decimal): T\n---\n{total:N2}",
            ["chat.md"] =
                "---\nmodel: m\noutput: { schema: { ok: boolean } }\n---\nsystem:\n{{ text | string.strip | string.lstrip }}",
            ["jinja.md"] = "---\nsyntax: jinja\n---\n{{ text | trim | upper | title }}",
            ["liquid.liquid"] = "{{ text | strip | append: '!' | squish }}",
            ["bars.prompt"] = "{{#if text}}{{text}}{{/if}}",
        }.With("renderer", renderer);
        project.Code = """
            using PromptGen;

            public static class Program
            {
                public static string Run()
                {
                    var prompts = new App.Prompts.PromptLibrary(new PromptOptions());
                    var chat = prompts.Chat(" a ");
                    return string.Join(
                        "|",
                        prompts.Braces(1).Render(),
                        chat.ToMessages()[0].Text,
                        chat.ToChatOptions().ModelId,
                        chat.ParseOutput("Yes: {ok: true}").Ok,
                        prompts.Jinja(" b ").Render(),
                        prompts.Liquid(" c ").Render(),
                        prompts.Bars("d").ToMessages()[0].Text,
                        prompts.GetEntries().Count);
                }
            }
            """;
        var process = new FreshRuntime();

        var program = process.LoadFromStream(new MemoryStream(project.Build().Image())).GetType("Program");

        Assert.Equal("1.00|a|m|True|B|c!|d|5", program.GetMethod("Run").Invoke(null, null));
        Assert.Equal(isLoaded, process.Asked.Contains("Scriban.Signed"));
    }

    /// <summary>Has a copy of the runtime of its own, and notes what that asks for.</summary>
    private sealed class FreshRuntime() : AssemblyLoadContext(isCollectible: true)
    {
        public List<string> Asked { get; } = [];

        protected override Assembly Load(AssemblyName name)
        {
            Asked.Add(name.Name);
            return name.Name == "PromptGen" ? LoadFromAssemblyPath(typeof(Prompt).Assembly.Location) : null;
        }
    }
}
