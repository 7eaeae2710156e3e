using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace PromptGen.Tests.Web;

public class OpenApiTests
{
    private const string Triage = "/ai/support/triage";
    private const string Tree = "/ai/support/deep/tree";
    private const string Question = "/ai/question/{type}/user";
    private const string Leaf = """{"Name": "b", "Children": [], "Twin": null}""";
    private const string Branch = $$"""{"Name": "a", "Children": [{"Name": "m", "Children": [{{Leaf}}]}]}""";
    private const string BadBranch = """{"Name": "a", "Children": [{"Name": "m", "Children": [{"Name": 5}]}]}""";
    private const string Sorted = """{"urgency": 2, "next_step": "Needs Info", "summary": null}""";

    private static readonly (string Path, string Body, string Reply, int Status)[] Calls =
    [
        (Triage, """{"ticket": "a", "plan": "free", "count": 2}""", Sorted, 200),
        (Triage, """{"ticket": "a", "history": [{"role": "user", "content": "Hi"}]}""", Sorted, 200),
        (Triage, """{"ticket": "a"}""", "No.", 502),
        (Triage, "{}", Sorted, 400),
        (Triage, """{"ticket": "a", "plan": "gold"}""", Sorted, 400),
        (Triage, """{"ticket": "a", "model": "big"}""", Sorted, 400),
        (Triage, """{"ticket": "a", "history": [{"role": "system", "content": "Hi"}]}""", Sorted, 400),
        (Triage, $$"""{"ticket": "{{new string('a', 201)}}"}""", Sorted, 400),
        (Tree, $$"""{"root": {{Branch}}}""", Branch, 200),
        (Tree, $$"""{"root": {{BadBranch}}}""", Branch, 400),
        (Question, """{"topic": "tides"}""", "Text.", 200),
        ("/{tenant}/echo/{say}", "{}", "Text.", 200),
    ];

    [Fact]
    public async Task Real_requests_and_answers_agree_with_the_served_document()
    {
        await using var site = new Site(services => services.AddOpenApi().AddProblemDetails());
        site.App.MapOpenApi();
        site.MapPrompts("/ai", "support");
        site.MapPrompts("/ai", "question");
        site.MapPrompt("support/echo", "/echo/{say}", site.App.MapGroup("/{tenant}"));
        var visitor = await site.StartAsync();
        var served = await visitor.GetAsync("/openapi/v1.json");
        Assert.True(served.Status == 200, served.Body);
        var document = JsonNode.Parse(served.Body);
        JsonNode Operation(string path) => document["paths"][path]["post"];
        bool Fits(JsonNode part, string type, string json) => Allows(document, part["content"][type]["schema"], json);

        foreach (var (path, body, reply, status) in Calls)
        {
            site.Model.Reply = reply;
            var page = await visitor.PostAsync(path.Replace("{type}", "basic").Replace("{", "").Replace("}", ""), body);

            Assert.True(page.Status == status, $"{body}: {page}");
            Assert.True(Fits(Operation(path)["requestBody"], "application/json", body) == (status != 400), body);
            Assert.True(Fits(Operation(path)["responses"][$"{status}"], page.Type, page.Body), page.Body);
        }

        Assert.False(Fits(Operation(Tree)["responses"]["200"], "application/json", BadBranch));
        Assert.False(Fits(Operation(Triage)["responses"]["200"], "application/json", Sorted));
        Assert.Equal("Sort a ticket", (string)Operation(Triage)["summary"]);
        Assert.Equal("""["advanced","basic"]""", Operation(Question)["parameters"][0]["schema"]["enum"].ToJsonString());
        Assert.Equal(
            ["tenant", "say"],
            Operation("/{tenant}/echo/{say}")["parameters"].AsArray().Select(one => (string)one["name"])
        );
        Assert.Equal(served, await visitor.GetAsync("/openapi/v1.json"));
    }

    private static bool Allows(JsonNode document, JsonNode schema, string json)
    {
        var whole = new JsonObject
        {
            ["allOf"] = new JsonArray(schema.DeepClone()),
            ["$defs"] = document["components"]["schemas"].DeepClone(),
        };
        Assert.DoesNotContain("#/$defs/", whole.ToJsonString());
        return JsonSchema
            .FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"))
            .Evaluate(JsonNode.Parse(json))
            .IsValid;
    }
}
