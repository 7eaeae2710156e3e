namespace PromptGen.Tests.Tool;

public sealed class RenameInputTests : IDisposable
{
    private const string Dotprompt = "---\ninput:\n  schema:\n    who: string\n---\n";
    private const string Prompty = "---\ninputs:\n  who: { type: string }\n---\nuser:\n";

    private readonly TempFolder _folder = new()
    {
        ["prompts/_plain.prompt"] = "{{who}}",
        ["prompts/_rooted.prompt"] = "{{@root.who}}",
        ["prompts/_optional.md"] = "---\nboss?: B\n---\n[{boss}]",
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("p.prompty", Prompty + "Hi {{who}}", "none", "a meaning of its own")]
    [InlineData("p.prompty", Prompty + "Hi {{who}}", "true", "a meaning of its own")]
    [InlineData("p.prompt", Dotprompt + "Hi {{who}}", "null", "a meaning of its own")]
    [InlineData("p.prompt", Dotprompt + "Hi {{who}}", "this", "a meaning of its own")]
    [InlineData("p.prompt", Dotprompt + "Hi {{> plain}}", "null", "a meaning of its own")]
    [InlineData("p.prompt", Dotprompt + "{{who}} {{json this}}", "boss", "all inputs as one object")]
    [InlineData("p.prompt", Dotprompt + "{{> rooted}}", "boss", "'_rooted.prompt' would still read 'who'")]
    [InlineData("p.liquid", "Hi {{ who }}", "blank", "a meaning of its own")]
    [InlineData("p.liquid", "{% assign boss = 1 %}{{ who }}", "boss", "a variable called 'boss'")]
    [InlineData("p.liquid", "{% assign BOSS = 1 %}{{ who }}", "boss", "a variable called 'BOSS'")]
    [InlineData("p.liquid", "{{ who }}{{ boss }}", "bOSS", "already has an input 'boss'")]
    [InlineData("p.md", "{{ func boss }}x{{ end }}{{ who }}", "boss", "a function called 'boss'")]
    [InlineData("p.md", "{{ func f(boss) }}{{ who }}{{ end }}{{ f 1 }}", "boss", "a variable called 'boss'")]
    [InlineData("p.md", "{{ for boss in 1..2 }}{{ who }}{{ end }}", "boss", "a variable called 'boss'")]
    [InlineData("p.prompty", Prompty + "{% for boss in [1] %}{{who}}{% endfor %}", "boss", "a variable called 'boss'")]
    [InlineData(
        "p.md",
        "---\nwho: W\n---\n{{ who }} {{ include 'optional' }}",
        "boss",
        "would take 'boss' from 'p.md'"
    )]
    public void A_rename_that_would_change_the_text_is_refused(string file, string text, string name, string reason)
    {
        _folder["prompts/" + file] = text;

        Assert.Contains(reason, Tool("rename-input", "p", "who", name).Error);
        Assert.Equal(text, _folder["prompts/" + file]);
    }

    [Theory]
    [InlineData("p.prompty", Prompty + "Hi {{who}}{% if who %}!{% endif %}")]
    [InlineData(
        "p.prompt",
        Dotprompt + "Hi {{who}} {{> plain}} {{> plain who=who}} {{#with who}}{{this}}{{../who}}{{/with}}"
    )]
    [InlineData("p.md", "Hi {who} {who}")]
    [InlineData("p.liquid", "{{ who }} {{ WHO }} {% include 'plain.prompt' %} {% render 'plain.prompt', Who: Who %}")]
    [InlineData(
        "p.liquid",
        "{% case who %}{% when 'W', 'V' %}{{ who | append: who }}{% endcase %}{% render 'plain.prompt' -%}"
    )]
    [InlineData(
        "p.liquid",
        "{% case 'W' %}{% when who, ['who'] %}{{ who }}{% endcase %}{% include 'plain.prompt' with 1 as n, %}"
    )]
    [InlineData("p.md", "{{ who }} {{ include 'plain' }}{{ for n in 1..2 }}{{ include 'plain' }}{{ end }}")]
    public void A_rename_keeps_the_text(string file, string text)
    {
        _folder["prompts/" + file] = text;
        var before = Tool("render", "p", "--var", "who=W").Ok();

        Tool("rename-input", "p", "who", "boss").Ok();

        Assert.Equal(before, Tool("render", "p", "--var", "boss=W").Ok());
    }

    [Fact]
    public void An_argument_that_only_the_files_name_gives_is_not_renamed()
    {
        _folder["prompts/who.liquid"] = "Hi {{ who }}";
        _folder["prompts/p.liquid"] = "{% render 'who' with name %}";

        Assert.Contains("Add 'as who'", Tool("rename-input", "who", "who", "boss").Error);
    }

    [Fact]
    public void Without_a_project_the_code_beside_the_prompts_is_listed()
    {
        (_folder["prompts/p.md"], _folder["app.cs"]) = ("Hi {who}", "// Greets who asks.\nprompts.P(who: name);");

        Assert.Matches(@"change\.\s+app\.cs\(2\): not changed: 'who'", Tool("rename-input", "p", "who", "boss").Error);
    }

    private Outcome Tool(params string[] arguments) => Shell.Tool(_folder.Root, arguments);
}
