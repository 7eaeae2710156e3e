using NativeAot;
using NativeAot.Prompts;
using PromptGen;

var prompts = new PromptLibrary();
var order = new Order(7, [new("rope", 1), new("anvil", 2)]);
var review = prompts.Orders.Review(order);

Console.Write(prompts.Orders.Summary(order));
Console.Write(review.ToMessages()[0].Text);
Console.WriteLine(review.ToChatOptions().ResponseFormat?.GetType().Name);

var verdict = review.ParseOutput("""Here you are: {"approved": true, "risk": "low"}""");
Console.WriteLine($"{verdict.Approved}, {verdict.Risk}");
try
{
    review.ParseOutput("""{"approved": true, "risk": "medium"}""");
}
catch (PromptOutputException fault)
{
    Console.WriteLine(fault.Path);
}
