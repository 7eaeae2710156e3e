using PromptGen.Loading;

namespace PromptGen.Tests.Loading;

public sealed class OverrideSyntaxTests : IDisposable
{
    private const string Inputs = """{"name":"Ann"}""";

    private static readonly Build InJinja = new TestProject
    {
        ["hello.md"] = "Hello {{ name }}",
        ["own.md"] = "---\nsyntax: handlebars\n---\nHello {{name}}",
    }
        .With("syntax", "jinja")
        .Build();

    private static readonly Build WithoutSyntax = new TestProject
    {
        ["hello.md"] = "Hello {{ name }}",
        ["own.md"] = "---\nsyntax: jinja\n---\nHello {{ name }}",
    }.Build();

    private readonly TempFolder _folder = new() { ["_part.md"] = "{% if name %}part{% endif %}" };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("hello.md", "{% if name %}Hi{% endif %} {{ name }}", "Hi Ann")]
    [InlineData("hello.md", "Reply as {name}", "Reply as {name}")]
    [InlineData("hello.md", "{% include 'part' %}", "part")]
    [InlineData("hello.md", "---\nsyntax: braces\n---\nHi {name}", "Hi Ann")]
    [InlineData("hello-pre.md", "{% if name %}First{% endif %}", "First\nHello Ann")]
    [InlineData("hello-post.txt", "{# note #}{{ name | upper }}", "Hello Ann\nANN")]
    [InlineData("own.md", "{{#if name}}Hi {{name}}{{/if}}", "Hi Ann")]
    public void An_override_is_read_in_the_syntax_of_its_prompt(string path, string text, string expected) =>
        Assert.Equal(expected, Render(InJinja, path, text));

    [Theory]
    [InlineData("own.md", "{% if name %}Hi{% endif %} {{ name }}", "Hi Ann")]
    [InlineData("own-post.md", "{% if name %}Bye{% endif %}", "Hello Ann\nBye")]
    [InlineData("own.md", "Hi {name}", "Hi Ann")]
    [InlineData("own.md", "{{ if name }}Hi {{ name }}{{ end }}", "Hi Ann")]
    [InlineData("hello.md", "Hi {name}", "Hi Ann")]
    public void Without_a_project_syntax_the_default_syntaxes_serve_too(string path, string text, string expected) =>
        Assert.Equal(expected, Render(WithoutSyntax, path, text));

    private string Render(Build app, string path, string text)
    {
        _folder[path] = text;
        var library = app.Library(new PromptOptions { Source = PromptOverrides.FromDirectory(_folder.Root) });
        return app.Call(path.Split('-', '.')[0], Inputs, library).Render();
    }
}
