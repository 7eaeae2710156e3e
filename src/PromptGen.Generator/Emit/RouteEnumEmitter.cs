using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the enum of a <c>[param]</c> folder, and the class that parses it from text.</summary>
internal sealed class RouteEnumEmitter(CodeWriter code, RouteParameter parameter)
{
    private CodeStyle Style => code.Style;

    private string EnumType => Style.Global(parameter.Namespace, parameter.EnumName);

    public static List<EnumValue> ValuesOf(RouteParameter parameter) =>
        [.. parameter.Values.Select(value => new EnumValue(value, Names.Pascal(value)))];

    public void Write()
    {
        var folder = $"<c>[{CodeWriter.Xml(parameter.Name)}]</c>";
        code.Gap();
        code.Block($"namespace {Style.NamespaceOf(parameter.Namespace)}", () =>
        {
            code.Doc("summary", $"The folders in {folder}.");
            code.Line(CodeWriter.GeneratedCode);
            EnumEmitter.Write(code, Style.Visibility([]), parameter.EnumName, ValuesOf(parameter));
            code.Gap();
            code.Doc("summary", $"Maps text to the folders in {folder}.");
            code.Line(CodeWriter.GeneratedCode);
            code.Block($"{Style.Visibility([])} static class {parameter.EnumName}Route", () =>
            {
                WriteParse();
                code.Gap();
                WriteTryParse();
            });
        });
    }

    private void WriteParse()
    {
        var hasDefault = parameter.Values.Contains(RouteParameter.Default);
        code.Doc(
            "summary",
            $"The value that a text names, in any case. Any other text {(hasDefault ? "gives <c>Default</c>" : "throws <c>PromptNotFoundException</c>")}."
        );
        var otherwise = hasDefault
            ? EnumType + ".Default"
            : RouteEmitter.NotFound(
                parameter.Example.Directory.Split('[')[0] + $"[{parameter.Name}]",
                parameter,
                "text",
                parameter.Values
            );
        code.Line(
            $"public static {EnumType} Parse(string{Style.Maybe} text) => TryParse(text, out var value) ? value : {otherwise};"
        );
    }

    private void WriteTryParse()
    {
        code.Doc("summary", "Finds the value that a text names, in any case, and returns false if there is none.");
        code.Block($"public static bool TryParse(string{Style.Maybe} text, out {EnumType} value)", () =>
        {
            foreach (var value in parameter.Values)
                code.Line(
                    $"if ({RouteEmitter.Routes}.Matches(text, {Literals.Quote(value)}, {Literals.Quote(Names.Pascal(value))})) {{ value = {EnumType}.{Names.Pascal(value)}; return true; }}"
                );
            code.Line($"value = default({EnumType});");
            code.Line("return false;");
        });
    }
}
