using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

public class InputRuleTests
{
    [Theory]
    [InlineData("trim: true, max_length: 2", " ab\n", "ab")]
    [InlineData("max_length: 2, overflow: truncate", "a😀", "a")]
    [InlineData("max_length: 3, overflow: truncate", "abe\u0301", "ab")]
    [InlineData("max_length: 6, overflow: truncate", "a👩‍👩‍👧", "a")]
    [InlineData("normalize: NFKC, allow: '[a-z]+'", "ｆｉ", "fi")]
    public void Rules_clean_a_value(string rules, string value, string expected) =>
        Assert.Equal(expected, new Everywhere(File(rules)).Render(JsonSerializer.Serialize(new { q = value })));

    [Theory]
    [InlineData("max_length: 3", "secret", "max_length")]
    [InlineData("trim: true, min_length: 7", " secret ", "min_length")]
    [InlineData("allow: '[a-z]+'", "secret\n", "allow")]
    [InlineData("deny: ['x', '(?i)SECRET'], max_length: 3, overflow: truncate", "secret", "deny")]
    [InlineData("deny: '^(.+)+!$'", "secret secret secret secret secret secret secret!?", "deny")]
    public void A_breach_names_prompt_input_and_rule_but_not_the_value(string rules, string value, string rule)
    {
        var inputs = JsonSerializer.Serialize(new { q = value });
        Action[] calls =
        [
            () =>
                new TestProject { ["p.md"] = File(rules) }
                    .Build()
                    .Call("p", inputs),
            () => PromptLoader.FromText(File(rules), "p.md").Get("p", JsonElement.Parse(inputs)),
        ];

        Assert.All(calls.Select(Assert.Throws<PromptInputException>), fault =>
        {
            Assert.StartsWith($"Prompt 'p': input 'q' breaks its rule '{rule}'", fault.Message);
            Assert.DoesNotContain("secret", fault.ToString());
        });
    }

    [Fact]
    public void A_custom_message_replaces_the_detail() =>
        Assert.EndsWith(
            "'deny': No keys!",
            Assert
                .Throws<PromptInputException>(() =>
                    new Everywhere(File("deny: key, message: No keys!")).Render("""{"q":"key"}""")
                )
                .Message
        );

    private static string File(string rules) => $"---\nq: Q\ninput:\n  rules:\n    q: {{ {rules} }}\n---\n{{q}}";
}
