using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>
/// Writes the members by which System.Text.Json reads a generated class. A converter would hide the class from OpenAPI, so
/// the serializer sets the properties itself, and hands over the members whose names it does not know, such as the file's own.
/// </summary>
internal sealed class JsonMembersEmitter(CodeWriter code, RecordType record)
{
    public const string Interface = CodeStyle.Json + "IJsonOnDeserialized";

    /// <summary>Its underscore keeps it clear of every name made from a file's.</summary>
    private const string Unmatched = "Json_Unmatched";

    /// <summary>The field behind a property. It is null until it is set, which shows that JSON left it out.</summary>
    public static string Storage(Field member) => "m_" + member.Property;

    public static void WriteAttributes(CodeWriter code, Field member)
    {
        var features = code.Style.Features;
        if (!features.HasInit)
            code.Line($"[{CodeStyle.Json}JsonInclude]");
        if (!member.Type.IsNullable && features.IsModern)
            code.Line("[global::System.ComponentModel.DataAnnotations.Required(AllowEmptyStrings = true)]");
        if (!member.Type.IsNullable && CodeStyle.IsStruct(member.Type))
            code.Line($"[{CodeStyle.Json}JsonIgnore(Condition = {CodeStyle.Json}JsonIgnoreCondition.Never)]");

        // On the property, it outranks a converter for all enums in the serializer's options.
        if (member.Type is EnumType { Shape.IsSpelled: true })
            code.Line(EnumEmitter.ConverterOf(code.Style.Bare(member.Type)));
    }

    public void WriteConstructor()
    {
        if (record.Shape.Fields.Count == 0)
            return;

        // System.Text.Json's own generator, in a project that references this one, can only use what is public.
        var isPublic = code.Style.Features.HasInit;
        code.Gap();
        code.Doc("summary", "For serializers.");
        code.Line(CodeWriter.Hidden);
        if (isPublic && record.Shape.Fields.Exists(member => !member.Type.IsNullable))
            code.Line(
                "[global::System.Obsolete(\"This constructor is for serializers. Use the one that takes the fields.\")]"
            );
        code.Line($"[{CodeStyle.Json}JsonConstructor]");
        code.Line($"{(isPublic ? "public" : "private")} {record.Shape.Name}() {{ }}");
    }

    public void WriteCompletion()
    {
        code.Gap();
        code.Doc("summary", "For System.Text.Json. It is null outside of reading.");
        code.Line(CodeWriter.Hidden);
        code.Line($"[{CodeStyle.Json}JsonExtensionData, global::System.Runtime.Serialization.IgnoreDataMember]");
        code.Line(
            $"public global::System.Collections.Generic.Dictionary<string, global::System.Text.Json.JsonElement>{code.Style.Maybe} {Unmatched} {{ get; set; }}"
        );
        code.Gap();
        code.Block($"void {Interface}.OnDeserialized()", () =>
        {
            code.Line(
                $"var json = new {CodeStyle.Services}UnmatchedJson(typeof({code.Style.Bare(record)}), {Unmatched});"
            );
            code.Line($"{Unmatched} = null;");
            foreach (var member in record.Shape.Fields)
                code.Line(
                    $"json.{(member.Type.IsNullable ? "Optional" : "Required")}(ref {Storage(member)}, {Literals.Quote(member.Name)}, {Literals.Quote(member.Property)});"
                );
            foreach (
                var member in record.Shape.Fields.Where(member =>
                    member.Type is ListType { Item: { IsNullable: false } and not AnyType } list
                    && !CodeStyle.IsStruct(list.Item)
                )
            )
                code.Line($"json.RequiredItems({Storage(member)}, {Literals.Quote(member.Name)});");
        });
    }
}
