using Microsoft.AspNetCore.Authentication.BearerToken;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using PromptGen.AspNetCore;
using PromptGen.Loading;

namespace PromptGen.Tests.Web;

public class MappingTests
{
    private const string Hello = """{"say": "hello"}""";

    [Fact]
    public async Task A_folder_exposes_its_own_prompts_and_no_neighbours()
    {
        await using var site = new Site();
        site.MapPrompts("/ai/", "support");
        var visitor = await site.StartAsync();

        Assert.Equal("""{"text":"hello"}""", (await visitor.PostAsync("/ai/support/echo", Hello)).Body);
        Assert.Equal(400, (await visitor.PostAsync("/ai/support/deep/tree", "{}")).Status);
        Assert.Equal(405, (await visitor.GetAsync("/ai/support/echo")).Status);
        foreach (var path in (string[])["/ai/support-internal/keys", "/ai/question/basic/user"])
            Assert.Equal(404, (await visitor.PostAsync(path, "{}")).Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_param_folder_is_a_route_value_in_a_library_and_in_a_loader(bool isLoaded)
    {
        using var folder = new TempFolder();
        foreach (var file in Site.Files.Where(file => file.Key.StartsWith("question", StringComparison.Ordinal)))
            folder[file.Key] = file.Value;
        await using var site = new Site(services => services.AddSingleton(PromptLoader.FromDirectory(folder.Root)));
        if (isLoaded)
            site.App.MapPrompts<PromptLoader>("/ai", "question");
        else
            site.MapPrompts("/ai", "question");
        var visitor = await site.StartAsync();

        var served = await visitor.PostAsync("/ai/question/advanced/user", """{"topic": "tides"}""");
        var unknown = await visitor.PostAsync("/ai/question/expert/user", """{"topic": "tides"}""");
        var twice = await visitor.PostAsync("/ai/question/basic/user", """{"topic": "tides", "type": "advanced"}""");

        Assert.Equal("""{"text":"Advanced tides"}""", served.Body);
        Assert.Equal((404, "application/problem+json"), (unknown.Status, unknown.Type));
        Assert.Equal(400, twice.Status);
    }

    [Fact]
    public async Task A_value_of_the_pattern_fills_its_input_and_a_groups_value_does_not()
    {
        await using var site = new Site(services => services.RemoveAll(Site.Library).AddScoped(Site.Library));
        site.MapPrompt("support/echo", "/echo/{say}", site.App.MapGroup("/{tenant}"));
        var visitor = await site.StartAsync();

        Assert.Equal("""{"text":"a b"}""", (await visitor.PostAsync("/acme/echo/a%20b", null)).Body);
    }

    [Fact]
    public async Task Mistakes_are_named_at_start_up()
    {
        await using var site = new Site();
        await using var noLibrary = new Site(services => services.RemoveAll(Site.Library));
        await using var noClient = new Site(services => services.RemoveAll<IChatClient>());
        static void Refused(string message, Action map) =>
            Assert.Contains(message, Assert.Throws<InvalidOperationException>(map).Message);

        Refused("PromptLibrary, which is not registered", () => noLibrary.MapPrompt("support/echo", "/e"));
        Refused("need an IChatClient", () => noClient.MapPrompts("/ai", "support"));
        Refused("no prompts in a folder 'supp'. The folders", () => site.MapPrompts("/ai", "supp"));
        Refused("no prompts in a folder ''", () => site.MapPrompts("/ai", ""));
        Refused("input 'thing' cannot be given as JSON", () => site.MapPrompts("/ai", "closed"));
        Refused("'id', which is no input", () => site.MapPrompt("support/echo", "/e/{id}"));
        Refused("input 'count' of prompt 'support/triage' is not", () => site.MapPrompt("support/triage", "/{count}"));
    }

    [Fact]
    public async Task Authorization_rate_limits_and_filters_apply_before_the_model_is_called()
    {
        await using var site = new Site(services =>
        {
            services.AddDataProtection().UseEphemeralDataProtectionProvider();
            services.AddAuthorization().AddAuthentication(BearerTokenDefaults.AuthenticationScheme).AddBearerToken();
            services.AddRateLimiter(limits =>
            {
                limits.RejectionStatusCode = 429;
                limits.AddFixedWindowLimiter("one", one => (one.PermitLimit, one.Window) = (1, TimeSpan.FromHours(1)));
            });
        });
        site.App.UseRateLimiter();
        site.MapPrompt("support/echo", "/private").RequireAuthorization();
        site.MapPrompts("/private", "support").RequireAuthorization();
        site.MapPrompts("/limited", "support").RequireRateLimiting("one");
        site.MapPrompts("/filtered", "support").AddEndpointFilter((_, _) => new(Results.StatusCode(402)));
        var visitor = await site.StartAsync();

        var statuses = new List<int>();
        foreach (var path in (string[])["/private", "/private/support/echo", "/filtered/support/echo"])
            statuses.Add((await visitor.PostAsync(path, Hello)).Status);
        for (var i = 0; i < 2; i++)
            statuses.Add((await visitor.PostAsync("/limited/support/echo", Hello)).Status);

        Assert.Equal([401, 401, 402, 200, 429], statuses);
        Assert.Single(site.Model.Requests);
    }
}
