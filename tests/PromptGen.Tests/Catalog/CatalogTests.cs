using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using PromptGen.Loading;

namespace PromptGen.Tests.Catalog;

/// <summary>A generated library and the loader, as catalogues of the same files.</summary>
public class CatalogTests
{
    private static readonly Dictionary<string, string> Files = new()
    {
        ["support/triage.md"] = """
            ---
            description: Sorts a ticket
            input:
              schema:
                ticket: string, The customer's words
                plan_name?(enum): [free, business]
                due?: date
                lines?(array): { sku: 'string, The article', count?: integer }
              default: { plan_name: free }
              rules:
                ticket: { trim: true, max_length: 12, deny: secret }
            ---
            {{ ticket }}|{{ plan_name }}|{{ due }}|{{ lines | json }}
            """,
        ["two.md"] = "---\na: A\nb: B\ninput:\n  rules: { a: { min_length: 2 }, b: { min_length: 2 } }\n---\n{a}{b}",
        ["chat.md"] =
            "---\nhistory(messages): Earlier\nphoto?(media): A photo\n---\nsystem:\nBe kind.\n{history}\nuser:\nSee{photo}",
        ["q/[type]/default.md"] = "Any {name}",
        ["q/[type]/very-basic/user.md"] = "{type} {name} {context}",
        ["lang/[code]/en/hello.md"] = "Hello",
        ["lang/[code]/fr/hello.md"] = "Bonjour",
        ["whole.prompt"] = "{{json this}}",
        ["get-entries.md"] = "A name that the catalogue leaves free",
    };

    private static readonly Build Built = new TestProject(Files).Build();

    private static readonly IPromptCatalog[] Catalogs =
    [
        (IPromptCatalog)Built.Library(),
        PromptLoader.FromTexts(Files),
    ];

    [Fact]
    public void Entries_are_the_prompts_and_routes_in_order() =>
        Assert.Equal(
            "chat get-entries lang/hello q/user support/triage two whole",
            Agreed(catalog => string.Join(" ", catalog.GetEntries().Select(entry => entry.Info.Id)))
        );

    [Theory]
    [InlineData("support/triage", """{"ticket":" hi "}""", "[user]hi|free||null")]
    [InlineData(
        "support/triage",
        """{"Ticket":"hi","planName":"Business","due":"2030-01-31","lines":[{"sku":"a","count":2}]}""",
        """[user]hi|business|2030-01-31|[{"sku":"a","count":2}]"""
    )]
    [InlineData("support/triage", """{"ticket":"hi","plan_name":null}""", "[user]hi|free||null")]
    [InlineData(
        "chat",
        """{"history":[{"role":"assistant","content":"Hi"}],"photo":"https://example.com/a.png"}""",
        "[system]Be kind.[assistant]Hi[user]See<https://example.com/a.png>"
    )]
    [InlineData("q/user", """{"type":"VeryBasic","name":"n","context":"c"}""", "[user]very-basic n c")]
    [InlineData("q/user", """{"type":"other","name":"n","context":"c"}""", "[user]Any n")]
    [InlineData("q/user", """{"name":"n"}""", "[user]Any n")]
    [InlineData("q/[type]/very-basic/user", """{"type":"t","name":"n","context":"c"}""", "[user]t n c")]
    [InlineData("lang/hello", """{"code":"fr"}""", "[user]Bonjour")]
    [InlineData("whole", """{"a":1,"b":["x"]}""", """[user]{"a":1,"b":["x"]}""")]
    public void Json_fills_a_prompt(string id, string inputs, string expected) =>
        Assert.Equal(
            expected,
            Agreed(catalog => Everywhere.Show(catalog.GetEntry(id).Create(JsonElement.Parse(inputs)).ToMessages()))
        );

    [Theory]
    [InlineData("support/triage", "{}", "input 'ticket' is required.")]
    [InlineData("support/triage", "[]", "must be a JSON object")]
    [InlineData(
        "support/triage",
        """{"ticket":"a","model":"x"}""",
        "there is no input 'model'. The inputs are: ticket,"
    )]
    [InlineData("support/triage", """{"ticket":"a","Ticket":"b"}""", "given twice")]
    [InlineData("support/triage", """{"ticket":"a","\ud800":1}""", "not valid Unicode")]
    [InlineData(
        "support/triage",
        """{"ticket":"a","lines":[{"sku":"a","cuont":2}]}""",
        "'lines[0].cuont': there is no such field"
    )]
    [InlineData(
        "support/triage",
        """{"ticket":"a secret","due":"soon"}""",
        "'due': expected a date",
        "breaks its rule 'deny'"
    )]
    [InlineData("two", """{"a":"x","b":"y"}""", "input 'a' breaks", "input 'b' breaks")]
    [InlineData("chat", """{"history":[{"role":"user","content":"a","tool_calls":[]}]}""", "no member 'tool_calls'")]
    [InlineData("chat", """{"history":"a","photo":"/etc/a.png"}""", "a list of messages", "an absolute address")]
    [InlineData("q/user", """{"type":"very-basic","name":"n"}""", "input 'context' is required.")]
    [InlineData("lang/hello", "{}", "It is one of: en, fr.")]
    public void Every_problem_is_named_once(string id, string inputs, params string[] problems)
    {
        var found = Agreed(catalog =>
            string.Join(
                '\n',
                Assert
                    .Throws<PromptInputException>(() => catalog.GetEntry(id).Create(JsonElement.Parse(inputs)))
                    .Problems
            )
        );

        Assert.Equal(problems.Length, found.Split('\n').Length);
        Assert.All(problems, problem => Assert.Contains(problem, found));
    }

    [Fact]
    public void What_is_not_there_is_not_found() => Assert.All(Catalogs, catalog =>
        {
            Assert.Throws<PromptNotFoundException>(() => catalog.GetEntry("support"));
            Assert.Throws<PromptNotFoundException>(() => catalog.GetEntry<TextPrompt>());
            Assert.Throws<PromptNotFoundException>(() =>
                catalog.GetEntry("lang/hello").Create(JsonElement.Parse("""{"code":"de"}"""))
            );
        });

    [Theory]
    [InlineData("support/triage", """{"ticket":"a","due":null,"lines":[{"sku":"a"}]}""", true)]
    [InlineData("support/triage", """{"ticket":"longer than twelve"}""", false)]
    [InlineData("support/triage", """{"ticket":"a","plan_name":"gold"}""", false)]
    [InlineData("support/triage", """{"ticket":"a","lines":[{}]}""", false)]
    [InlineData("support/triage", """{"ticket":"a","other":1}""", false)]
    [InlineData("chat", """{"history":[{"role":"user","content":"a"}]}""", true)]
    [InlineData("q/user", """{"name":"n"}""", true)]
    [InlineData("q/user", """{"type":"very-basic"}""", false)]
    [InlineData("lang/hello", "{}", false)]
    [InlineData("whole", """{"a":1}""", true)]
    public void The_input_schema_says_what_is_taken(string id, string inputs, bool isTaken)
    {
        var schema = JsonSchema.FromText(Agreed(catalog => catalog.GetEntry(id).InputSchema.GetRawText()));
        var fault = Record.Exception(() => Catalogs[0].GetEntry(id).Create(JsonElement.Parse(inputs)));

        Assert.Equal((isTaken, isTaken), (schema.Evaluate(JsonNode.Parse(inputs)).IsValid, fault is null));
    }

    [Fact]
    public void The_input_schema_has_descriptions_and_defaults_but_no_denied_pattern()
    {
        var schema = Catalogs[0].GetEntry("support/triage").InputSchema.GetRawText();

        Assert.Contains("\"description\":\"The article\"", schema);
        Assert.Contains("\"default\":\"free\"", schema);
        Assert.DoesNotContain("secret", schema);
        Assert.DoesNotContain("\"x-", schema);
    }

    [Fact]
    public void A_route_has_its_values_and_all_its_branches_inputs() =>
        Assert.Equal(
            "type? name context?",
            Agreed(catalog =>
                string.Join(
                    " ",
                    catalog.GetEntry("q/user").Info.Inputs.Select(input => input.Name + (input.IsRequired ? "" : "?"))
                )
            )
        );

    [Fact]
    public void An_entry_follows_overrides()
    {
        using var folder = new TempFolder
        {
            ["lang/[code]/fr/hello.md"] = "Salut",
            ["two.md"] = "---\ndescription: New\n---\n{b}{a}",
        };
        using var overrides = PromptOverrides.FromDirectory(folder.At(""));
        var catalog = (IPromptCatalog)Built.Library(new PromptOptions { Source = overrides });

        Assert.Equal("Salut", catalog.GetEntry("lang/hello").Create(JsonElement.Parse("""{"code":"fr"}""")).Render());
        Assert.Equal("New", catalog.GetEntry("two").Info.Description);
        Assert.NotEqual(Catalogs[0].GetEntry("lang/hello").Info.Hash, catalog.GetEntry("lang/hello").Info.Hash);
    }

    private static string Agreed(Func<IPromptCatalog, string> read) => Assert.Single(Catalogs.Select(read).Distinct());
}
