namespace PromptGen.Tests.Requests;

public class DoubtfulRequestTests
{
    [Theory]
    [InlineData("p.md", "tools: [find_order]\ntoolChoice: find_ordr", "(3,13)", "Did you mean 'find_order'?")]
    [InlineData("p.md", "tools: [a]\nenvironments: { dev: { tool_choice: clock } }", "(3,37)", "Add it to 'tools'.")]
    [InlineData("p.md", "toolChoice: requierd", "(2,13)", "Did you mean 'required'?")]
    [InlineData("p.md", "tools: [find order]", "(2,9)", "the tool name 'find order'")]
    [InlineData("p.prompty", "tools: [{ name: a.b, kind: function }]", "(2,17)", "the tool name 'a.b'")]
    [InlineData("p.md", "tools: [find, find]", "(2,15)", "listed twice")]
    [InlineData("p.md", "responseFormat: json", "(2,17)", "never says 'JSON'")]
    [InlineData("p.prompt", "output: { format: json }", "(2,19)", "never says 'JSON'")]
    [InlineData("p.md", "reasoning: { effort: low }", "(2,1)", "Move it under 'config'.")]
    public void A_request_that_will_not_work_as_written_is_a_warning(
        string file,
        string header,
        string place,
        string says
    )
    {
        var problem = Assert.Single(
            new TestProject { [file] = $"---\n{header}\n---\nList colours." }
                .Build()
                .Problems
        );

        Assert.StartsWith($"{file}{place}: PG0010: ", problem);
        Assert.Contains(says, problem);
    }

    [Theory]
    [InlineData("p.md", "tools: [find-order_2]\ntoolChoice: find-order_2", "Go")]
    [InlineData("p.md", "toolChoice: supplied_by_the_caller", "Go")]
    [InlineData("p.md", "model: gemini-2.5-pro\ntools: [orders.find]\nresponseFormat: json", "Go")]
    [InlineData("p.prompty", "tools: [{ name: My files, kind: mcp }]", "Go")]
    [InlineData("p.md", "responseFormat: json", "Reply in Json.")]
    [InlineData("p.md", "responseFormat: json", "Go. {{ include 'format' }}")]
    [InlineData("p.md", "responseFormat: json", "system:\n{rules}\nuser:\n{question}")]
    [InlineData("p.md", "responseFormat: json\noutput: { schema: { n: integer } }", "Go")]
    [InlineData("p.md", "responseFormat: json\nignore: [PG0010]", "Go")]
    public void A_request_that_can_be_right_is_not(string file, string header, string body) =>
        Assert.Empty(
            new TestProject { [file] = $"---\n{header}\n---\n{body}", ["_format.md"] = "Reply in JSON." }
                .Build()
                .Problems
        );

    [Fact]
    public void A_default_is_reported_where_it_stands_for_the_prompts_that_it_does_not_suit()
    {
        var project = new TestProject
        {
            ["_defaults.yaml"] = "response_format: json_object",
            ["good.md"] = "Give JSON.",
            ["bad.md"] = "Give colours.",
        };

        Assert.Matches(@"^_defaults.yaml\(1,18\): PG0010: .*'bad'", Assert.Single(project.Build().Problems));
    }
}
