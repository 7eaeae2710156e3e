#nullable enable
namespace PromptGen.Tests.Lsp;

public sealed class LspCompletionTests(LspClient client) : IClassFixture<LspClient>, IDisposable
{
    private const int FunctionKind = 3;

    private const string Header =
        "---\ninput:\n  schema:\n    tone(enum): [formal, casual]\n    user(object): { name: string, home(object): { city: string } }\n    docs(array): { title: string }\n---\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.md", "Hi {‸", "docs tone user")]
    [InlineData("a.md", "Hi {user.‸}", "home name")]
    [InlineData("a.md", "{switch tone}{case ‸", "casual formal")]
    [InlineData("a.md", "Hi {{ us‸", "docs tone user")]
    [InlineData("a.md", "Hi {{ user.home.‸\nBye {{ tone }}", "city")]
    [InlineData("a.md", "{{ docs[0].‸ }}", "title")]
    [InlineData("a.md", "{{ for doc in docs }}{{ doc.‸ }}{{ end }}", "title")]
    [InlineData("a.md", "{{ for doc in docs }}\n{{ ‸", "doc docs tone user")]
    [InlineData("a.md", "{{ for doc in docs }}{{ end }}{{ ‸ }}", "docs tone user")]
    [InlineData("a.md", "{{ place = user.home }}{{ if place.‸ }}a{{ end }}", "city")]
    [InlineData("a.md", "{{ if tone == \"‸", "casual formal")]
    [InlineData("a.md", "{{ case tone }}{{ when 'f‸' }}{{ end }}", "casual formal")]
    [InlineData("a.md", "{{ tone }} and us‸", "")]
    [InlineData("a.md", "{{ 'user.‸", "")]
    [InlineData("a.md", "{ \"json\": ‸", "")]
    [InlineData("a.prompt", "{{#each docs}}{{‸", "title")]
    [InlineData("a.prompt", "{{#each docs}}{{this.‸}}{{/each}}", "title")]
    [InlineData("a.prompt", "{{#each docs as |doc|}}{{doc.‸", "title")]
    [InlineData("a.prompt", "{{#with user}}{{@root.‸", "docs tone user")]
    [InlineData("a.prompt", "{{#ifEquals tone \"‸", "casual formal")]
    public void Values_are_offered_in_a_tag_that_is_half_typed(string path, string body, string expected) =>
        Assert.Equal(expected, Offered(path, Header + body));

    [Theory]
    [InlineData("a.md", "---\ntitle: T\ncity: Where\n---\n{‸", "city")]
    [InlineData("a.liquid", "{% for doc in docs %}{{ doc.title }}{{ doc.‸", "title")]
    [InlineData("a.prompty", "---\ninputs:\n  city:\n    type: string\n---\nuser:\n{% if ‸", "city")]
    [InlineData("a/skprompt.txt", "{{$city}} {{$‸", "city")]
    [InlineData(
        "a.yaml",
        "template_format: liquid\ntemplate: |\n  {% for d in docs %}{{ d.title }}\n  {{ d.‸\n  {% endfor %}\n",
        "title"
    )]
    public void Each_format_offers_its_inputs(string path, string text, string expected) =>
        Assert.Equal(expected, Offered(path, text));

    [Fact]
    public void A_partial_is_offered_its_includers_inputs()
    {
        _folder["prompts/a.md"] = Header + "{{ include 'part' }}";
        Assert.Equal("home name", Offered("_part.md", "{{ user.‸"));
    }

    [Theory]
    [InlineData("{{ tone | up‸", "upcase", "{{ tone | upcase")]
    [InlineData("{{ tone | string.cap‸ }}", "string.capitalize", "{{ tone | string.capitalize }}")]
    [InlineData("{{ string.‸", "capitalize", "{{ string.capitalize")]
    public void A_function_replaces_what_is_typed_of_it(string body, string label, string expected)
    {
        var file = Open("a.md", Header + body);
        var item = Assert.Single(file.List("completion"), one => (string?)one["label"] == label);
        Assert.Equal(Header + expected, file.With(item["textEdit"]!));
    }

    [Theory]
    [InlineData("chat/a.md", "{{ include '‸", "/_tone.md shared/rules tone")]
    [InlineData("a.prompt", "{{> sh‸", "chat/tone shared/rules tone")]
    public void An_include_is_offered_by_a_name_that_leads_to_it(string path, string text, string expected)
    {
        foreach (var partial in new[] { "_tone.md", "chat/_tone.md", "shared/_rules.md" })
            _folder["prompts/" + partial] = "Hi";
        Assert.Equal(expected, Offered(path, text));
    }

    [Theory]
    [InlineData("---\nde‸\n---\nHi", "description", "schema")]
    [InlineData("---\nmodel: m\n‸\n---\nHi", "temperature", "model")]
    [InlineData("---\nconfig:\n  seed: 1\n  t‸\n---\nHi", "top_p", "seed")]
    [InlineData("---\nconfig:\n  p‸\n---\nHi", "prompt_cache", "budget")]
    [InlineData("---\ninput:\n  budget:\n    ‸\n---\nHi", "shrink", "rules")]
    [InlineData("---\ninput:\n  rules:\n    x:\n      ‸\n---\nHi", "untrusted", "shrink")]
    [InlineData("---\ninput:\n  ‸\n---\nHi", "schema", "temperature")]
    public void Front_matter_keys_are_offered_where_they_belong(string text, string offered, string notOffered)
    {
        var keys = Offered("a.md", text).Split(' ');
        Assert.Contains(offered, keys);
        Assert.DoesNotContain(notOffered, keys);
    }

    private EditorBuffer Open(string path, string text) => new(client, _folder.At("prompts/" + path), text);

    private string Offered(string path, string text) =>
        string.Join(
            ' ',
            Open(path, text)
                .List("completion")
                .Where(item => (int?)item["kind"] != FunctionKind)
                .Select(item => (string?)item["label"])
                .Order(StringComparer.Ordinal)
        );
}
