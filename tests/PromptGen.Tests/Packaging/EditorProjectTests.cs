using PromptGen.Tests.Lsp;

namespace PromptGen.Tests.Packaging;

[Collection(nameof(PackedFeed))]
public sealed class EditorProjectTests(PackedFeed feed) : IDisposable
{
    private const string Types =
        "namespace Shop;\n[System.Text.Json.Serialization.JsonDerivedType(typeof(Customer), \"c\")] public record Person(string FirstName);\npublic record Customer(string FirstName, int Orders = 0) : Person(FirstName);";
    private const string Caller =
        "var p = new App.Prompts.PromptLibrary().Greet(who: new(\"Ann\"), place: \"\");\r\nSystem.Console.Write(new { p.Who });";
    private const string Prompt =
        "---\nwho(Customer):\nplace:\n---\n{% if who %}{{ who.first_name }}{% endif %}{% include 'sign' %}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_server_leads_into_the_project_s_types_and_renames_its_callers()
    {
        _folder["app/App.csproj"] = feed.Project(
            feed.Reference() + """<AdditionalFiles Include="../texts/**/*.md" PromptRoot="../texts" />""",
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><PromptSyntax>jinja</PromptSyntax>"
        );
        (_folder["app/Types.cs"], _folder["app/Program.cs"], _folder["app/prompts/greet.md"]) = (Types, Caller, Prompt);
        _folder["texts/_sign.md"] = "{% if place %}From {{ place }}{% endif %}";
        _folder["texts/more.md"] = "{{ place }}";
        Shell.Dotnet(_folder.At("app"), "build").Ok();

        using var server = new LspClient();
        var prompt = new EditorBuffer(server, _folder.At("app/prompts/greet.md"), Prompt.Replace("first_", "fir‸st_"));
        Assert.Equal((1, "FirstName"), InTypes(prompt, "definition"));
        prompt.Type(Prompt.Replace("Customer", "Person").Replace("first_name", "ord‸ers"));
        Assert.Equal((2, "Orders"), InTypes(prompt, "definition"));
        prompt.Type(Prompt.Replace("Customer", "Cus‸tomer"));
        Assert.Equal((2, "Customer"), InTypes(prompt, "definition"));
        prompt.Type(Prompt.Replace("if who", "if w‸ho"));
        Assert.Equal((2, "Customer"), InTypes(prompt, "typeDefinition"));

        var unsaved = new EditorBuffer(server, _folder.At("app/Program.cs"), "// 😀\r\n" + _folder["app/Program.cs"]);
        var reply = prompt.Rename("buyer");
        Assert.Equal(Prompt.Replace("who", "buyer"), EditorBuffer.Renamed(reply, prompt.Uri, prompt.Text));
        Assert.Equal(
            unsaved.Text.Replace("who:", "buyer:").Replace("p.Who", "Who = p.Buyer"),
            EditorBuffer.Renamed(reply, unsaved.Uri, unsaved.Text)
        );

        var other = new EditorBuffer(server, _folder.At("texts/more.md"), "{{ pl‸ace }}");
        Assert.Contains("place", (string)other.Ask("hover")["contents"]["value"]);
        Assert.Contains("another prompt root", (string)other.Rename("town")["error"]["message"]);
    }

    [Fact]
    public void A_project_that_does_not_load_is_reported_once_and_its_prompts_are_still_served()
    {
        (_folder["app/App.csproj"], _folder["app/prompts/a.md"]) = ("<Project", "Hi");
        using var server = new LspClient();
        var prompt = new EditorBuffer(server, _folder.At("app/prompts/a.md"), "{{ if }}");

        Assert.NotEmpty(prompt.Diagnostics());
        prompt.Type("Hi");
        Assert.Empty(prompt.Diagnostics());
        prompt.Type("Ho");
        Assert.Empty(prompt.Diagnostics());
        Assert.Contains("App.csproj does not load", Assert.Single(server.Warnings));
    }

    private (int Line, string Text) InTypes(EditorBuffer prompt, string feature)
    {
        var found = Assert.Single(prompt.List(feature));
        Assert.Equal(EditorBuffer.UriOf(_folder.At("app/Types.cs")), (string)found["uri"]);
        return ((int)found["range"]["start"]["line"], EditorBuffer.TextIn(Types, found["range"]));
    }
}
