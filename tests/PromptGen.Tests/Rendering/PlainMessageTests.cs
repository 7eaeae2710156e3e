using CsCheck;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

/// <summary>A transcript shows the messages that are sent, whatever a template writes.</summary>
public class PlainMessageTests
{
    private static readonly Gen<Action<PromptWriter>> Step = Gen.OneOf(
        Seeded
            .Pick("", " ", "\n", " \n\t", "\n\n ", "a", " b ", "\n  c \n ", "\u00a0")
            .Select(Action<PromptWriter> (text) => writer => writer.Text(text)),
        Seeded.Pick("", " ", "v", "\n w\n").Select(Action<PromptWriter> (text) => writer => writer.Value(text)),
        Seeded
            .Pick("system", "user", "model", null)
            .Select(
                Action<PromptWriter> (role) =>
                    writer =>
                    {
                        if (role is null)
                            writer.Messages([new ChatMessage(ChatRole.User, "earlier"), null]);
                        else
                            writer.Role(role);
                    }
            )
    );

    [Theory]
    [InlineData(PromptFormat.Conversation)]
    [InlineData(PromptFormat.Trimmed)]
    [InlineData(PromptFormat.Dotprompt)]
    public void Both_ways_give_the_same_messages(PromptFormat format) =>
        Assert.All(Seeded.Draw(Step.Array[0, 9], 5000), steps =>
        {
            var prompt = new Written(format, steps);

            Assert.Equal(
                prompt.Render(),
                string.Join("\n", prompt.ToMessages().Select(message => $"{message.Role}:\n{message.Text}\n"))
            );
        });

    [Fact]
    public void Changing_one_calls_options_leaves_the_next_calls_alone()
    {
        var prompt = PromptLoader
            .FromText("---\nconfig: { stop: [a], store: false, reasoning: low }\n---\nx")
            .Get("prompt");
        var first = prompt.ToChatOptions();

        first.StopSequences.Clear();
        first.AdditionalProperties.Clear();
        first.Reasoning.Effort = ReasoningEffort.High;
        var next = prompt.ToChatOptions();

        Assert.Equal(
            (1, 1, ReasoningEffort.Low),
            (next.StopSequences.Count, next.PassedOn().Count, next.Reasoning.Effort)
        );
    }

    private sealed class Written(PromptFormat format, Action<PromptWriter>[] steps)
        : Prompt(new PromptDefinition(format, "{}"))
    {
        protected override void WriteCore(PromptWriter writer) => Array.ForEach(steps, step => step(writer));
    }
}
