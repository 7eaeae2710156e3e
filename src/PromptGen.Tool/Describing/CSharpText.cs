using Microsoft.CodeAnalysis.CSharp;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Values;

namespace PromptGen.Tool.Describing;

/// <summary>Types and values as a person would write them in C#.</summary>
internal static class CSharpText
{
    private const int LongestLiteral = 2000;

    public static string TypeOf(PromptType type) =>
        (
            type.NamedAs
            ?? type switch
            {
                ScalarType scalar => scalar.Scalar.CSharp.Replace("global::System.", ""),
                { OwnShape: { } shape } => shape.Name,
                ListType list => $"IEnumerable<{TypeOf(list.Item)}>",
                MapType map => $"IReadOnlyDictionary<string, {TypeOf(map.Value)}>",
                MessagesType => "IEnumerable<ChatMessage>",
                MediaType => "AIContent",
                _ => "object",
            }
        ) + (type.IsNullable ? "?" : "");

    /// <summary>An expression for a template value. What has no short literal stays a variable called <paramref name="name"/>.</summary>
    public static string ValueOf(object? value, PromptType type, string name)
    {
        var text = value is string plain ? plain : ValuePrinter.Print(value);
        return (type, value) switch
        {
            (_, null) when type.IsNullable => "null",
            _ when value is null || text.Length > LongestLiteral || type.NamedAs is not null => Names.Escape(name),
            (EnumType choice, _)
                when choice.Shape.Values.FirstOrDefault(known =>
                    known.Text.Equals(text, StringComparison.OrdinalIgnoreCase)
                )
                    is { } known => $"{choice.Shape.Name}.{known.CSharpName}",
            ({ IsDate: true }, string) => $"{TypeOf(type with { IsNullable = false })}.Parse({Quote(text)})",
            (ScalarType { IsText: true } or AnyType, string) => Quote(text),
            (ScalarType scalar, bool or int or long or double or decimal) => scalar.IsText
                ? Quote(text)
                : text + (scalar.Scalar == Scalar.Decimal ? "m" : ""),
            (ListType list, List<object?> items) =>
                $"[{string.Join(", ", items.Select(item => ValueOf(item, list.Item, "item")))}]",
            (RecordType record, RecordValue members) =>
                $"new {record.Shape.Name}({string.Join(", ", Arguments(record.Shape, members))})",
            (MapType map, RecordValue entries) =>
                $"new Dictionary<string, {TypeOf(map.Value)}> {{ {string.Join(", ", entries.Members.Select(entry => $"[{Quote(entry.Key)}] = {ValueOf(entry.Value, map.Value, "value")}"))} }}",
            (AnyType, _) => $"JsonElement.Parse({Quote(JsonPrinter.Print(value, 0))})",
            _ => Names.Escape(name),
        };
    }

    private static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private static IEnumerable<string> Arguments(RecordShape shape, RecordValue members) =>
        from member in shape.Fields
        let value = members.IndexOf(member.Name) is >= 0 and var at ? members[at] : null
        where value is not null || !member.Type.IsNullable
        select $"{Names.Escape(Names.Camel(member.Name))}: {ValueOf(value, member.Type, Names.Camel(member.Name))}";
}
