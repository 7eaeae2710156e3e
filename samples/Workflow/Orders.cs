using Microsoft.Extensions.AI;

namespace Workflow;

internal sealed record Order(string Number, string Item, int DaysSinceDelivery);

/// <summary>Stands in for the shop's database.</summary>
internal static class Orders
{
    private static readonly Dictionary<string, Order[]> ByCustomer = new()
    {
        ["ada@example.com"] = [new("A-1042", "kettle", 12), new("A-0977", "lamp", 95)],
        ["bob@example.com"] = [new("B-2210", "toaster", 3)],
    };

    /// <summary>The caller is no parameter of the tool, so the model can neither see nor choose whose orders it gets.</summary>
    public static AIFunction ToolFor(string caller) =>
        AIFunctionFactory.Create(
            () => ByCustomer.GetValueOrDefault(caller, []),
            "my_orders",
            "Lists the orders of the customer in this conversation"
        );
}
