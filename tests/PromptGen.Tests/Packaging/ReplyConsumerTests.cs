using System.Text.Json;

namespace PromptGen.Tests.Packaging;

/// <summary>Typed replies in real applications, built from the packed packages.</summary>
[Collection(nameof(PackedFeed))]
public sealed class ReplyConsumerTests(PackedFeed feed) : IDisposable
{
    private const string Triage = """
        ---
        output:
          schema:
            status(enum): [ready, needs_info]
            labels: string[]
            next_step: string, What to do
            due?: date
        ---
        Sort it.
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_triage_sample_gets_its_reply_from_a_model_that_thinks_aloud()
    {
        var sample = Repository.ReadTree(Repository.At("samples/SupportTriage"));
        foreach (
            var (path, text) in sample.Where(file => file.Key.Split('/')[0] is "prompts" or "overrides" or "Program.cs")
        )
            _folder[path] = text;
        _folder["SupportTriage.csproj"] = feed.Project(
            feed.Reference("PromptGen.Loading")
                + feed.Reference("PromptGen.OpenAI")
                + Package("Microsoft.Extensions.DependencyInjection")
                + """<None Include="overrides/**" CopyToOutputDirectory="PreserveNewest" />""",
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>"
        );
        using var service = new LoopbackService().Reply(
            """
            <think>A first guess:
            {"urgency": 1, "team": "sales", "summary": "A draft."}
            No, it is about money.</think>
            Going by the ticket [1]:
            {"urgency": "4", "team": "Billing", "summary": "Charged twice."}
            """
        );

        Assert.Equal(
            "Billing, urgency 4: Charged twice.\n",
            Shell.Run("dotnet", _folder.Root, ["run"], "", ("OPENAI_BASE_URL", service.Url)).Ok()
        );
    }

    [Fact]
    public void Generated_types_serve_ASP_NET_Core_and_its_OpenAPI_with_and_without_reflection()
    {
        _folder["lib/Shop.csproj"] = feed.Project(feed.Reference(), "<TargetFramework>net10.0</TargetFramework>");
        _folder["lib/prompts/triage.md"] = Triage;
        _folder["app/app.csproj"] = feed.Project(
                """<ProjectReference Include="../lib/Shop.csproj" /><PackageReference Include="Microsoft.Extensions.AI.Abstractions" Version="11.0.1" />"""
                    + Package("Microsoft.AspNetCore.OpenApi"),
                "<TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>"
            )
            .Replace("Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Web");
        _folder["app/Program.cs"] = """
            using System.Text.Json.Serialization;
            using System.Text.Json.Serialization.Metadata;
            using Shop.Prompts;

            foreach (var resolver in new IJsonTypeInfoResolver[] { new DefaultJsonTypeInfoResolver(), PromptGen.PromptJson.Resolver, Context.Default })
            {
                var builder = WebApplication.CreateSlimBuilder();
                builder.Logging.ClearProviders();
                builder.WebHost.UseUrls("http://127.0.0.1:0");
                builder.Services.AddOpenApi().ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, resolver));
                await using var app = builder.Build();
                app.MapOpenApi();
                app.MapPost("/", (TriageOutput triage) => triage);
                await app.StartAsync();

                using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
                Task<HttpResponseMessage> Post(string json) => client.PostAsync("/", new StringContent(json.Replace('\'', '"'), null, "application/json"));
                Console.WriteLine(await (await Post("{'status':'needs_info','labels':['a'],'next_step':'call'}")).Content.ReadAsStringAsync());
                Console.WriteLine((await Post("{'status':'ready','labels':[]}")).StatusCode);
                Console.WriteLine((await client.GetStringAsync("/openapi/v1.json")).ReplaceLineEndings(""));
            }

            [JsonSerializable(typeof(TriageOutput))]
            internal sealed partial class Context : JsonSerializerContext;
            """;

        var runs = Shell.Dotnet(_folder.At("app"), "run").Ok().TrimEnd().Split('\n').Chunk(3).ToList();

        Assert.Equal(3, runs.Count);
        Assert.All(runs, lines =>
        {
            var schemas = JsonElement.Parse(lines[2]).GetProperty("components").GetProperty("schemas");
            Assert.Equal(
                ["""{"status":"needs_info","labels":["a"],"nextStep":"call","due":null}""", "BadRequest"],
                lines[..2]
            );
            Assert.Equal("""["ready","needs_info"]""", schemas.At("TriageOutputStatus.enum"));
            Assert.Equal("""["status","labels","nextStep"]""", schemas.At("TriageOutput.required"));
            Assert.Equal(
                """{"type":"string","description":"What to do"}""",
                schemas.At("TriageOutput.properties.nextStep")
            );
            Assert.Equal(4, schemas.GetProperty("TriageOutput").GetProperty("properties").GetPropertyCount());
        });
    }

    private static string Package(string name)
    {
        var versions = System
            .Xml.Linq.XDocument.Load(Repository.At("Directory.Packages.props"))
            .Descendants("PackageVersion");
        var version = versions.Single(one => (string)one.Attribute("Include") == name).Attribute("Version").Value;
        return $"""<PackageReference Include="{name}" Version="{version}" />""";
    }
}
