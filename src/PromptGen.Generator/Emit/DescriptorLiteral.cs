namespace PromptGen.Generator.Emit;

/// <summary>Writes a descriptor as a C# constant of several lines, for a reader of generated code.</summary>
internal static class DescriptorLiteral
{
    // Compact JSON never has three quotes in a row.
    private const string RawQuotes = "\"\"\"";

    public static string Of(string json, Features features)
    {
        var lines = JsonFolder.Fold(json);
        var canBeRaw = features.Language >= 11 && Literals.IsVisible(json);
        return string.Join("\n", canBeRaw ? Raw(lines) : Concatenated(lines));
    }

    // The runtime takes the line breaks and margins out again.
    private static IEnumerable<string> Raw(IEnumerable<FoldedLine> lines) =>
        [RawQuotes, .. lines.Select(line => line.Margin + line.Text), RawQuotes];

    private static IEnumerable<string> Concatenated(IEnumerable<FoldedLine> lines) =>
        lines.Select((line, index) => (index == 0 ? "" : "+ ") + line.Margin + Literals.Quote(line.Text));
}
