using System.Text.Json;
using PromptGen.Tests.Differential;

namespace PromptGen.Tests.Mcp;

public sealed class NpmClientTests
{
    [McpClientFact]
    public void The_npm_client_lists_gets_completes_calls_and_hears_of_a_change()
    {
        using var folder = new TempFolder();
        folder["prompts/greet.md"] = """
            ---
            description: Greets
            name: Who
            tone(warm|dry): How
            photo(media): Their face
            ---
            system:
            Be {{ tone }}.
            user:
            I am {{ name }}.{{ photo }}
            """;
        string[] arguments = [Repository.At("tests/PromptGen.Tests/Mcp/client.cjs"), "dotnet", Shell.ToolPath, "mcp"];

        var seen = JsonElement.Parse(
            Shell.Run("node", folder.Root, arguments, "", ("NODE_PATH", Programs.Modules)).Ok()
        );

        Assert.Equal("[]", seen.At("faults"));
        Assert.Equal("true", seen.At("capabilities.prompts.listChanged"));
        Assert.NotNull(seen.At("capabilities.completions"));
        Assert.Equal(("greet", "Greets"), (seen.At("listed.prompts.0.name"), seen.At("listed.prompts.0.description")));
        Assert.Equal("user user user", seen.GetProperty("got").Roles());
        Assert.Equal("I am Ada.", seen.At("got.messages.1.content.text"));
        Assert.Equal("AQID", seen.At("got.messages.2.content.data"));
        Assert.Equal("""["warm"]""", seen.At("completed.completion.values"));
        Assert.Equal("render_prompt", seen.At("tools.tools.2.name"));
        Assert.Equal("greet", seen.At("list.structuredContent.prompts.0.id"));
        Assert.Equal("tone", seen.At("described.structuredContent.inputs.1.name"));
        Assert.Equal("system user", JsonElement.Parse(seen.At("rendered.content.0.text")).Roles());
        Assert.Equal("Goodbye, Ada.", seen.At("fresh.messages.0.content.text"));
    }
}
