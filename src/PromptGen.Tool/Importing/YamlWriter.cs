using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;

namespace PromptGen.Tool.Importing;

/// <summary>Writes data as the block YAML that a person would.</summary>
internal static class YamlWriter
{
    private static readonly Regex Plain = new(
        @"^(?!(?i:true|false|null|yes|no|on|off)\z)[\p{L}_][\p{L}\p{M}\p{Nd}_./() -]*(?<! )\z"
    );

    // What JSON leaves as it is, and YAML or the compiler would take for a line break or a fault.
    private static readonly Regex Unsafe = new(@"[\u007f-\u009f\u2028\u2029\ufeff\ufffd-\uffff]");

    public static IEnumerable<string> Lines(DataNode node) =>
        node.Entries.SelectMany(Lines).Concat(node.Items.SelectMany(ItemLines));

    private static IEnumerable<string> Lines(DataEntry entry) =>
        Inline(entry.Value) is { } value
            ? [$"{Scalar(entry.Key)}: {value}"]
            : Lines(entry.Value).Select(line => "  " + line).Prepend($"{Scalar(entry.Key)}:");

    private static IEnumerable<string> ItemLines(DataNode item) =>
        (Inline(item) is { } value ? [value] : Lines(item)).Select((line, index) => (index == 0 ? "- " : "  ") + line);

    private static string? Inline(DataNode node) =>
        node switch
        {
            DataScalar => Scalar(node),
            DataList when node.Items.All(item => item is DataScalar) =>
                $"[{string.Join(", ", node.Items.Select(Scalar))}]",
            DataMap { Entries.Count: 0 } => "{}",
            _ => null,
        };

    private static string Scalar(DataNode node) =>
        node is DataScalar { Kind: ScalarKind.String, Text: { } text } && Plain.IsMatch(text)
            ? text
            : Unsafe.Replace(node.ToString(), odd =>
                @"\u" + ((int)odd.Value[0]).ToString("x4", CultureInfo.InvariantCulture)
            );
}
