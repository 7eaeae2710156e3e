using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using NativeAot;
using NativeAot.Prompts;
using NativeAot.Prompts.Orders;
using PromptGen;

var prompts = new PromptLibrary();
var order = new Order(7, [new("rope", 1), new("anvil", 2)]);
var review = prompts.Orders.Review(order);

Console.Write(prompts.Orders.Summary(order));
Console.Write(review.ToMessages()[0].Text);
Console.WriteLine(review.ToChatOptions().ResponseFormat?.GetType().Name);

var verdict = review.ParseOutput("""Here you are: {"approved": true, "risk": "low", "to_check": ["rope"]}""");
Console.WriteLine($"{verdict.Approved}, {verdict.Risk}");

var options = new JsonSerializerOptions(JsonSerializerDefaults.Web) { TypeInfoResolver = PromptJson.Resolver };
var contract = (JsonTypeInfo<ReviewOutput>)options.GetTypeInfo(typeof(ReviewOutput));
Console.WriteLine(JsonSerializer.Serialize(verdict, contract));
Console.WriteLine(
    JsonSerializer.Deserialize("""{"approved": true, "risk": "low", "to_check": ["rope"]}""", contract) == verdict
);
try
{
    review.ParseOutput("""{"approved": true, "risk": "medium"}""");
}
catch (PromptOutputException fault)
{
    Console.WriteLine(fault.Path);
}

await SelfCall.RunAsync();

using var model = new ScriptedModel("""{"approved": tr""", """ue, "risk": "low", "to_check": ["ro""", """pe"]}""");
await foreach (var partial in model.StreamAsync(review))
    Console.WriteLine($"{partial.Risk}: {partial.ToCheck?[0]}");

await ProviderCall.RunAsync(review);
