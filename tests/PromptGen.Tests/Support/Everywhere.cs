using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Support;

/// <summary>Runs one prompt through generated C#, through generated code with Scriban, and through the loader, and demands that they agree.</summary>
internal sealed class Everywhere(Dictionary<string, string> files)
{
    private readonly Build _direct = new TestProject(files).Build();
    private readonly Build _scriban = new TestProject(files).With("renderer", "scriban").Build();
    private readonly PromptLoader _loader = PromptLoader.FromTexts(files);

    public Everywhere(string template, string name = "p.md")
        : this(new() { [name] = template }) { }

    public Build Direct => _direct;

    /// <summary>Whether the prompt uses something that has no direct C#. Otherwise it must have rendered in direct C#.</summary>
    public bool NeedsScriban { get; init; }

    public static string Show(IEnumerable<ChatMessage> messages) =>
        string.Concat(messages.Select(message => $"[{message.Role}]{string.Concat(message.Contents.Select(Show))}"));

    /// <summary>All that a client could send of the messages: where each part ends, and the properties of each.</summary>
    public static string Dump(IList<ChatMessage> messages) =>
        Show(messages) + JsonSerializer.Serialize(messages, AIJsonUtilities.DefaultOptions);

    private static string Show(AIContent content) =>
        content switch
        {
            TextContent text => text.Text,
            FunctionCallContent call => $"<{call.CallId}: {call.Name} {JsonSerializer.Serialize(call.Arguments)}>",
            FunctionResultContent result => $"<{result.CallId}: {result.Result}>",
            _ => $"<{(content as UriContent)?.Uri.OriginalString ?? (content as DataContent)?.Uri}>",
        };

    public static T InCulture<T>(string name, Func<T> run)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(name);
        try
        {
            return run();
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    public string Render(string inputs = "{}", string id = "p") => Agreed(id, inputs, prompt => prompt.Render());

    /// <summary>The messages as <c>[role]text</c>, with media as <c>&lt;address&gt;</c>. The hosts must also agree on all that this leaves out.</summary>
    public string Messages(string inputs = "{}", string id = "p")
    {
        Agreed(id, inputs, prompt => Dump(prompt.ToMessages()));
        return Show(_direct.Call(id, inputs).ToMessages());
    }

    public string Agreed(string id, string inputs, Func<Prompt, string> read)
    {
        _direct.Load();
        var (compiled, interpreted) = (_direct.Call(id, inputs), _scriban.Call(id, inputs));
        Assert.True(
            Build.RendersDirectly(compiled.GetType()) != NeedsScriban,
            NeedsScriban ? "Direct C# rendered it." : "Direct C# did not render it."
        );
        Assert.False(Build.RendersDirectly(interpreted.GetType()));

        var direct = read(compiled);
        Assert.Equal(direct, read(interpreted));
        Assert.Equal(direct, read(_loader.Get(id, JsonElement.Parse(inputs))));
        if (FromCatalogue(id, inputs) is { } filled)
            Assert.Equal(direct, read(filled));
        return direct;
    }

    // The catalogue refuses what the others let pass, such as a member that nothing reads. What it takes must agree.
    private Prompt FromCatalogue(string id, string inputs)
    {
        try
        {
            return ((IPromptCatalog)_direct.Library()).GetEntry(id).Create(JsonElement.Parse(inputs));
        }
        catch (PromptInputException)
        {
            return null;
        }
    }
}
