using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>Reads <c>name?(type): description</c>, or a name with <c>type</c>, <c>description</c>, <c>default</c> and <c>required</c> below it.</summary>
internal static class ShortDeclarations
{
    public static void Read(PromptDocument document, DataEntry entry, PromptType? untyped)
    {
        if (Picoschema.SplitKey(entry.Key) is not ({ Length: > 0 } name, var isOptional, var typeName))
            throw new ProblemException(
                Problems.FrontMatter(
                    entry.KeySpan,
                    $"'{entry.Key}' does not declare an input. Write 'name(type): description', with '?' after the name if it is optional."
                )
            );

        var details = entry.Value;
        var typeSpan = typeName is null
            ? details["type"]?.Span ?? entry.KeySpan
            : entry.KeySpan.File.Between(entry.KeySpan.Find("(").Start, entry.KeySpan.End);
        typeName ??= details["type"]?.Text;
        isOptional |= typeName?.EndsWith("?", StringComparison.Ordinal) == true;
        typeName = typeName?.TrimEnd('?');
        var isStructured =
            details is not DataScalar
            && typeName?.Split(',')[0].Trim() is "array" or "object" or "enum"
            && entry.Key.Contains('(');
        var type =
            isStructured
                ? ((RecordType)JsonSchemaReader.Read(Picoschema.ToJsonSchema(new DataMap([entry]))))
                    .Shape
                    .Fields[0]
                    .Type
            : typeName is null ? untyped
            : JsonSchemaReader.Read(TypeNames.ToSchema(typeName, typeSpan));
        var given = isStructured ? null : details["default"];
        KeysReader.Declare(
            document,
            new InputDeclaration(name, entry.KeySpan.Find(name), type)
            {
                Description = isStructured ? type!.Description : details.Text ?? details["description"]?.Text,
                IsOptional =
                    isOptional || given is not null || (!isStructured && details["required"] is { IsTrue: false }),
                Default = given,
            }
        );
    }
}
