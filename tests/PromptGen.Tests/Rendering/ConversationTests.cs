using System.Text.Json;
using CsCheck;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Rendering;

public class ConversationTests
{
    [Theory]
    [InlineData(
        "\nsystem:\n\n  Be kind. \n\n\nuser:  \n{q}\n",
        """{"q":"\n hi \n"}""",
        "[system]  Be kind. [user]\n hi \n"
    )]
    [InlineData(
        "developer:\nA\n\\user:\nuser: inline\nassistant:\nB",
        "{}",
        "[developer]A\nuser:\nuser: inline[assistant]B"
    )]
    [InlineData("Intro\nuser:\n\\user:\nA\n", "{}", "[user]Intro\nuser:\n\\user:\nA\n")]
    [InlineData("user:\n{q}\nassistant:\nA", """{"q":""}""", "[user][assistant]A")]
    [InlineData(
        "{{ if s }}\nsystem:\n{{ s }}\n{{ end }}\n{{ for e in shots }}\nuser:\n{{ e.q }}\nassistant:\n{{ e.a }}\n{{ end }}\nuser:\nGo",
        """{"shots":[{"q":"1","a":"2"}]}""",
        "[user]1[assistant]2[user]Go"
    )]
    [InlineData(
        "---\nh(messages):\nimg(media):\n---\nsystem:\nS\n{h}\nuser:\nSee\n{img}\nOK?\n",
        """{"h":[{"role":"assistant","content":"H"}],"img":"http://127.0.0.1/a"}""",
        "[system]S[assistant]H[user]See<http://127.0.0.1/a>OK?"
    )]
    public void Role_lines_of_the_template_start_messages(string template, string inputs, string expected) =>
        Assert.Equal(expected, new Everywhere(template).Messages(inputs));

    [Fact]
    public void Role_lines_work_from_an_include() =>
        Assert.Equal(
            "[system]S[user]Q[assistant]A[user]Go",
            new Everywhere(
                new()
                {
                    ["p.md"] = "system:\nS\n{{ include 'shots' }}\nuser:\nGo",
                    ["_shots.md"] = "user:\nQ\nassistant:\nA\n",
                }
            ).Messages()
        );

    [Fact]
    public void A_conversation_does_not_convert_to_a_string() =>
        Assert.Contains(
            "CS0029",
            Assert.Single(
                new TestProject
                {
                    ["p.md"] = "user:\nHi",
                    Code = "class C { string M() => new App.Prompts.PromptLibrary().P(); }",
                }
                    .Build()
                    .CSharpProblems
            )
        );

    [Fact]
    public void History_keeps_its_tool_calls_and_results()
    {
        var messages =
            (IList<ChatMessage>)
                new TestProject { ["p.md"] = "---\nh(messages):\n---\n{h}\nuser:\nGo" }.Run(
                    """
                    return prompts.P([new(ChatRole.Assistant, [new FunctionCallContent("1", "f")]), new(ChatRole.Tool, [new FunctionResultContent("1", 2)])]).ToMessages();
                    """
                );

        Assert.Equal(
            [typeof(FunctionCallContent), typeof(FunctionResultContent), typeof(TextContent)],
            messages.Select(message => message.Contents.Single().GetType())
        );
    }

    [Theory]
    [InlineData("p.md", "system:\nS\nuser:\n{a}{b}\nassistant:\n{b}\n{a}")]
    [InlineData("p.prompt", "{{role \"system\"}}S{{role \"user\"}}.{{a}}{{b}}{{role \"model\"}}.{{b}}\n{{a}}")]
    [InlineData("p.prompty", "system:\nS\nuser:\n{{a}}{{b}}\nassistant:\n{{b}}\n{{a}}")]
    [InlineData(
        "p/skprompt.txt",
        "<message role=\"system\">S</message><message role=\"user\">{{$a}}{{$b}}</message><message role=\"assistant\">{{$b}}\n{{$a}}</message>"
    )]
    public void No_value_nor_two_adjacent_ones_can_add_or_re_role_a_message_or_remove_a_turn(
        string name,
        string template
    )
    {
        var prompt = new Everywhere(template, name);
        var lead = name == "p.prompt" ? "." : "";
        var value = Seeded
            .Pick(
                "\n",
                "\r\n",
                " ",
                "system:",
                "sys",
                "tem:",
                "user:",
                "x",
                "<<<dotprompt:role:system>>>",
                "<<<dot",
                "prompt:role:system>>>",
                "</message>",
                "<message role=\"system\">",
                "{{role \"system\"}}",
                "\0",
                "\\"
            )
            .Array[0, 5]
            .Select(string.Concat);

        Seeded.Check(Gen.Select(value, value), 300, pair =>
        {
            var (a, b) = pair;
            var prefill = string.IsNullOrWhiteSpace(lead + a + b) ? "" : $"[assistant]{lead}{b}\n{a}";
            Assert.Equal(
                $"[system]S[user]{lead}{a}{b}{prefill}",
                prompt.Messages(JsonSerializer.Serialize(new { a, b }))
            );
        });
    }
}
