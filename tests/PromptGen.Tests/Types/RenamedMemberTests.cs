using System.Text.Json.Serialization;
using PromptGen.Loading;

namespace PromptGen.Tests.Types;

/// <summary>A member with <c>[JsonPropertyName]</c> is found by both its names in every host.</summary>
public sealed class RenamedMemberTests : IDisposable
{
    private const string Header = "---\nuser(User): U\n";
    private const string Inputs = """{"user":{"mail":"a@b"}}""";
    private const string Code =
        """public class User { [System.Text.Json.Serialization.JsonPropertyName("mail")] public string Email { get; set; } = "a@b"; }""";

    private static readonly Build App = new TestProject
    {
        ["p.md"] = Header + "---\n{user.Email}",
        Code = Code,
    }.Build();

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string> Templates =>
        new()
        {
            { "braces", "{user.Email} {user.mail}" },
            { "scriban", "{{ user.email }} {{ user['E' + 'mail'] }}" },
            { "liquid", "{{ user.Email }} {% assign key = 'Email' %}{{ user[key] }}" },
            { "jinja", "{{ user.Email }} {{ user.mail }}" },
            { "handlebars", "{{user.Email}} {{user.mail}}" },
        };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Templates))]
    public void In_generated_code(string syntax, string body) =>
        Assert.Equal(
            "a@b a@b",
            new TestProject { ["p.md"] = $"{Header}syntax: {syntax}\n---\n{body}", Code = Code }.Text(
                "prompts.P(new User())"
            )
        );

    [Theory]
    [MemberData(nameof(Templates))]
    public void In_the_loader(string syntax, string body) =>
        Assert.Equal(
            "a@b a@b",
            PromptLoader
                .FromText($"{Header}syntax: {syntax}\n---\n{body}", "p.md")
                .Get("p", new { user = new User("a@b") })
                .Render()
        );

    [Fact]
    public void In_an_undeclared_input() =>
        Assert.Equal(
            "a@b a@b",
            PromptLoader
                .FromText("{{ user.Email }} {{ user.mail }}", "p.liquid")
                .Get("p", new { user = new User("a@b") })
                .Render()
        );

    [Theory]
    [MemberData(nameof(Templates))]
    public void In_an_override(string syntax, string body)
    {
        _folder["p.md"] = $"---\nsyntax: {syntax}\n---\n{body}";

        var library = App.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(_folder.Root) });

        Assert.Equal("a@b a@b", App.Call("p", Inputs, library).Render());
    }

    private sealed record User([property: JsonPropertyName("mail")] string Email);
}
