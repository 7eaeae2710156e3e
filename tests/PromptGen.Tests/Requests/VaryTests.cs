using System.Diagnostics;
using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

public class VaryTests
{
    private const string Greet =
        "---\nstyle(formal|casual): How\nname: Who\ninput:\n  vary: { style: { formal: 3, casual: 1 } }\n---\n{style} {name}";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["chat/greet.md"] = Greet,
        ["kinds.md"] =
            "---\nn(int): N\nb(bool): B\nt: T\ninput:\n  vary: { n: { 5: 1, 7: 0 }, b: [true], t: { '1.10': 0.5 } }\n---\n{{ n + 1 }} {{ b }} {{ t }}",
        ["[lang]/en/hi.md"] = "---\ninput:\n  vary: { word: [Hi] }\n---\n{word}",
        ["[lang]/fr/hi.md"] = "---\nname?: Who\n---\nSalut {name}",
        ["bare.prompt"] = "---\ninput:\n  vary: string\n---\n{{vary}}",
    };

    private static readonly Everywhere Hosts = new(Files) { };

    // Worked out apart from this code: the first 53 bits of SHA-256("chat/greet\0style\0user-N"), as a fraction of the weights.
    [Fact]
    public void Fixed_hashes_pin_the_choice() =>
        Assert.Equal(
            "fffcffffffffffffffcffffcfffcfcfffffffcff",
            string.Concat(
                Enumerable
                    .Range(0, 40)
                    .Select(user => Hosts.Render($$"""{"name":"A","varyBy":"user-{{user}}"}""", "chat/greet")[0])
            )
        );

    [Fact]
    public void The_callers_value_wins() =>
        Assert.All(["formal", "casual"], style =>
            Assert.Equal(
                style + " A",
                Hosts.Render($$"""{"name":"A","style":"{{style}}","varyBy":"k"}""", "chat/greet")
            )
        );

    [Fact]
    public void Without_a_key_chance_follows_the_weights()
    {
        var loader = PromptLoader.FromTexts(Files);

        var formal = Enumerable
            .Range(0, 4000)
            .Count(_ => loader.Get("chat/greet", new { name = "A" }).GetVariants()["style"] == "formal");

        // Eleven standard deviations to each side.
        Assert.InRange(formal, 2700, 3300);
    }

    [Fact]
    public void Numbers_bools_texts_and_branches_vary()
    {
        Assert.Equal("6 true 1.10", Hosts.Direct.Call("kinds").Render());
        Assert.Equal("6 true 1.10", PromptLoader.FromTexts(Files).Get("kinds").Render());
        Assert.Equal("Hi", Hosts.Direct.Call("hi", """{"lang":"en"}""").Render());
        Assert.Equal("x", Hosts.Direct.Call("bare", """{"vary":"x"}""").Render());
    }

    [Theory]
    [InlineData("Hi", "lang word name varyBy")]
    [InlineData("Kinds", "n b t varyBy")]
    public void The_key_is_the_last_parameter(string method, string parameters) =>
        Assert.Equal(
            parameters,
            string.Join(" ", Hosts.Direct.Library().GetType().GetMethod(method).GetParameters().Select(one => one.Name))
        );

    [Theory]
    [InlineData("{}", "1.10")]
    [InlineData("""{"t":"a private text"}""", "other")]
    public async Task The_trace_shows_the_choice_and_no_other_value(string inputs, string shown)
    {
        using var service = new LoopbackService().Reply("ok");
        using var parent = new Activity("test").Start();
        Activity seen = null;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "PromptGen",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => seen = activity.Parent == parent ? activity : seen,
        };
        ActivitySource.AddActivityListener(listener);

        await service.Client(anthropic: false).RunAsync(Hosts.Direct.Call("kinds", inputs));

        Assert.Equal(("5", shown), (seen.GetTagItem("promptgen.variant.n"), seen.GetTagItem("promptgen.variant.t")));
    }

    [Theory]
    [InlineData("vary: { style: { fromal: 1 } }", "'fromal' is not one of")]
    [InlineData("vary: { style: { formal: -1 } }", "weight must be a number")]
    [InlineData("vary: { style: { formal: 0 } }", "a weight above 0")]
    [InlineData("vary: { style: formal }", "a weight above 0")]
    [InlineData("vary: { style: [formal, formal] }", "one value twice")]
    [InlineData("vary: { stile: [formal] }", "Did you mean 'style'?")]
    [InlineData("vary: { day: [a] }", "'day' is date")]
    [InlineData("vary: { style: [formal] }\n  default: { style: casual }", "would never be used")]
    public void A_slip_is_a_build_error(string input, string message)
    {
        var build = new TestProject
        {
            ["p.md"] = $"---\nstyle(formal|casual): How\nday(date): When\ninput:\n  {input}\n---\n{{style}} {{day}}",
        }.Build();

        Assert.Contains(message, Assert.Single(build.Errors));
        Assert.Empty(build.CSharpProblems);
    }

    [Fact]
    public void An_include_varies_only_through_the_prompts_own_input()
    {
        const string Partial = "---\ntone(dry|warm): How\ninput:\n  vary: { tone: [warm] }\n---\n{{ tone }}";
        Build Including(string header) =>
            new TestProject { ["_tone.md"] = Partial, ["p.md"] = header + "{{ include 'tone' }}" }.Build();

        Assert.Equal("warm", Including("").Call("p").Render());
        Assert.Contains("varies 'tone'", Assert.Single(Including("---\ntone?(dry|warm): How\n---\n").Errors));
    }

    [Fact]
    public void An_override_keeps_the_choice_and_cannot_change_the_weights()
    {
        object Library(string text)
        {
            using var folder = new TempFolder { ["chat/greet.md"] = text };
            return Hosts.Direct.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(folder.Root) });
        }

        const string Inputs = """{"name":"A","varyBy":"k"}""";

        Assert.Equal(
            Hosts.Render(Inputs, "chat/greet") + "!",
            Hosts.Direct.Call("chat/greet", Inputs, Library(Greet + "!")).Render()
        );
        Assert.Contains(
            "cannot change them",
            Assert.Throws<PromptLoadException>(() => Library(Greet.Replace('3', '9'))).Message
        );
    }
}
