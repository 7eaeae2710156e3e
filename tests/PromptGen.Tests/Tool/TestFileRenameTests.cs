namespace PromptGen.Tests.Tool;

public sealed class TestFileRenameTests : IDisposable
{
    private const string Cases =
        "cases:\r\n  - input: {\"FirstName\":\"a\", type: basic} # first_name\r\n  - variables: { first-name: first_name }\r\n";

    private readonly TempFolder _folder = new()
    {
        ["prompts/hello.md"] = "{first_name}",
        ["prompts/hello.test.yaml"] = Cases,
        ["prompts/hello.recording.json"] = "{}",
        ["prompts/q/[type]/basic/user.md"] = "{first_name}",
        ["prompts/q/[type]/default.md"] = "none",
        ["prompts/q/user.test.yml"] = Cases,
        ["prompts/sum/skprompt.txt"] = "{{$first_name}}",
        ["prompts/sum.tests.yaml"] = Cases,
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("hello", "chat/greet", "chat/greet.test.yaml", "chat/greet.recording.json")]
    [InlineData("q/user", "q/ask", "q/ask.test.yml")]
    [InlineData("sum", "digest", "digest.tests.yaml")]
    public void Tests_and_recordings_move_with_their_prompt(string id, string newId, params string[] moved)
    {
        Shell.Tool(_folder.Root, "rename", id, newId).Ok();

        Assert.All(moved, path => Assert.True(File.Exists(_folder.At("prompts/" + path)), path));
        Assert.All(moved, path => Assert.False(File.Exists(_folder.At("prompts/" + path.Replace(newId, id))), path));
    }

    [Theory]
    [InlineData("q/[type]/basic", "q/[type]/plain", "basic", "plain")]
    [InlineData("q/[type]", "q/[kind]", "type", "kind")]
    public void A_renamed_route_value_is_renamed_in_its_routes_cases(string id, string newId, string old, string now)
    {
        Shell.Tool(_folder.Root, "rename", id, newId).Ok();

        Assert.Equal(Cases.Replace(old, now), _folder["prompts/q/user.test.yml"]);
        Assert.Equal(Cases, _folder["prompts/hello.test.yaml"]);
    }

    [Fact]
    public void A_renamed_input_is_renamed_in_its_own_cases_in_any_spelling()
    {
        Shell.Tool(_folder.Root, "rename-input", "q/user", "first_name", "who").Ok();

        Assert.Equal(
            Cases.Replace("FirstName", "who").Replace("first-name", "who"),
            _folder["prompts/q/user.test.yml"]
        );
        Assert.Equal(Cases, _folder["prompts/hello.test.yaml"]);

        var report = Shell.Tool(_folder.Root, "check").Ok();
        Assert.Contains("hello.test.yaml(2,30): warning PG0401: 'hello' has no input 'type'.", report);
        Assert.DoesNotContain("user.test.yml", report);
    }
}
