using System.Text.Json;
using System.Text.Json.Serialization;

namespace PromptGen.Benchmarks;

[JsonConverter(typeof(JsonStringEnumConverter<Team>))]
public enum Team
{
    Billing,
    Shipping,
    Technical,
}

public sealed record Charge(string Order, double Amount, bool IsDuplicate);

public sealed record Review(
    Team Team,
    int Urgency,
    double Confidence,
    bool NeedsHuman,
    string Summary,
    string NextStep,
    List<string> Tags,
    List<Charge> Charges
)
{
    /// <summary>500 bytes.</summary>
    public const string Json =
        """{"team":"Billing","urgency":4,"confidence":0.92,"needsHuman":false,"summary":"The customer was charged twice for order A-1042 and asks for one payment back.\nBoth charges show on the card statement of 3 May.","nextStep":"Refund the second charge today, and tell the customer when it will reach their bank, within three days.","tags":["refund","duplicate-charge","card","priority"],"charges":[{"order":"A-1042","amount":129.5,"isDuplicate":false},{"order":"A-1042","amount":129.5,"isDuplicate":true}]}""";

    public override string ToString() => JsonSerializer.Serialize(this, ReviewJson.Default.Review);
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Review))]
internal sealed partial class ReviewJson : JsonSerializerContext;
