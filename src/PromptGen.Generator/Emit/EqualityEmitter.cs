using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the members by which a generated class is equal to another with the same content.</summary>
internal sealed class EqualityEmitter(CodeWriter code, RecordType record)
{
    private const string Equality = CodeStyle.Services + "PromptEquality";

    public void Write()
    {
        var self = code.Style.NullableTypeOf(record);
        var fields = record.Shape.Fields;
        code.Gap();
        code.Doc("summary", "Whether the two have the same content, lists included.");
        code.Line($"public bool Equals({self} other) =>");
        code.Indented(() =>
        {
            code.Line("(object)other != null" + (fields.Count == 0 ? ";" : ""));
            foreach (var member in fields)
                code.Line(
                    $"&& {Same("this." + member.Property, "other." + member.Property, member.Type, 0)}{(member == fields[fields.Count - 1] ? ";" : "")}"
                );
        });

        // Collections and JSON are left out of the hash, which equal objects then still share.
        var hashed = fields
            .Where(member => member.Type is ScalarType or EnumType or RecordType)
            .Select(member => "this." + member.Property);
        Member(
            $"public override bool Equals(object{code.Style.Maybe} obj) => Equals(obj as {code.Style.Bare(record)});"
        );
        Member(
            $"public override int GetHashCode() => {Equality}.Hash(new object[] {{ {string.Join(", ", hashed)} }});"
        );
        Member($"public static bool operator ==({self} left, {self} right) => Equals(left, right);");
        Member($"public static bool operator !=({self} left, {self} right) => !Equals(left, right);");
    }

    private string Same(string left, string right, PromptType type, int depth)
    {
        string Each(PromptType item) => $"(x{depth}, y{depth}) => {Same("x" + depth, "y" + depth, item, depth + 1)}";
        return type switch
        {
            ListType list => $"{Equality}.Lists<{code.Style.TypeOf(list.Item)}>({left}, {right}, {Each(list.Item)})",
            MapType map =>
                $"{Equality}.Maps<{code.Style.TypeOf(map.Key)}, {code.Style.TypeOf(map.Value)}>({left}, {right}, {Each(map.Value)})",
            AnyType or MessagesType => $"{Equality}.Values({left}, {right})",
            _ => $"Equals({left}, {right})",
        };
    }

    private void Member(string line)
    {
        code.Gap();
        code.Line("/// <inheritdoc/>");
        code.Line(line);
    }
}
