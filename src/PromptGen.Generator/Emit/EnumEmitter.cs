using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes an enum whose values remember how the prompt file spells them.</summary>
internal static class EnumEmitter
{
    public static string ConverterOf(string type) =>
        $"[{CodeStyle.Json}JsonConverter(typeof({CodeStyle.Services}SpelledEnumConverter<{type}>))]";

    public static void Write(CodeWriter code, string visibility, string name, IReadOnlyList<EnumValue> values)
    {
        code.Line(ConverterOf(name));
        code.Block($"{visibility} enum {name}", () =>
        {
            foreach (var value in values)
            {
                code.Doc("summary", $"<c>{CodeWriter.Xml(value.Text)}</c>");
                code.Line($"{Spelling(value)} {value.CSharpName},");
            }

            foreach (var value in values.Where(value => value.FormerName is not null))
                WriteFormerName(code, value);
        });
    }

    private static string Spelling(EnumValue value) => $"[{CodeStyle.Services}Spelling({Literals.Quote(value.Text)})]";

    private static void WriteFormerName(CodeWriter code, EnumValue value)
    {
        code.Gap();
        code.Doc("summary", $"Another name for <c>{CodeWriter.Xml(value.Text)}</c>.");
        code.Line(CodeWriter.Hidden);

        // A name that only drops a symbol, as C does for C++, misleads no one enough to earn a warning.
        if (value.FormerName != Compiler.Text.Names.Pascal(value.Text))
            code.Line($"[global::System.Obsolete({Literals.Quote($"Use {value.CSharpName}.")})]");
        code.Line($"{Spelling(value)} {value.FormerName} = {value.CSharpName},");
    }
}
