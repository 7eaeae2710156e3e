using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

public class StrictTests
{
    private const string StrictReply =
        "response_format: { type: json_schema, json_schema: { strict: true, schema: { type: object, properties: { n: { type: integer } } } } }";

    [Theory]
    [InlineData("{ name: find, strict: true, parameters: { id: integer } }")]
    [InlineData("{ type: function, function: { name: find, strict: true, parameters: { id: integer } } }")]
    public async Task A_strict_tool_is_strict_for_both_services_and_its_neighbour_is_not(string tool)
    {
        var prompt = Load($"tools: [{tool}, {{ name: other }}]");
        var (openAI, anthropic) = (await Wire.SentAsync(prompt), await Wire.SentAsync(prompt, anthropic: true));

        Assert.Equal(("true", null), (openAI.At("tools.0.function.strict"), openAI.At("tools.1.function.strict")));
        Assert.Equal(("true", null), (anthropic.At("tools.0.strict"), anthropic.At("tools.1.strict")));
    }

    [Fact]
    public async Task A_supplied_function_is_sent_once_as_strict_and_can_still_be_called()
    {
        var prompt = Load("tools: [{ name: find, strict: true }]");
        var find = new ApprovalRequiredAIFunction(AIFunctionFactory.Create(() => 7, "find"));

        var sent = await Wire.SentAsync(prompt, options: new() { Tools = [find] });
        var marked = (AIFunction)prompt.ToChatOptions(find).Tools.Single();

        Assert.Equal("true", Assert.Single(sent.GetProperty("tools").EnumerateArray()).At("function.strict"));
        Assert.Equal("7", (await marked.InvokeAsync()).ToString());
        Assert.Same(find, marked.GetService<ApprovalRequiredAIFunction>());
    }

    [Fact]
    public async Task A_strict_reply_leaves_the_optional_parameters_of_tools_optional()
    {
        var prompt = Load(StrictReply + "\ntools: [{ name: find, parameters: { id?: integer } }]");
        var extra = AIFunctionFactory.Create((int page = 1) => page, "extra");

        var sent = await Wire.SentAsync(prompt, options: new() { Tools = [extra] });

        Assert.Equal("true", sent.At("response_format.json_schema.strict"));
        Assert.Equal(
            ("[]", "[]"),
            (sent.At("tools.0.function.parameters.required"), sent.At("tools.1.function.parameters.required"))
        );
    }

    [Fact]
    public async Task The_callers_own_strict_wins()
    {
        var sent = await Wire.SentAsync(
            Load(StrictReply),
            options: new() { AdditionalProperties = new() { ["strict"] = false } }
        );

        Assert.Equal("false", sent.At("response_format.json_schema.strict"));
    }

    [Theory]
    [InlineData("{ 'kind?(enum)': [a, b] }", "kind")]
    [InlineData("{ kind?: a|b }", "kind")]
    [InlineData("{ 'rows(array)': { 'kind?(enum)': [a, b] } }", "rows.items.properties.kind")]
    public async Task An_optional_enum_among_a_tools_parameters_is_a_union(string parameters, string path)
    {
        const string Union = """{"anyOf":[{"type":"string","enum":["a","b"]},{"type":"null"}]}""";
        var prompt = Load($"tools: [{{ name: find, strict: true, parameters: {parameters} }}]");

        Assert.Equal(Union, (await Wire.SentAsync(prompt)).At("tools.0.function.parameters.properties." + path));
        Assert.Equal(
            Union,
            (await Wire.SentAsync(prompt, anthropic: true)).At("tools.0.input_schema.properties." + path)
        );
    }

    [Fact]
    public async Task An_optional_enum_beside_a_dotnet_type_keeps_its_values_and_its_null()
    {
        var prompt = Load("tools: [{ name: find, parameters: { id: long, 'kind?(enum, Which)': [a, b] } }]");

        var kind = (await Wire.SentAsync(prompt)).At("tools.0.function.parameters.properties.kind");

        Assert.All(["\"a\",\"b\"", "null", "Which"], part => Assert.Contains(part, kind));
    }

    private static Prompt Load(string header) => PromptLoader.FromText($"---\n{header}\n---\nHi", "p.md").Get("p");
}
