using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the immutable classes and the enums that schemas describe.</summary>
internal static class DataTypeEmitter
{
    public static IReadOnlyList<Field> InParameterOrder(RecordShape shape) =>
        [.. shape.Fields.OrderBy(member => member.Type.IsNullable)];

    /// <param name="code">Where to write.</param>
    /// <param name="types">Records and enums that have their names.</param>
    /// <param name="visibility">Their access modifier.</param>
    /// <param name="owner">The id of the prompt or route that they belong to.</param>
    /// <param name="converters">Takes the code that prints them.</param>
    public static void Write(
        CodeWriter code,
        IEnumerable<PromptType> types,
        string visibility,
        string owner,
        Converters converters
    )
    {
        foreach (var type in types)
        {
            code.Gap();
            code.Doc(
                "summary",
                type.Description is { Length: > 0 } text
                    ? CodeWriter.Xml(text)
                    : $"{(type is EnumType ? "A choice" : "An object")} of the prompt <c>{CodeWriter.Xml(owner)}</c>."
            );
            code.Line(CodeWriter.GeneratedCode);
            if (type is EnumType choice)
                WriteEnum(code, $"{visibility} enum {choice.Shape.Name}", choice.Shape.Values);
            else
                code.Block($"{visibility} sealed partial class {type.OwnShape!.Name}", () =>
                    WriteMembers(code, (RecordType)type, converters)
                );
        }
    }

    public static void WriteEnum(CodeWriter code, string header, IEnumerable<EnumValue> values) =>
        code.Block(header, () =>
        {
            foreach (var value in values)
            {
                code.Doc("summary", $"<c>{CodeWriter.Xml(value.Text)}</c>");
                code.Line(value.CSharpName + ",");
            }
        });

    private static void WriteMembers(CodeWriter code, RecordType record, Converters converters)
    {
        var style = code.Style;
        var fields = InParameterOrder(record.Shape);
        var taken = new HashSet<string>();
        var parameters = fields
            .Select(member => new ParameterSpec(
                Names.Unique(Names.Camel(member.Name), taken),
                style.ParameterTypeOf(member.Type),
                member.Type.IsNullable,
                DocOf(member),
                default
            ))
            .ToList();

        code.Doc("summary", "Makes one from its fields.");
        ParameterList.WriteDocs(code, parameters);
        ParameterList.Write(code, "public", record.Shape.Name!, default, parameters);
        code.Block(null, () =>
        {
            for (var i = 0; i < fields.Count; i++)
                code.Line(
                    $"this.{fields[i].Property} = {ParameterList.Stored(parameters[i].Name, fields[i].Type, fields[i].Type.IsNullable)};"
                );
        });

        foreach (var member in record.Shape.Fields)
        {
            code.Gap();
            code.Doc("summary", DocOf(member));
            var lead = $"public {style.TypeOf(member.Type)} ";
            code.MappedLine($"{lead}{member.Property} {{ get; }}", member.Span, lead.Length);
            code.EndMapping();
        }

        code.Gap();
        code.Doc("summary", "The object as JSON, as a template prints it.");
        code.Line($"public override string ToString() => {CodeStyle.Text}.Json({converters.ToValue("this", record)});");
    }

    private static string DocOf(Field member) =>
        CodeWriter.Xml(member.Type.Description is { Length: > 0 } text ? text : $"The field '{member.Name}'.");
}
