namespace PromptGen.Tests.Agents;

public sealed class WorkflowSampleTests
{
    private static readonly string Sample = Repository.At(
        $"samples/Workflow/bin/{Repository.Configuration}/net10.0/Workflow.dll"
    );

    [Fact]
    public void It_runs_without_a_key_and_says_that_the_model_is_scripted()
    {
        var output = Shell.Run("dotnet", Repository.Root, [Sample], "The kettle\n").Ok();

        Assert.StartsWith("Scripted model", output);
        Assert.EndsWith(
            """
            Agent: Is it the kettle or the lamp?
            Decision: Refund the kettle, order A-1042.
            Review: It does not name the order.
            Subject: Your refund
            We are sorry about the kettle, and will refund order A-1042.

            """,
            output
        );
    }

    [Fact]
    public void It_ends_cleanly_when_nobody_can_answer()
    {
        var outcome = Shell.Run("dotnet", Repository.Root, [Sample]);

        Assert.EndsWith("or the lamp?\nNothing was decided, so the complaint stays open.\n", outcome.Ok());
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void A_service_gets_the_state_and_the_callers_orders_but_never_the_caller()
    {
        using var service = new LoopbackService()
            .ToolCall("my_orders", "Let me look.")
            .Reply("""{"question": "What is wrong with it?"}""")
            .ToolCall("desk_policy", "", arguments: """{"problem": "it smokes", "days": 3}""")
            .Reply("""{"remedy": "refund"}""")
            .Reply("""{"decision": "Refund B-2210."}""")
            .Reply("""{"subject": "Hi", "body": "First try."}""")
            .Reply("""{"objection": "Too curt."}""")
            .Reply("""{"subject": "Sorry", "body": "Second try."}""")
            .Reply("{}");

        var output = Shell
            .Run(
                "dotnet",
                Repository.Root,
                [Sample, "bob@example.com", "My toaster!"],
                "Smoke comes out\n",
                ("OPENAI_BASE_URL", service.Url),
                ("OPENAI_MODEL", "chosen")
            )
            .Ok();

        Assert.DoesNotContain("Scripted", output);
        Assert.EndsWith("Subject: Sorry\nSecond try.\n", output);
        var sent = service.Requests.Select(request => request.Body).ToList();
        Assert.Equal(9, sent.Count);
        Assert.All(service.Requests, request => Assert.DoesNotContain("bob", request.Head + request.Body));
        Assert.All(sent, request => Assert.Equal("chosen", request.At("model")));
        Assert.Contains("B-2210", sent[1].At("messages.3.content"));
        Assert.DoesNotContain("A-1042", sent[1].At("messages.3.content"));
        Assert.Equal("system user assistant tool assistant user", sent[2].Roles());
        Assert.Equal("Smoke comes out", sent[2].At("messages.5.content"));
        Assert.Equal("Delivered 3 days ago: it smokes", sent[3].At("messages.1.content"));
        Assert.Equal("First try.", sent[6].At("messages.1.content"));
        Assert.Contains("turned down: Too curt.", sent[7].At("messages.0.content"));
    }
}
