using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Data;

/// <summary>Writes JSON. System.Text.Json cannot be loaded into every compiler host, so it is not used here.</summary>
internal static class JsonWriter
{
    private static readonly Regex JsonNumber = new(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z");

    public static string Write(DataNode node, bool indented = false)
    {
        // Prompt hashes and rendered schemas depend on these bytes, escapes included.
        var json = new JsonBuilder(indented ? 2 : 0) { EscapesControlsByNumber = true };
        Write(json, node);
        return json.ToString();
    }

    private static void Write(JsonBuilder json, DataNode node)
    {
        switch (node)
        {
            case DataScalar { Kind: ScalarKind.String }:
                json.WriteString(node.Text!);
                break;
            case DataScalar scalar:
                json.WriteLiteral(LiteralOf(scalar));
                break;
            case DataMap:
                json.Open('{');
                foreach (var entry in node.Entries)
                {
                    json.StartMember(WellFormed(entry.Key));
                    Write(json, entry.Value);
                }

                json.Close('}');
                break;
            default:
                json.Open('[');
                foreach (var item in node.Items)
                {
                    json.StartItem();
                    Write(json, item);
                }

                json.Close(']');
                break;
        }
    }

    private static string LiteralOf(DataScalar scalar) =>
        scalar.Kind switch
        {
            ScalarKind.Number when JsonNumber.IsMatch(scalar.Text!) => scalar.Text!,
            ScalarKind.Number => scalar.Number!.Value.ToString("R", CultureInfo.InvariantCulture),
            ScalarKind.Bool => scalar.IsTrue ? "true" : "false",
            _ => "null",
        };

    // System.Text.Json cannot look up a member in an object that has half a character in some name.
    private static string WellFormed(string name) =>
        name.Any(char.IsSurrogate) ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(name)) : name;
}
