using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>One parameter of a generated method or constructor, and where a prompt file declares it.</summary>
internal sealed record ParameterSpec(
    string Name,
    string Type,
    bool IsOptional,
    string Doc,
    Span Span,
    string Attributes = ""
)
{
    public string Identifier => Names.Escape(Name);

    public static ParameterSpec Of(PromptInput input, CodeStyle style)
    {
        var doc = CodeWriter.Xml(
            input.Description?.Trim() is { Length: > 0 } text ? text : $"The input '{input.Name}'."
        );
        var fallback =
            input.Variants is { } variants
                ? $" If absent, it varies by weight: {CodeWriter.Xml(VariantsReader.Describe(variants))}."
            : input.Default is null ? ""
            : $" Default: <c>{CodeWriter.Xml(new string([.. (input.Default.Text ?? input.Default.ToString()).Take(200)]))}</c>.";
        return new ParameterSpec(
            input.Parameter,
            style.ParameterTypeOf(input.Type with { IsNullable = input.IsOptional }),
            input.IsOptional,
            doc + fallback,
            input.Span
        );
    }
}

/// <summary>Writes signatures, mapped so that Go to Definition lands in the prompt file.</summary>
internal static class ParameterList
{
    public static void WriteDocs(CodeWriter code, IEnumerable<ParameterSpec> parameters)
    {
        foreach (var parameter in parameters)
            code.Doc($"param name=\"{parameter.Name}\"", parameter.Doc);
    }

    public static void Write(
        CodeWriter code,
        string prefix,
        string name,
        Span at,
        IReadOnlyList<ParameterSpec> parameters
    )
    {
        code.MappedLine($"{prefix} {name}({(parameters.Count == 0 ? ")" : "")}", at, prefix.Length + 1);
        var required = parameters.Count - parameters.Reverse().TakeWhile(parameter => parameter.IsOptional).Count();
        code.Indented(() =>
        {
            for (var i = 0; i < parameters.Count; i++)
            {
                var parameter = parameters[i];
                var lead = $"{parameter.Attributes}{parameter.Type} ";
                code.MappedLine(
                    $"{lead}{parameter.Identifier}{(i >= required ? " = null" : "")}{(i + 1 < parameters.Count ? "," : ")")}",
                    parameter.Span,
                    lead.Length
                );
            }
        });
        code.EndMapping();
    }

    public static void WriteAttributes(CodeWriter code, string? deprecated, IEnumerable<PromptInput> inputs)
    {
        if (deprecated is not null)
            code.Line($"[global::System.Obsolete({Literals.Quote(deprecated)})]");
        if (
            code.Style.Features.IsModern
            && inputs.FirstOrDefault(input => CodeStyle.NeedsReflection(input.Type)) is { } open
        )
            code.Line(
                $"[global::System.Diagnostics.CodeAnalysis.RequiresUnreferencedCode({Literals.Quote($"The input '{open.Name}' holds 'any', which is read by reflection. Give it a type to make it safe for trimming.")})]"
            );
    }

    /// <summary>A parameter as its property stores it: checked for null, and kept as a list if it is a sequence.</summary>
    public static string Stored(string parameter, PromptType type, bool isOptional)
    {
        var name = Names.Escape(parameter);
        var value =
            isOptional || CodeStyle.IsStruct(type)
                ? name
                : $"{name} ?? throw new global::System.ArgumentNullException({Literals.Quote(parameter)})";
        return type is ListType { Clr: null } or MessagesType ? $"{CodeStyle.Values}.Keep({value})" : value;
    }
}
