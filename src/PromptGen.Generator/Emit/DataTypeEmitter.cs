using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the immutable classes and the enums that schemas describe.</summary>
internal sealed class DataTypeEmitter(CodeWriter code, RecordType record, Converters converters)
{
    private CodeStyle Style => code.Style;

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
            var kind = type is EnumType ? "A choice" : "An object";
            code.Gap();
            code.Doc(
                "summary",
                type.Description is { Length: > 0 } text
                    ? CodeWriter.Xml(text)
                    : $"{kind} of the prompt <c>{CodeWriter.Xml(owner)}</c>."
            );
            code.Line(CodeWriter.GeneratedCode);
            if (type is RecordType record)
            {
                new DataTypeEmitter(code, record, converters).WriteClass(visibility);
            }
            else
            {
                code.Line($"[{converters.JsonTypesOf(type)}]");
                EnumEmitter.Write(code, visibility, type.OwnShape!.Name!, ((EnumType)type).Shape.Values);
            }
        }
    }

    private static string DocOf(Field member) =>
        CodeWriter.Xml(member.Type.Description is { Length: > 0 } text ? text : $"The field '{member.Name}'.");

    private void WriteClass(string visibility)
    {
        var name = Style.Bare(record);
        var json = Style.UserParts.Any(part => part.Name == name && part.DefinesJson)
            ? null
            : new JsonMembersEmitter(code, record);
        var hasEquality = !Style.UserParts.Any(part => part.Name == name && part.DefinesEquality);
        string?[] interfaces =
        [
            CodeStyle.Services + "IPromptData",
            hasEquality ? $"global::System.IEquatable<{name}>" : null,
            json is null ? null : JsonMembersEmitter.Interface,
        ];

        if (json is not null)
            code.Line($"[{converters.JsonTypesOf(record)}]");
        code.Line($"{visibility} sealed partial class {record.Shape.Name} :");
        code.List([.. interfaces.OfType<string>()], "");
        code.Block(null, () =>
        {
            foreach (var member in record.Shape.Fields)
                code.Line($"private {Style.NullableTypeOf(member.Type)} {JsonMembersEmitter.Storage(member)};");

            WriteConstructor();
            json?.WriteConstructor();
            record.Shape.Fields.ForEach(WriteProperty);
            WriteText();
            if (hasEquality)
                new EqualityEmitter(code, record).Write();
            json?.WriteCompletion();
        });
    }

    private void WriteConstructor()
    {
        var fields = record.Shape.InParameterOrder;
        var taken = new HashSet<string>();
        var parameters = fields
            .Select(member => new ParameterSpec(
                Names.Unique(Names.Camel(member.Name), taken),
                Style.ParameterTypeOf(member.Type),
                member.Type.IsNullable,
                DocOf(member),
                default
            ))
            .ToList();

        code.Gap();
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
    }

    private void WriteProperty(Field member)
    {
        var keywords = member.Type.Keywords is { } given ? ", " + Literals.Quote(given.ToString()) : "";
        code.Gap();
        code.Doc("summary", DocOf(member));
        code.Line($"[{CodeStyle.Services}Spelling({Literals.Quote(member.Name)}{keywords})]");
        if (member.Type.Description is { Length: > 0 } description)
            code.Line($"[global::System.ComponentModel.Description({Literals.Quote(description)})]");
        JsonMembersEmitter.WriteAttributes(code, member);

        var storage = JsonMembersEmitter.Storage(member);
        var value =
            CodeStyle.IsStruct(member.Type) && !member.Type.IsNullable ? storage + ".GetValueOrDefault()" : storage;
        var setter = Style.Features.HasInit ? "init" : "private set";
        var lead = $"public {Style.TypeOf(member.Type)} ";
        code.MappedLine(
            $"{lead}{member.Property} {{ get => {value}; {setter} => {storage} = value; }}",
            member.Span,
            lead.Length
        );
        code.EndMapping();
    }

    private void WriteText()
    {
        var value = converters.ToValue("this", record);
        code.Gap();
        code.Doc("summary", "The object as JSON, as a template prints it.");
        code.Line($"public override string ToString() => {CodeStyle.Text}.Json({value});");
        code.Gap();
        code.Line($"object {CodeStyle.Services}IPromptData.ToTemplateValue() => {value};");
    }
}
