using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Context;

/// <summary>The prompt <c>p</c> in generated C#, in generated code with Scriban, in the catalogue and in the loader.</summary>
internal sealed class Hosts
{
    private readonly List<Func<string, Prompt>> _hosts = [];

    public Hosts(string text, string name = "p.md", Func<string, int> countTokens = null)
        : this(new() { [name] = text }, countTokens) { }

    /// <param name="files">The prompts.</param>
    /// <param name="countTokens">A character is a token by default.</param>
    /// <param name="overrides">With these there is no loader.</param>
    public Hosts(
        Dictionary<string, string> files,
        Func<string, int> countTokens = null,
        Dictionary<string, string> overrides = null
    )
    {
        countTokens ??= text => text.Length;
        Direct = new TestProject(files).Build();
        foreach (var build in new[] { Direct, new TestProject(files).With("renderer", "scriban").Build() })
        {
            build.Load();
            var library = build.Library(
                new PromptOptions
                {
                    CountTokens = countTokens,
                    Source = overrides is null ? null : PromptOverrides.FromTexts(overrides),
                }
            );
            _hosts.Add(inputs => build.Call("p", inputs, library));
            if (build == Direct)
                _hosts.Add(inputs => ((IPromptCatalog)library).GetEntry("p").Create(JsonElement.Parse(inputs)));
        }

        var loader = PromptLoader.FromTexts(files, new() { CountTokens = countTokens });
        if (overrides is null)
            _hosts.Add(inputs => loader.Get("p", JsonElement.Parse(inputs)));
    }

    public Build Direct { get; }

    /// <summary>What all hosts agree on. A refusal of the inputs gives its rule.</summary>
    public string Agreed(object inputs, Func<Prompt, string> read)
    {
        string Outcome(Func<string, Prompt> host)
        {
            try
            {
                return read(host(JsonSerializer.Serialize(inputs)));
            }
            catch (PromptInputException refusal)
            {
                return "refused: " + refusal.Rule;
            }
        }

        var outcomes = _hosts.ConvertAll(Outcome);
        Assert.All(outcomes, outcome => Assert.Equal(outcomes[0], outcome));
        return outcomes[0];
    }

    public string Render(object inputs) => Agreed(inputs, prompt => prompt.Render());

    public Prompt Compiled(object inputs) => _hosts[0](JsonSerializer.Serialize(inputs));
}
