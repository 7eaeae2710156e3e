using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Data;

/// <summary>Writes JSON. System.Text.Json cannot be loaded into every compiler host, so it is not used here.</summary>
internal static class JsonWriter
{
    private static readonly Regex JsonNumber = new(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z");

    public static string Write(DataNode node, bool indented = false)
    {
        var text = new StringBuilder();
        Write(text, node, indented ? 0 : null);
        return text.ToString();
    }

    private static void Write(StringBuilder text, DataNode node, int? depth)
    {
        if (node is DataScalar scalar)
        {
            _ = scalar.Kind switch
            {
                ScalarKind.String => Quote(text, scalar.Text!),
                ScalarKind.Number => text.Append(
                    JsonNumber.IsMatch(scalar.Text!)
                        ? scalar.Text
                        : scalar.Number!.Value.ToString("R", CultureInfo.InvariantCulture)
                ),
                ScalarKind.Bool => text.Append(scalar.IsTrue ? "true" : "false"),
                _ => text.Append("null"),
            };
            return;
        }

        var count = node.Entries.Count + node.Items.Count;
        text.Append(node is DataMap ? '{' : '[');
        for (var i = 0; i < count; i++)
        {
            BreakLine(text.Append(i > 0 ? "," : ""), depth + 1);
            if (node is DataMap)
                Quote(text, WellFormed(node.Entries[i].Key)).Append(depth is null ? ":" : ": ");
            Write(text, node is DataMap ? node.Entries[i].Value : node.Items[i], depth + 1);
        }

        BreakLine(text, count > 0 ? depth : null);
        text.Append(node is DataMap ? '}' : ']');
    }

    // System.Text.Json cannot look up a member in an object that has half a character in some name.
    private static string WellFormed(string name) =>
        name.Any(char.IsSurrogate) ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(name)) : name;

    private static void BreakLine(StringBuilder text, int? depth)
    {
        if (depth is { } level)
            text.Append('\n').Append(' ', level * 2);
    }

    private static StringBuilder Quote(StringBuilder text, string value)
    {
        text.Append('"');
        for (var i = 0; i < value.Length; i++)
        {
            _ = value[i] switch
            {
                '"' or '\\' => text.Append('\\').Append(value[i]),
                '\n' => text.Append("\\n"),
                _ when char.IsSurrogatePair(value, i) => text.Append(value[i]).Append(value[++i]),
                var c when c < ' ' || char.IsSurrogate(c) => text.Append("\\u")
                    .Append(((int)c).ToString("x4", CultureInfo.InvariantCulture)),
                var c => text.Append(c),
            };
        }

        return text.Append('"');
    }
}
