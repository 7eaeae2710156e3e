using System.Net.Http.Json;
using System.Text.Json;
using PromptGen.Tests.Lsp;

namespace PromptGen.Tests.Packaging;

[Collection(nameof(PackedFeed))]
public sealed class ToolProjectTests(PackedFeed feed) : IDisposable
{
    private const string Types = """
        using System.Text.Json.Serialization;
        public enum Tier { Free, [JsonStringEnumMemberName("gold_plus")] Gold }
        public record Customer(string FirstName, Tier Tier, decimal Owed, [property: JsonPropertyName("mail")] string Email);
        [JsonDerivedType(typeof(Circle), "circle"), JsonDerivedType(typeof(Box), "box")] public abstract record Shape;
        public record Circle(double Radius) : Shape;
        public record Box(System.Guid Id, Box[] Inner, int Side = 1) : Shape;
        public record Verdict(bool Passed, Tier Tier, Shape[] Shapes);
        """;

    private const string Inputs =
        """{"customer":{"FirstName":"Ann","Tier":"gold_plus","Owed":2.50,"mail":"a@b"},"shape":{"$type":"circle","Radius":1.5}}""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_tool_gives_what_the_built_program_gives_and_follows_each_change()
    {
        _folder["app/App.csproj"] = feed.Project(
            feed.Reference() + """<AdditionalFiles Include="../texts/**/*.md" PromptRoot="../texts" />""",
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><PromptSyntax>jinja</PromptSyntax>"
        );
        _folder["app/Types.cs"] = Types;
        _folder["app/Program.cs"] =
            """System.Console.Write(new App.Prompts.PromptLibrary().Judge(new("Ann", Tier.Gold, 2.50m, "a@b"), new Circle(1.5)));""";
        _folder["app/prompts/judge.md"] =
            "---\ncustomer(Customer):\nshape(Shape):\noutput: { schema: Verdict }\n---\n{{ customer.first_name }} {{ customer.email }} {{ customer | tojson }} {{ shape | tojson }} {{ shape.radius }}\n{% include 'sign' %}\n{{ output_schema }}";
        _folder["texts/_sign.md"] = "{% if customer.tier == 'gold_plus' %}Gold{% endif %}";
        _folder["input.json"] = Inputs;
        var built = Shell.Dotnet(_folder.At("app"), "run").Ok();

        Assert.Equal(built, Tool("render", "judge", "--input", "../input.json").Ok());
        Assert.Equal(built, Tool("render", "judge", "--input", "../input.json").Ok());
        Assert.Single(Directory.GetFiles(_folder.At("cache/projects")));
        Assert.Contains("0 errors", Tool("check").Error);
        Assert.Equal(1, Tool("check", "--no-project").Code);

        Assert.Equal("{}", await FaultsOfBlankFormAsync("judge"));

        using (var server = new LspClient())
        {
            var typed = new EditorBuffer(
                server,
                _folder.At("app/prompts/judge.md"),
                _folder["app/prompts/judge.md"].Replace("first_name", "frist_name")
            );
            Assert.Equal(
                "PG0103",
                (string)Assert.Single(server.Diagnostics(typed.Uri, 1, found => found.Count > 0))["code"]
            );
        }

        // Neither the length nor the date of the file shows this edit.
        var date = File.GetLastWriteTimeUtc(_folder.At("app/Types.cs"));
        _folder["app/Types.cs"] = Types.Replace("FirstName", "GivenName");
        File.SetLastWriteTimeUtc(_folder.At("app/Types.cs"), date);
        Assert.Contains("PG0103", Tool("check").Output);

        _folder["texts/deep/more.md"] = "More";
        Assert.Equal("More", Tool("render", "deep/more").Ok());
    }

    [Fact]
    public void With_a_project_that_does_not_load_it_says_what_is_unchecked()
    {
        _folder["app/App.csproj"] = "<Project";
        _folder["app/prompts/p.md"] = "---\ncustomer(Customer):\n---\n{customer.Name}";

        var outcome = Tool("render", "p", "--var", """customer={"Name":"Ann"}""");

        Assert.Equal("Ann", outcome.Ok());
        Assert.Contains("App.csproj does not load", outcome.Error);
        Assert.Contains("left unchecked", outcome.Error);
    }

    private async Task<string> FaultsOfBlankFormAsync(string id)
    {
        using var preview = Shell.Start(
            "dotnet",
            _folder.At("app"),
            [Shell.ToolPath, "preview", "--port", "0"],
            ("PROMPTGEN_CACHE", _folder.At("cache"))
        );
        try
        {
            using var client = new HttpClient { BaseAddress = new Uri(await preview.StandardOutput.ReadLineAsync()) };
            var form = await client.GetFromJsonAsync<JsonElement>("api/prompt?id=" + id);
            var values = form.GetProperty("fields")
                .EnumerateArray()
                .ToDictionary(one => one.GetProperty("name").GetString(), one => one.GetProperty("value").GetString());
            using var response = await client.PostAsJsonAsync("api/render?id=" + id, values);
            return (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("fieldErrors").GetRawText();
        }
        finally
        {
            preview.Kill(entireProcessTree: true);
        }
    }

    private Outcome Tool(params string[] arguments) =>
        WarmTool.Run(_folder.At("app"), arguments, ("PROMPTGEN_CACHE", _folder.At("cache")));
}
