using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.CodeAnalysis;
using Microsoft.Extensions.AI;
using static PromptGen.Tests.Support.DocsPage;

namespace PromptGen.Tests.Web;

/// <summary>The C# of docs/endpoints.md, as one app with the prompts and types that the page leaves to its reader.</summary>
public class EndpointsPageTests
{
    private const string WebSdkUsings =
        "using System.Threading.Tasks; using Microsoft.AspNetCore.Builder; using Microsoft.Extensions.DependencyInjection;";

    [Fact]
    public async Task The_pages_app_serves_each_route_that_it_maps()
    {
        await using var app = AppOfPage();
        await app.StartAsync();
        using var visitor = new Visitor(app.Urls.Single());
        var overTheUsualLimit = new string('x', 2_000_000);

        var triage = await visitor.PostAsync("/triage", """{"ticket": "it"}""");
        var inFolder = await visitor.PostAsync("/ai/support/triage", """{"ticket": "it"}""");
        var summary = await visitor.GetAsync("/orders/7/summary");
        var large = await visitor.PostAsync("/ai/vision/describe", $$"""{"picture": "{{overTheUsualLimit}}"}""");
        var openApi = await visitor.GetAsync("/openapi/v1.json");

        Assert.Equal("""{"text":"Sort it"}""", triage.Body);
        Assert.Equal(triage, inFolder);
        Assert.Equal("""{"text":"Sum up order 7"}""", summary.Body);
        Assert.Equal(200, large.Status);
        Assert.Contains("\"/ai/support/triage\"", openApi.Body);
    }

    private static WebApplication AppOfPage()
    {
        var code = string.Concat(Blocks(File.ReadAllText(Repository.At("docs/endpoints.md")), "csharp"));
        var statements = UsingLine
            .Replace(code, "")
            .Replace("var app =", "builder.Services.AddSingleton<Db>(); var app =")
            .Replace("app.Run();", "");
        var project = new TestProject
        {
            ["support/triage.md"] = "Sort {ticket}",
            ["orders/summary.md"] = "Sum up {order}",
            ["vision/describe.md"] = "Describe {picture}",
            Code = $$"""
                {{WebSdkUsings}} {{string.Concat(UsingLine.Matches(code))}}
                public class Db { public Task<string> Find(int id) => Task.FromResult($"order {id}"); }
                public static class Page { public static WebApplication Create(string[] args, IChatClient client) { {{statements}} return app; } }
                """,
        };
        project.MoreReferences.AddRange(WebReferences());

        var create = project.Build().Load().GetType("Page").GetMethod("Create");
        return create.CreateDelegate<Func<string[], IChatClient, WebApplication>>()(
            ["--urls=http://127.0.0.1:0", "--Logging:LogLevel:Default=None"],
            new EchoModel()
        );
    }

    private static IEnumerable<MetadataReference> WebReferences() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path =>
                Regex.IsMatch(Path.GetFileName(path), @"^(Microsoft\.(AspNetCore|Extensions)|PromptGen\.AspNetCore)\.")
            )
            .Select(path => MetadataReference.CreateFromFile(path));
}
